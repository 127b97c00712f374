package org.auspex.examples;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import java.time.DayOfWeek;
import java.time.LocalDate;
import java.time.temporal.ChronoUnit;
import java.time.temporal.TemporalAdjusters;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.auspex.runtime.numerics.Statistics;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** {@code boosted} on series whose true distributions are known. */
class BoostedTest {
    private static final LocalDate START = LocalDate.of(2019, 1, 1);
    private static final String READ = "data d = read(\"d.csv\", time: \"day\", key: \"k\")\n";

    @TempDir
    Path folder;

    private Workspace work;

    @BeforeEach
    void open() {
        work = new Workspace(folder);
    }

    /** {@code cells} gives those after the key and the day. */
    private List<String> rows(int keys, int days, BiFunction<Integer, Integer, String> cells) {
        return IntStream.range(0, keys * days)
                .mapToObj(i -> "k" + i / days + "," + START.plusDays(i % days) + "," + cells.apply(i / days, i % days))
                .collect(Collectors.toCollection(ArrayList::new));
    }

    private void write(String columns, List<String> rows) {
        work.write("d.csv", "k,day," + columns + "\n" + String.join("\n", rows));
    }

    @Test
    void aRegressorsEffectItsNoiseAndTheDriversAreFound() {
        Random random = new Random(1);
        write("y,offer", rows(1, 900, (key, day) -> {
            int offer = random.nextInt(6) / 5;
            return (200
                            + (START.plusDays(day).getDayOfWeek() == DayOfWeek.SATURDAY ? 30 : 0)
                            + 40 * offer
                            + 4 * random.nextGaussian())
                    + "," + offer;
        }));
        // The forecast begins on a Saturday.
        Run run = work.run("""
                data d = read("d.csv", time: "day")
                forecast f = predict(boosted(d.y, [d.offer]), horizon: 3, levels: [80, 99], assume: [offer: [0, 1, 0]])
                series offer = f.drivers.offer
                series season = f.drivers.season
                expect max(abs(f.drivers.level + f.drivers.year + season + offer - f.median)) < 1e-6
                """).ok();
        assertThat(run.numbers("f", "mean")).containsExactly(new double[] {230, 240, 200}, within(5.0));
        assertThat(run.numbers("f", "sd")[2]).isCloseTo(4, within(1.0));
        // On the day of an offer, the error of its estimated effect adds to the noise.
        assertThat(run.numbers("f", "sd")[1]).isBetween(3.0, 9.0);
        assertThat(run.numbers("f", "hi99")[2]).isCloseTo(200 + 2.58 * 4, within(6.0));
        assertThat(run.numbers("offer", "value")[1] - run.numbers("offer", "value")[2])
                .isCloseTo(40, within(6.0));
        assertThat(run.numbers("season", "value")[0] - run.numbers("season", "value")[2])
                .isCloseTo(30, within(6.0));
    }

    @Test
    void aHolidayOnTheFourthThursdayOfNovemberNeedsNoList() {
        Random random = new Random(2);
        int days = (int) ChronoUnit.DAYS.between(START, LocalDate.of(2024, 11, 20));
        write("y", rows(1, days, (key, day) -> {
            LocalDate date = START.plusDays(day);
            boolean holiday = date.getMonthValue() % 3 == 2
                    && date.equals(date.with(TemporalAdjusters.dayOfWeekInMonth(4, DayOfWeek.THURSDAY)));
            return "" + ((holiday ? 50 : 100) + 2 * random.nextGaussian());
        }));
        double[] medians = work.run(READ + "forecast f = predict(boosted(d.y), horizon: 10)")
                .ok()
                .numbers("f", "median");
        // 28 November is the ninth day, and 21 November, also a Thursday, the second.
        assertThat(medians[8]).isCloseTo(50, within(12.0));
        assertThat(medians[1]).isCloseTo(100, within(10.0));
    }

    /** The sum of h steps has the sd sqrt(h) if they are independent, and sqrt(h(h + 1)(2h + 1) / 6) for a random walk. */
    @ParameterizedTest
    @CsvSource({"0, 3.46", "1, 25.5"})
    void totalsCountHowErrorsGoTogether(double memory, double sd) {
        Random random = new Random(3);
        double[] state = new double[1];
        write("y", rows(1, 400, (key, day) -> {
            state[0] = memory * state[0] + random.nextGaussian();
            return "" + (1000 + state[0]);
        }));
        Run run = work.run("let sum = total(predict(boosted(read(\"d.csv\", time: \"day\").y), horizon: 12))")
                .ok();
        assertThat(run.number("sum.sd") / sd).isBetween(0.7, 1.45);
    }

