package org.auspex.examples;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import java.time.LocalDate;
import java.time.YearMonth;
import java.util.Random;
import java.util.function.IntFunction;
import java.util.function.IntToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.distribution.PoissonDistribution;
import org.auspex.runtime.numerics.Statistics;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Flawed files, from the command line to the numbers, against the truth that they were simulated from. */
class DirtyHistoryTest {
    private static final LocalDate START = LocalDate.of(2022, 6, 1);

    @TempDir
    Path folder;

    private final Random random = new Random(11);

    private static double wave(int month) {
        return 1000 + 200 * Math.sin(2 * Math.PI * month / 12);
    }

    private Run monthly(IntToDoubleFunction factor, String rest) {
        Workspace work = new Workspace(folder);
        Random noise = new Random(2);
        return work.run(work.monthly(
                        Statistics.tabulate(60, t -> factor.applyAsDouble(t) * (wave(t) + 20 * noise.nextGaussian())))
                + rest);
    }

    private static String ahead(String model) {
        return "forecast f = predict(" + model + ", horizon: 12)\n";
    }

    private static void assertWave(Run run, double factor) {
        assertThat(run.ok().numbers("f", "median"))
                .containsExactly(Statistics.tabulate(12, t -> factor * wave(t)), within(factor * 60));
    }

    private String rows(String header, int count, IntFunction<String> row) {
        return IntStream.range(0, count).mapToObj(row).collect(Collectors.joining("\n", header + "\n", "\n"));
    }

    @Test
    void aChangeOfUnitIsMendedMarkedAndLeftToTheSecondEdition() {
        IntToDoubleFunction factor = t -> t < 50 ? 1000 : 1;
        Run run = monthly(factor, ahead("auto(y)"));
        assertWave(run, 1);
        assertThat(run.err()).contains("1,000 times smaller from 2004-03", "keep: [\"2004-03\"]");
        assertThat(run.text("report.html")).contains("so far, as screened", "\"break\"");
        assertThat(monthly(factor, ahead("auto(y, edition: 2)")).ok().err()).doesNotContain("unit");
        assertThat(monthly(factor, ahead("auto(y, screen: false)")).ok().err()).doesNotContain("unit");
    }

    @Test
    void anUnfinishedMonthIsSetAsideUnlessItIsRuledABreak() {
        IntToDoubleFunction factor = t -> t == 59 ? 0.2 : 1;
        Run run = monthly(factor, ahead("auto(log(y))"));
        assertWave(run, 1);
        assertThat(run.err()).contains("unfinished", "`to:`", "breaks: [\"2004-12\"]");
        assertWave(monthly(factor, ahead("auto(y, breaks: [\"2004-12\"])")), 0.2);
    }

    @Test
    void aBacktestScreensOnlyWhatEachOriginHadSeen() {
        String exam = "let e = backtest([auto(y, breaks: [\"2004-09\"])], horizon: 6, at: [\"2003-12\"])";
        assertThat(monthly(t -> t < 56 ? 1 : 1000, exam).ok().number("e.auto.mae"))
                .isLessThan(40);
    }

    @Test
    void rulingsAreChecked() {
        monthly(t -> 1, ahead("auto(y, keep: [\"2014-03\"])")).failsWith(2, "no value at 2014-03");
        monthly(t -> 1, ahead("auto(y, keep: [\"2004-03\"], edition: 2)")).failsWith(2, "third edition");
        monthly(t -> 1, ahead("auto(y, keep: [\"2004-03\"], screen: false)")).failsWith(2, "turns off");
    }

    @Test
    void aSpecMayStillCallSomethingScreen() {
        assertThat(monthly(t -> 1, "let screen = 3\nlet twice = 2 * screen")
                        .ok()
                        .number("twice"))
                .isEqualTo(6);
    }

    @Test
    void aWinterProductKeepsItsSeasonAndItsSpread() {
        double[] means = {80, 50, 10, 0.4, 0.4, 0.4, 0.4, 0.4, 0.4, 0.4, 20, 70};
        Workspace work = new Workspace(folder);
        double[] units = Statistics.tabulate(
                60, t -> new PoissonDistribution(means[t % 12]).inverseCumulativeProbability(random.nextDouble()));
        Run run = work.run(work.monthly(units) + ahead("auto(y)")).ok();
        assertThat(run.numbers("f", "mean")).containsExactly(means, within(12.0));
        assertThat(run.numbers("f", "hi95")[6]).isLessThan(5);
        assertThat(run.numbers("f", "hi95")[0] - run.numbers("f", "lo95")[0]).isBetween(20.0, 55.0);
    }

    @Test
    void aClosureOnAFixedDateIsZero() {
        Workspace work = new Workspace(folder);
        work.write("d.csv", rows("day,y,shut", 954, t -> {
            LocalDate day = START.plusDays(t);
            boolean shut = day.getDayOfYear() == 1 || (day.getMonthValue() == 12 && day.getDayOfMonth() == 25);
            double sales = shut ? 0 : 400 + 60 * Math.sin(t / 58.1) + 15 * random.nextGaussian();
            return day + "," + (t < 924 ? sales : "") + "," + (shut ? 1 : 0);
        }));
        Run run = work.run("data d = read(\"d.csv\", time: \"day\")\n"
                        + "forecast f = predict(auto(d.y, [d.shut]), horizon: 30, after: last_value)")
                .ok();
        assertThat(run.err()).doesNotContain("shut");
        double[] medians = run.numbers("f", "median");
        assertThat(new double[] {medians[14], medians[21]}).containsOnly(0);
        assertThat(medians[15]).isCloseTo(400 + 60 * Math.sin(939 / 58.1), within(30.0));
    }

