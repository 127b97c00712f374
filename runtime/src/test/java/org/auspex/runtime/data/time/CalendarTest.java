package org.auspex.runtime.data.time;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.auspex.runtime.data.table.Read;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The calendar that a file's times show. */
class CalendarTest {
    @TempDir
    Path folder;

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            1 2 3 | 4 5 | 1
            0.1 0.2 0.3 | 0.4 0.5 | 1
            1990 1995 2000 | 2005 2010 | 1
            2019-12-31 2020-12-31 | 2021 2022 | 1
            2020-Q3 2020Q4 | 2021-Q1 2021-Q2 | 4
            2020-03-31 2020-06-30 2020-09-30 | 2020-Q4 2021-Q1 | 4
            2020-12 2020-10 2020-11 | 2021-01 2021-02 | 12
            2020-01-31 2020-02-29 2020-03-31 | 2020-04 2020-05 | 12
            2021-01-30 2021-02-28 2021-03-30 | 2021-04 2021-05 | 12
            2020-W51 2020-W52 | 2020-W53 2021-W01 | 52
            2020-12-16 2020-12-23 | 2020-12-30 2021-01-06 | 52
            2021-01-04 2021-02-01 2021-03-01 2021-03-29 | 2021-04-26 2021-05-24 | 13
            2020-02-27 2020-02-28 | 2020-02-29 2020-03-01 | 7
            2021-03-01 2021-03-02 2021-03-03 2021-03-04 2021-03-05 2021-03-08 2021-03-09 2021-03-10 2021-03-11 2021-03-12 | 2021-03-15 2021-03-16 | 5
            1949 1949.083 1949.167 | 1949-04 1949-05 | 12
            2020-12-31T22:00 2020-12-31T23:00:00 | 2021-01-01T00:00 2021-01-01T01:00 | 24
            """)
    void continuesPastTheLastRow(String past, String future, int period) throws IOException {
        Timeline times = Read.of(folder, "t,y\n" + past.replace(" ", ",1\n") + ",1", "time: 't'")
                .dataset()
                .times();
        assertThat(String.join(" ", times.next(2).labels())).isEqualTo(future);
        assertThat(times.calendar().period()).isEqualTo(period);
    }

    @Test
    void aRecordOfSomeMonthsGoesOnInTheNextYear() {
        Calendar summers = Calendar.of(Unit.MONTH, Repeating.ofMonths(List.of(6, 7, 8)));
        long july = summers.indexOf(Period.parse("2020-07").orElseThrow());
        assertThat(new Timeline(summers, july, 3).labels()).containsExactly("2020-07", "2020-08", "2021-06");
        assertThat(summers.period()).isEqualTo(3);
    }
}