    @Test
    void rareDemandGetsWholeNumbersAndItsMean() {
        Random random = new Random(4);
        write(
                "y",
                rows(
                        40,
                        100,
                        (key, day) ->
                                "" + (random.nextDouble() < (key % 2 == 0 ? 0.1 : 0.4) ? 1 + random.nextInt(5) : 0)));
        Run run = work.run(READ + "forecast f = predict(boosted(d.y), horizon: 2)")
                .ok();
        assertThat(Statistics.mean(run.numbers("f", "mean"))).isCloseTo(0.75, within(0.12));
        assertThat(Statistics.mean(run.numbers("f", "median"))).isLessThan(0.15);
        assertThat(Arrays.stream(run.numbers("f", "hi95"))).allMatch(value -> value == Math.rint(value));
    }

    private List<String> shops(int later) {
        Random random = new Random(5);
        return rows(
                6,
                70,
                (key, day) -> ""
                        + (50 + 10 * key + 8 * (day % 7) + random.nextGaussian() + (key > 0 && day >= 66 ? later : 0)));
    }

    @ParameterizedTest
    @ValueSource(strings = {"boosted", "auto"})
    void noKeyLearnsFromAnothersFutureNorFromThreadsOrTheOrderOfRows(String method) {
        String spec = READ + "let exam = backtest([" + method
                + "(d.y)], horizon: 4, origins: 1)\nseries ahead = predict(" + method + "(d.y), horizon: 4).mean";
        write("y", shops(0));
        Run plain = work.run(spec, "--threads", "1").ok();
        List<String> shuffled = shops(0);
        Collections.shuffle(shuffled, new Random(6));
        write("y", shuffled);
        Run other = work.run(spec, "--threads", "3").ok();
        assertThat(other.text("ahead.csv") + other.text("exam.csv"))
                .isEqualTo(plain.text("ahead.csv") + plain.text("exam.csv"));
        write("y", shops(500));
        Run changed = work.run(spec).ok();
        Function<Run, List<String>> firstKey = run -> run.text("exam.csv")
                .lines()
                .filter(line -> line.startsWith("k0,"))
                .toList();
        assertThat(firstKey.apply(changed)).isNotEmpty().isEqualTo(firstKey.apply(plain));
        // From the end, those values are the past, and the first key does learn from them.
        assertThat(changed.numbers("ahead", "value")[0]).isNotEqualTo(plain.numbers("ahead", "value")[0]);
    }

    /** The first key has never had an offer, and no key a strike. */
    @Test
    void keysPoolThoughSomeOfTheirRegressorsNeverMove() {
        Random random = new Random(2);
        write("y,strike,offer", rows(3, 200, (key, day) -> {
            int offer = key == 0 ? 0 : random.nextInt(6) / 5;
            return (200 + 40 * offer + 2 * random.nextGaussian()) + ",0," + offer;
        }));
        Run run = work.run("""
                data d = read("d.csv", time: "day", key: "k")
                forecast f = predict(boosted(d.y, [d.strike, d.offer]), horizon: 1, assume: [strike: 0, offer: 1])
                """).ok();
        assertThat(run.numbers("f", "median")).containsExactly(new double[] {200, 240, 240}, within(5.0));
    }

    @Test
    void aKeyThatIsNotPooledIsForecastAsIfItWereAlone() {
        write("y", shops(0));
        work.run(READ + """
                series alone = predict(boosted(read("d.csv", time: "day", where: k == "k0").y), horizon: 2).mean
                series own = keep(predict(boosted(d.y, pooled: false), horizon: 2).mean, d.k == "k0")
                expect max(abs(own - alone)) == 0
                """).ok();
    }

    @Test
    void aShortSeriesIsRefusedWithAdvice() {
        work.run(work.monthly(3, 1, 4, 1, 5, 9, 2, 6) + "forecast f = predict(boosted(y), horizon: 2)")
                .failsWith(3, "too little history", "`auto`");
    }
}
