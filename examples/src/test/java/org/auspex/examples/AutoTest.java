package org.auspex.examples;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import java.time.LocalDate;
import java.time.temporal.Temporal;
import java.util.Random;
import java.util.function.IntFunction;
import java.util.function.IntToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.auspex.runtime.numerics.Statistics;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** {@code auto} on the kinds of series that it must be sensible about. */
class AutoTest {
    @TempDir
    Path folder;

    private final Random random = new Random(7);

    private Run monthly(int length, IntToDoubleFunction value, String model) {
        Workspace work = new Workspace(folder);
        return work.run(work.monthly(Statistics.tabulate(length, value)) + "forecast f = predict(" + model
                        + ", horizon: 12)")
                .ok();
    }

    private Run timed(int length, IntFunction<Temporal> time, IntToDoubleFunction value, int horizon) {
        Workspace work = new Workspace(folder);
        work.write(
                "d.csv",
                IntStream.range(0, length)
                        .mapToObj(i -> time.apply(i) + "," + value.applyAsDouble(i) + "\n")
                        .collect(Collectors.joining("", "at,y\n", "")));
        return work.run("forecast f = predict(auto(read(\"d.csv\", time: \"at\").y), horizon: " + horizon + ")")
                .ok();
    }

    private static double wave(double turns) {
        return 1000 + 200 * Math.sin(2 * Math.PI * turns);
    }

    @Test
    void aLockdownIsSetAsideAndNamed() {
        Run run = monthly(
                84, t -> wave(t / 12.0) * (t >= 51 && t <= 53 ? 0.05 : 1) + 15 * random.nextGaussian(), "auto(y)");
        assertThat(run.err()).contains("2004-04 to 2004-06", "set aside");
        assertThat(run.numbers("f", "mean"))
                .containsExactly(Statistics.tabulate(12, t -> wave(t / 12.0)), within(30.0));
        assertThat(run.numbers("f", "hi95")[3]).isLessThan(1300);
    }

    @Test
    void aMeanStaysNearItsMedianAfterALaunch() {
        Run run = monthly(14, t -> 1600 / (1 + Math.exp(5 - 0.9 * t)) * (1 + 0.03 * random.nextGaussian()), "auto(y)");
        assertThat(run.numbers("f", "mean")[11] / run.numbers("f", "median")[11])
                .isBetween(0.8, 1.4);
    }

    @Test
    void aProductThatHasStoppedSellingIsForecastNearZero() {
        assertThat(Statistics.sum(monthly(60, t -> t < 50 ? 40 + random.nextInt(20) : 0, "auto(y)")
                        .numbers("f", "mean")))
                .isLessThan(3);
    }

    @Test
    void intermittentDemandHasItsMeanAndAMedianOfZero() {
        Run run = monthly(80, t -> t * 7 % 11 < 3 ? 4 + t % 7 : 0, "auto(y)");
        assertThat(Statistics.mean(run.numbers("f", "mean"))).isCloseTo(7 * 3 / 11.0, within(0.35));
        assertThat(run.numbers("f", "median")).containsOnly(0);
    }

    @Test
    void theYearOfDailyDataIsFoundUntold() {
        IntToDoubleFunction truth = day -> wave(day / 365.25) + (day % 7 < 2 ? 80 : 0);
        double[] medians = timed(
                        1100,
                        LocalDate.of(2020, 1, 4)::plusDays,
                        day -> truth.applyAsDouble(day) + 10 * random.nextGaussian(),
                        200)
                .numbers("f", "median");
        assertThat(Statistics.mean(
                        Statistics.tabulate(200, lead -> Math.abs(medians[lead] - truth.applyAsDouble(1100 + lead)))))
                .isLessThan(15);
    }

    @Test
    void theWeekOfHourlyDataIsFoundUntold() {
        IntToDoubleFunction truth = hour -> hour / 24 % 7 < 5 && hour % 24 >= 9 && hour % 24 < 17 ? 120 : 20;
        Run run = timed(
                24 * 33,
                LocalDate.of(2024, 1, 1).atStartOfDay()::plusHours,
                hour -> truth.applyAsDouble(hour) + 2 * random.nextGaussian(),
                72);
        assertThat(run.numbers("f", "median"))
                .containsExactly(Statistics.tabulate(72, lead -> truth.applyAsDouble(24 * 33 + lead)), within(9.0));
    }

    @Test
    void aDayThatIsAlwaysZeroStaysSo() {
        Run run = timed(
                112, LocalDate.of(2024, 1, 7)::plusDays, day -> day % 7 == 0 ? 0 : 300 + 200 * random.nextDouble(), 2);
        assertThat(run.numbers("f", "hi95")[0]).isZero();
        assertThat(run.numbers("f", "mean")[1]).isCloseTo(400, within(60.0));
    }

    @Test
    void aShortSeriesStillFollowsItsRegressor() {
        Run run = monthly(30, t -> 100 + (t % 5 == 0 ? 50 : 0) + random.nextGaussian(), "auto(y, [mod(t, 5) == 1])");
        assertThat(run.numbers("f", "mean"))
                .containsExactly(Statistics.tabulate(12, t -> t % 5 == 0 ? 150 : 100), within(4.0));
    }

    @Test
    void aNumberAfterTheSeriesIsStillItsPeriod() {
        assertThat(monthly(40, t -> 10 + t % 5, "auto(y, 5)").numbers("f", "mean"))
                .startsWith(new double[] {10, 11, 12, 13, 14}, within(1e-6));
    }

    @Test
    void theFirstEditionTakesNoRegressors() {
        Workspace work = new Workspace(folder);
        work.run(work.monthly(PitfallsTest.ordinary(30)) + "model m = auto(y, [t], edition: 1)")
                .failsWith(2, "first edition", "leave `edition` out");
    }

    @Test
    void aLoneWildLastValueIsSetAsideAndNamed() {
        Run run = monthly(60, t -> t == 59 ? 1000 : 100 + 3 * random.nextGaussian(), "auto(y)");
        assertThat(run.err()).contains("1000 at 2004-12", "set aside");
        assertThat(run.numbers("f", "median")).containsExactly(Statistics.filled(12, 100), within(5.0));
    }

    @Test
    void aRegressorFarBeyondItsPastKeepsItsEffect() {
        Workspace work = new Workspace(folder);
        work.write(
                "d.csv",
                random.doubles(150, 9, 11)
                        .mapToObj(price -> price + "," + (500 - 20 * price + 4 * random.nextGaussian()) + "\n")
                        .collect(Collectors.joining("", "price,y\n", "")));
        Run run = work.run("""
     data d = read("d.csv")
     forecast f = predict(auto(d.y, [d.price]), horizon: 3, assume: [price: [10, 14, 16]])
     """).ok();
        assertThat(run.err()).contains("price goes well beyond its past values");
        assertThat(run.numbers("f", "median")).containsExactly(new double[] {300, 220, 180}, within(10.0));
    }
}
