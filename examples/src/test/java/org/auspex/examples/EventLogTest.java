package org.auspex.examples;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import java.time.LocalDate;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Files whose rows are sales, orders or holidays, and panels whose keys end at different times. */
class EventLogTest {
    private static final LocalDate START = LocalDate.of(2023, 1, 1);

    @TempDir
    Path folder;

    private Workspace work;

    @BeforeEach
    void open() {
        work = new Workspace(folder);
    }

    /** Two units on every third day. */
    private void writeSales(int days) {
        work.write(
                "sales.csv",
                IntStream.range(0, days)
                        .filter(day -> day % 3 == 0 || day == 1)
                        .mapToObj(day -> START.plusDays(day) + ",2\n")
                        .collect(Collectors.joining("", "day,units\n", "")));
    }

    /** Ten orders of 5 a day at random times, up to an hour of the last day. */
    private Path writeOrders(int days, int lastHour) {
        Random random = new Random(days);
        return work.write(
                "orders.csv",
                IntStream.range(0, 10 * days)
                        .mapToObj(i -> START.plusDays(i / 10)
                                .atStartOfDay()
                                .plusSeconds(8640L * (i % 10) + random.nextInt(8640)))
                        .filter(at -> at.isBefore(
                                START.plusDays(days - 1L).atStartOfDay().plusHours(lastHour)))
                        .map(at -> at + "," + (random.nextBoolean() ? 4.5 : 5.5) + "\n")
                        .collect(Collectors.joining("", "at,amount\n", "")));
    }

    @Test
    void absentDaysAreMissingWithAWarningOrElseZero() {
        writeSales(298);
        String spec = "let rate = mean(d.units)\ndata d = read(\"sales.csv\", time: \"day\"";
        Run released = work.run(spec + ")").ok();
        assertThat(released.number("rate")).isEqualTo(2);
        assertThat(released.err()).contains("66% of the periods have no row", "absent: zero");
        Run zeros = work.run(spec + ", absent: zero)").ok();
        assertThat(zeros.number("rate")).isCloseTo(202.0 / 298, within(1e-12));
        assertThat(zeros.err()).isEmpty();
    }

    @Test
    void aKeyWithoutLateRowsHasZerosToTheFilesEnd() {
        work.write("d.csv", "k,day,y\na,2024-01-01,3\na,2024-01-02,1\nb,2024-01-01,1\nb,2024-01-05,1\n");
        Run run = work.run("series y = 1 * read(\"d.csv\", time: \"day\", key: \"k\", absent: zero).y")
                .ok();
        assertThat(run.numbers("y", "value")).containsExactly(3, 1, 0, 0, 0, 1, 0, 0, 0, 1);
    }

    @Test
    void rowsAreCountedAndAnUnfinishedDayIsLeftOut() {
        writeOrders(40, 7);
        Run run = work.run("series n = 1 * read(\"orders.csv\", time: \"at\", calendar: day, aggregate: count).count")
                .ok();
        assertThat(run.numbers("n", "value")).hasSize(39).containsOnly(10);
        assertThat(run.err()).contains("the last day, 2023-02-09, is left out");
    }

    @Test
    void aQuietFirstDayIsNotTakenForUnfinished() {
        work.write(
                "d.csv",
                IntStream.range(0, 30)
                        .mapToObj(day -> START.plusDays(day).atTime(day == 0 ? 22 : 6 + day * 7 % 9, day) + ",1\n")
                        .collect(Collectors.joining("", "at,y\n", "")));
        work.run("expect count(read(\"d.csv\", time: \"at\", calendar: day, aggregate: sum).y) == 30")
                .ok();
    }

    @Test
    void theCommandSumsOrdersAndTakesTheOptionsOfRead() {
        String file = writeOrders(60, 24).toString();
        Path out = folder.resolve("out");
        Run summed = Run.command(out, "forecast", file, "--horizon", "3", "--out", out.toString(), "--no-cache")
                .ok();
        assertThat(summed.text("orders.apx")).contains("calendar: day", "aggregate: sum", "absent: zero");
        assertThat(summed.err()).contains("summed by day");
        assertThat(summed.numbers("ahead", "mean")).containsExactly(new double[] {50, 50, 50}, within(1.5));
        Run counted = Run.command(
                        out,
                        "forecast",
                        file,
                        "--horizon",
                        "1",
                        "--out",
                        out.toString(),
                        "--no-cache",
                        "--calendar",
                        "week",
                        "--aggregate",
                        "count")
                .ok();
        assertThat(counted.numbers("ahead", "mean")).containsExactly(new double[] {70}, within(1e-6));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            ticket,day,who,zip | table["count"] | aggregate: count
            order_no,day,who,qty | table["qty"] | aggregate: sum
            """)
    void numbersThatOnlyNameThingsAreNotForecastAndALogIsNotSplit(String header, String column, String joining) {
        Path file = work.write(
                "log.csv",
                IntStream.range(0, 100)
                        .mapToObj(i -> (7000 + i) + "," + START.plusDays(i / 4 + i / 50) + ","
                                + (i % 3 == 0 ? "Ann" : "Bob") + ",2\n")
                        .collect(Collectors.joining("", header + "\n", "")));
        Path out = folder.resolve("out");
        Run run = Run.command(out, "forecast", file.toString(), "--horizon", "1", "--out", out.toString(), "--no-cache")
                .ok();
        assertThat(run.text("log.apx")).contains(column, joining).doesNotContain("key:");
    }

    @Test
    void aListOfEventsIsZeroOnOtherDaysAndKnownInAdvance() {
        List<Integer> feasts = List.of(9, 40, 77, 95, 102);
        work.write(
                "feasts.csv",
                feasts.stream()
                        .map(day -> START.plusDays(day) + ",1\n")
                        .collect(Collectors.joining("", "day,feast\n", "")));
        work.write(
                "y.csv",
                IntStream.range(0, 100)
                        .mapToObj(day -> START.plusDays(day) + "," + (feasts.contains(day) ? 30 : 10) + "\n")
                        .collect(Collectors.joining("", "day,y\n", "")));
        Run run = work.run("""
                model m = regress(read("y.csv", time: "day").y, [read("feasts.csv", time: "day").feast])
                forecast f = predict(m, horizon: 5)
                expect m.n == 100 and backtest([m], horizon: 10, origins: 1).m.mae < 1e-9
                """).ok();
        assertThat(run.numbers("f", "mean")).containsExactly(new double[] {10, 10, 30, 10, 10}, within(1e-9));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            '' | 2020-06 2020-04
            , ended: drop | 2020-06
            , ended: extend | 2020-06 2020-06
            """)
    void aKeyThatEndedIsNamedAndCanBeDroppedOrExtended(String option, String times) {
        work.write(
                "d.csv",
                IntStream.range(0, 8)
                        .mapToObj(i -> (i < 5 ? "alive" : "gone") + ",2020-0" + (i % 5 + 1) + "," + i + "\n")
                        .collect(Collectors.joining("", "k,month,y\n", "")));
        Run run = work.run("forecast f = predict(naive(read(\"d.csv\", time: \"month\", key: \"k\"" + option
                        + ").y), horizon: 1)")
                .ok();
        assertThat(String.join(" ", run.column("f", "time"))).isEqualTo(times);
        assertThat(run.err().contains("gone in 2020-03")).isEqualTo(option.isEmpty());
    }
}
