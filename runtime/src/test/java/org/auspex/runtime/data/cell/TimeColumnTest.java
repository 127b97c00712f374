package org.auspex.runtime.data.cell;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Objects;
import java.util.stream.IntStream;
import org.auspex.runtime.data.table.Read;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Times as people write them, with their zones. */
class TimeColumnTest {
    @TempDir
    Path folder;

    @ParameterizedTest
    @CsvSource(delimiter = '¦', textBlock = """
            2020Q4 ; 1 кв. 2021 ¦ ¦ 2020-Q4 2021-Q1
            Q4 2020 ; I квартал 2021 г. ¦ ¦ 2020-Q4 2021-Q1
            4Q99 ; 1Q00 ¦ ¦ 1999-Q4 2000-Q1
            Dec-49 ; Jan-50 ¦ century: 1800 ¦ 1849-12 1850-01
            12.2020 ; 01.2021 ¦ ¦ 2020-12 2021-01
            2020-W53 ; 2021W01 ¦ ¦ 2020-W53 2021-W01
            31 декабря 2020 г. ; 1 Jan 2021 ; January 2nd, 2021 ¦ ¦ 2020-12-31 2021-01-01 2021-01-02
            01/02/2020 ; 02/02/2020 ¦ dates: day_first ¦ 2020-02-01 2020-02-02
            01/02/2020 ; 02/02/2020 ¦ dates: month_first ¦ 2020-01 2020-02
            01.02.20 ; 02.02.20 ¦ ¦ 2020-02-01 2020-02-02
            2010/11 ; 2011/12 ¦ ¦ 2010 2011
            2019 г. ; 2020* ¦ ¦ 2019 2020
            0,5 ; 1 ; 1,5 ¦ ¦ 0.5 1 1.5
            12/31/2020 11:00 PM ; 1/1/2021 ; 1/1/2021 1:00 AM ¦ ¦ 2020-12-31T23:00 2021-01-01T00:00 2021-01-01T01:00
            2020-10-25T02:00+02:00 ; 2020-10-25T02:00+01:00 ; 2020-10-25T03:00+01:00 ¦ ¦ 2020-10-25T00:00 2020-10-25T01:00 2020-10-25T02:00
            25.10.2020 02:00 ; 25.10.2020 02:00 ; 25.10.2020 03:00 ¦ zone: "Europe/Berlin" ¦ 2020-10-25T00:00 2020-10-25T01:00 2020-10-25T02:00
            29.03.2020 01:00 ; 29.03.2020 03:00 ¦ zone: "Europe/Berlin" ¦ 2020-03-29T00:00 2020-03-29T01:00
            """)
    void readsTimes(String times, String options, String expected) throws IOException {
        String[] cells = times.split(" ; ", -1);
        Read read = Read.of(
                folder,
                "t→y"
                        + IntStream.range(0, cells.length)
                                .mapToObj(i -> " / " + cells[i] + "→" + i)
                                .collect(joining()),
                "time: 't'" + (options == null ? "" : ", " + options));
        assertThat(String.join(" ", read.times())).isEqualTo(expected);
        assertThat(read.values()).isSorted();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '¦', textBlock = """
            2012-06-01 04:00 MSK ; 2012-06-01 05:00 мск ¦ ¦ 2012-06-01T00:00
            2020-06-01 04:00 MSK ; 2020-06-01 05:00 MSK ¦ ¦ 2020-06-01T01:00
            2020-06-01 05:00 МСК+2 ; 2020-06-01 06:00 МСК+2 ¦ ¦ 2020-06-01T00:00
            2014-10-26 01:00 MSK ; 2014-10-26 01:00 MSK ; 2014-10-26 02:00 MSK ¦ ¦ 2014-10-25T21:00
            2010-10-31 02:00 MSD ; 2010-10-31 02:00 MSK ; 2010-10-31 03:00 MSK ¦ ¦ 2010-10-30T22:00
            2010-06-01 04:00 MSK ; 2010-06-01 05:00 MSK ¦ , zone: 'Europe/Moscow' ¦ 2010-06-01T00:00
            """)
    void moscowTimeHasTheOffsetOfItsDay(String times, String options, String first) throws IOException {
        Read read = Read.of(
                folder, "t,y / " + times.replace(" ; ", ",1 / ") + ",1", "time: 't'" + Objects.toString(options, ""));
        assertThat(read.times()).startsWith(first).hasSameSizeAs(times.split(" ; ", -1));
        assertThat(read.warnings()).isEmpty();
    }

    @Test
    void moscowTimeInAnOldSummerIsInDoubt() throws IOException {
        Read read = Read.of(folder, "t,y / 2010-06-01 04:00 MSK,1 / 2010-06-01 05:00 MSK,2", "time: 't'");
        assertThat(read.times()).startsWith("2010-06-01T01:00");
        assertThat(read.warnings()).contains("read as standard time", "zone: \"Europe/Moscow\"");
    }
}
