package org.auspex.runtime.data.cell;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import java.time.ZoneId;
import java.time.ZonedDateTime;
import java.util.List;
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
            2024-01-01/2024-01-07 ; 2024-01-08/2024-01-14 ¦ ¦ 2024-01-01 2024-01-08
            1709251200000 ; 1709254800000 ¦ ¦ 2024-03-01T00:00 2024-03-01T01:00
            -86400000 ; 0 ; 86400000 ¦ dates: epoch ¦ 1969-12-31 1970-01-01 1970-01-02
            -8520336000000 ; -8488800000000 ¦ ¦ 1700 1701
            1709251200000000 ; 1709337600000000 ¦ ¦ 2024-03-01 2024-03-02
            1709251200 ; 1709251201 ¦ dates: epoch ¦ 2024-03-01T00:00:00 2024-03-01T00:00:01
            2024-03-09T05:00Z ; 2024-03-10T05:00Z ; 2024-03-11T04:00Z ¦ ¦ 2024-03-09 2024-03-10 2024-03-11
            2024-01-31T23:00Z ; 2024-02-29T23:00Z ; 2024-03-31T22:00Z ¦ ¦ 2024-02 2024-03 2024-04
            2024-03-29T23:00Z ; 2024-03-30T23:00Z ; 2024-03-31T22:00Z ¦ calendar: day ¦ 2024-03-30 2024-03-31 2024-04-01
            2018-11-03T03:00Z ; 2018-11-04T03:00Z ; 2018-11-05T02:00Z ¦ ¦ 2018-11-03 2018-11-04 2018-11-05
            2024-04-06T11:00Z ; 2024-04-07T12:00Z ¦ zone: "Pacific/Auckland" ¦ 2024-04-07 2024-04-08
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

    @ParameterizedTest
    @CsvSource(delimiter = '¦', textBlock = """
            1709251200 ; 1709337600 ¦ 1709251200 ¦ `dates: epoch`
            2024-03-08T21:00Z ; 2024-03-09T21:00Z ; 2024-03-10T20:00Z ¦ 2024-03-08 ¦ 16:00 in America/New_York
            2024-01-01T11:00Z ; 2024-01-02T11:00Z ¦ 2024-01-01 ¦ name that `zone:`
            """)
    void timesInDoubtGetAWarning(String times, String first, String advice) throws IOException {
        Read read = Read.of(folder, "t,y / " + times.replace(" ; ", ",1 / ") + ",2", "time: 't'");
        assertThat(read.times()).startsWith(first).hasSameSizeAs(times.split(" ; ", -1));
        assertThat(read.warnings()).contains(advice);
    }

    @Test
    void theFiguresOfAMinuteAreNoCountFrom1970() throws IOException {
        Read.of(folder, "t,y / 202403011300,1 / 202403011400,2", "time: t").failsWith("is not a time");
    }

    @Test
    void stepsThatAreEvenInUtcStaySoOverAClockChange() throws IOException {
        List<ZonedDateTime> times = IntStream.range(0, 40)
                .mapToObj(i -> ZonedDateTime.parse("2024-03-30T00:00Z").plusHours(6L * i))
                .toList();
        String rows = times.stream()
                .map(time -> " / "
                        + time.withZoneSameInstant(ZoneId.of("Europe/Berlin")).toOffsetDateTime() + ",2")
                .collect(joining());
        assertThat(Read.of(folder, "t,y" + rows, "time: t").times())
                .isEqualTo(times.stream()
                        .map(time -> time.toLocalDateTime().toString())
                        .toList());
    }

    @Test
    void moscowTimeInAnOldSummerIsInDoubt() throws IOException {
        Read read = Read.of(folder, "t,y / 2010-06-01 04:00 MSK,1 / 2010-06-01 05:00 MSK,2", "time: 't'");
        assertThat(read.times()).startsWith("2010-06-01T01:00");
        assertThat(read.warnings()).contains("read as standard time", "zone: \"Europe/Moscow\"");
    }
}