    @Test
    void anIdleRegressorChangesNothingAndALateRealOneKeepsItsEffectAndTheSeason() {
        Workspace work = new Workspace(folder);
        double[] index = {100};
        work.write("d.csv", rows("month,y,index,offer", 84, t -> {
            int offer = t % 5 == 0 && t > 54 ? 1 : 0;
            index[0] += 0.5 + random.nextGaussian();
            return YearMonth.of(2000, 1).plusMonths(t) + ","
                    + (t < 72 ? wave(t) + 300 * offer + 20 * random.nextGaussian() : "") + "," + index[0] + ","
                    + (t > 54 ? offer : "");
        }));
        Run run = work.run("""
                        data d = read("d.csv", time: "month")
                        forecast f = predict(auto(d.y, [d.index, d.offer]), horizon: 12, after: last_value)
                        forecast g = predict(auto(d.y, [d.offer]), horizon: 12, after: last_value)
                        forecast all = predict(auto(d.y, [d.index, d.offer], select: false), horizon: 12, after: last_value)
                        """).ok();
        assertThat(run.notes("f")).contains("index is given no effect");
        assertThat(run.notes("all")).doesNotContain("no effect");
        assertThat(run.numbers("f", "median"))
                .containsExactly(run.numbers("g", "median"), within(1e-6))
                .containsExactly(Statistics.tabulate(12, t -> wave(t) + (t % 5 == 3 ? 300 : 0)), within(80.0));
    }

    @Test
    void aHistoryTooShortForBoostedKeepsARealRegressor() {
        Workspace work = new Workspace(folder);
        work.write("d.csv", rows("year,y,rain", 14, t -> {
            double rain = 50 + 10 * random.nextGaussian();
            return (2000 + t) + "," + (3 * rain + 3 * random.nextGaussian()) + "," + rain;
        }));
        Run run = work.run("data d = read(\"d.csv\", time: \"year\")\n"
                        + "forecast f = predict(auto(d.y, [d.rain]), horizon: 6, assume: [rain: 60])")
                .ok();
        assertThat(run.numbers("f", "median")[0]).isCloseTo(180, within(6.0));
    }

    @Test
    void rowsThatStandTwiceAreTakenOnceOrWarnedOf() {
        Workspace work = new Workspace(folder);
        IntFunction<String> row = t -> START.plusDays(t) + "," + (400 + t * t % 37);
        Path file = work.write("d.csv", rows("day,y", 120, t -> row.apply(t < 90 ? t : t - 30)));
        Run first = Run.command(
                        folder.resolve("o"),
                        "forecast",
                        file.toString(),
                        "--horizon",
                        "3",
                        "--out",
                        folder.resolve("o").toString())
                .ok();
        assertThat(first.err()).contains("identical");
        assertThat(first.numbers("ahead", "median")[0]).isBetween(390.0, 445.0);
        String read = "series y = read(\"d.csv\", time: \"day\"";
        work.run(read + ").y").failsWith(3, "stands twice", "duplicates: drop");
        String rest = ").y\nforecast f = predict(naive(y), horizon: 1)";
        assertThat(work.run(read + ", aggregate: sum" + rest).ok().err())
                .contains("2022-07-31 to 2022-08-29 stands twice");
        assertThat(work.run(read + ", aggregate: sum, duplicates: keep" + rest)
                        .ok()
                        .err())
                .isEmpty();
    }

    @Test
    void equalOrdersInALogAreNoOverlap() {
        Workspace work = new Workspace(folder);
        work.write(
                "d.csv", rows("day,y", 900, t -> START.plusDays(random.nextInt(300)) + "," + (1 + random.nextInt(2))));
        assertThat(work.run("series y = read(\"d.csv\", time: \"day\", aggregate: sum, absent: zero).y")
                        .ok()
                        .err())
                .isEmpty();
    }

    @ParameterizedTest
    @CsvSource({"Nation, 1, true", "Total, 2, true", "Total, 0, false"})
    void aKeyThatIsTheTotalOfTheOthersIsNamed(String name, int products, boolean isTotal) {
        Workspace work = new Workspace(folder);
        work.write("d.csv", rows("year,product,region,y", 10 * Math.max(1, products), t -> {
            int north = 100 + random.nextInt(50);
            int south = 300 + random.nextInt(50);
            String start = (2000 + t % 10) + ",p" + t / 10 + ",";
            return start + "North," + north + "\n" + start + "South," + south + "\n" + start + name + ","
                    + (isTotal ? north + south : 420);
        }));
        Run run = work.run("""
                        data d = read("d.csv", time: "year", key: ["product", "region"])
                        series whole = sum(d.y, by: [])
                        forecast summed = sum(predict(naive(d.y), horizon: 1), by: [])
                        """).ok();
        assertThat(Stream.of("whole", "summed").map(run::notes))
                .allMatch(notes -> notes.contains(name + " is the total of the others") == isTotal);
    }
}
