package org.auspex.runtime.analysis.screen;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Random;
import java.util.function.DoubleUnaryOperator;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.auspex.runtime.data.series.Series;
import org.auspex.runtime.data.time.Calendar;
import org.auspex.runtime.data.time.Timeline;
import org.auspex.runtime.data.time.Unit;
import org.auspex.runtime.numerics.Statistics;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Stretches are planted in generated series, so their places are known. */
class DisruptionsTest {
    private static final Calendar MONTHLY = Calendar.of(Unit.MONTH, 1, 0);
    private static final Calendar WEEKLY = Calendar.of(Unit.WEEK, 1, 0);

    /** Growth, a yearly season and noise, times a factor that depends on the time in years. */
    private static double[] sales(double year, double years, Random random, DoubleUnaryOperator factor) {
        return Statistics.tabulate(
                (int) (year * years),
                t -> 1000
                        * Math.exp(
                                0.1 * t / year + 0.2 * Math.sin(2 * Math.PI * t / year) + 0.03 * random.nextGaussian())
                        * factor.applyAsDouble(t / year));
    }

    private static double[] sales(double year, double years) {
        return sales(year, years, new Random(1), time -> 1);
    }

    private static double[] scaled(double[] values, int first, int last, double factor) {
        return Statistics.tabulate(values.length, t -> t >= first && t <= last ? factor * values[t] : values[t]);
    }

    /** Each as "first-last", by position. */
    private static List<String> found(Calendar calendar, double[] values) {
        return Disruptions.in(Series.of("y", new Timeline(calendar, 700, values.length), values)).stream()
                .map(stretch -> (stretch.first() - 700) + "-" + (stretch.last() - 700))
                .toList();
    }

    @ParameterizedTest
    @CsvSource({
        "QUARTER, 4, 13, 13, 0.2",
        "MONTH, 12, 39, 41, 0.02",
        "MONTH, 12, 30, 43, 0.5",
        "MONTH, 12, 39, 42, 3",
        "WEEK, 52.18, 170, 172, 0",
        "DAY, 365.24, 1172, 1249, 0.3",
        "HOUR, 8765.8, 28135, 30011, 0.3"
    })
    void aStretchIsFoundToTheStep(Unit unit, double year, int first, int last, double factor) {
        Calendar calendar = Calendar.of(unit, 1, 0);
        assertThat(found(calendar, sales(year, 6))).isEmpty();
        assertThat(found(calendar, scaled(sales(year, 6), first, last, factor))).containsExactly(first + "-" + last);
    }

    @Test
    void numberedRowsGoByTheirPeriod() {
        double[] months = scaled(sales(12, 5), 39, 41, 0.1);
        assertThat(found(Calendar.COUNTING.withPeriods(List.of(12)), months)).containsExactly("39-41");
        assertThat(found(Calendar.COUNTING, months)).isEmpty();
        assertThat(found(Calendar.COUNTING.withPeriods(List.of(7)), scaled(sales(365.24, 3), 500, 560, 0.1)))
                .containsExactly("500-560");
    }

    @Test
    void gapsAndClosedDaysHideNothing() {
        double[] open = scaled(sales(365.24, 4), 801, 879, 0.2);
        double[] days = Statistics.tabulate(open.length, t -> t % 7 == 6 ? 0 : open[t]);
        Random random = new Random(2);
        IntStream.range(0, days.length)
                .filter(t -> t < 10 || (t > 300 && t < 360) || (random.nextInt(20) == 0 && Math.abs(t - 840) > 60))
                .forEach(t -> days[t] = Double.NaN);
        assertThat(found(Calendar.of(Unit.DAY, 1, 0), days)).containsExactly("801-879");
    }

    @Test
    void aSlowRecoveryAndASecondLockdownAreIncluded() {
        double[] slow = sales(12, 7, new Random(1), time -> time < 3 ? 1 : Math.min(1, 0.05 + 1.1 * (time - 3)));
        assertThat(found(MONTHLY, slow)).singleElement().isIn("36-45", "36-46", "36-47");
        assertThat(found(MONTHLY, scaled(scaled(sales(12, 7), 39, 41, 0.1), 47, 50, 0.4)))
                .containsExactly("39-41", "47-50");
    }

    @Test
    void negativeValuesAreJudgedByDifferences() {
        double[] level = sales(12, 6);
        assertThat(found(MONTHLY, Statistics.tabulate(72, t -> level[t] - (t >= 39 && t <= 42 ? 4000 : 1200))))
                .containsExactly("39-42");
    }

    @Test
    void whatHasNotComeBackIsLeft() {
        assertThat(found(MONTHLY, scaled(sales(12, 6), 66, 71, 0.1))).isEmpty();
        assertThat(found(MONTHLY, scaled(sales(12, 6), 40, 71, 0.3))).isEmpty();
        assertThat(found(MONTHLY, scaled(sales(12, 6), 0, 5, 0.1))).isEmpty();
        assertThat(found(MONTHLY, scaled(sales(12, 9), 40, 63, 0.3))).isEmpty();
        assertThat(found(WEEKLY, scaled(sales(52.18, 6), 170, 171, 0.1))).isEmpty();
    }

    @Test
    void degenerateSeriesHaveNone() {
        for (double value : new double[] {0, 5, -5, Double.NaN}) {
            assertThat(found(MONTHLY, Statistics.filled(60, value))).isEmpty();
        }
        assertThat(found(MONTHLY, new double[0])).isEmpty();
        assertThat(found(MONTHLY, Statistics.tabulate(90, t -> 0.1 * t - 3))).isEmpty();
        assertThat(found(MONTHLY, scaled(sales(12, 1.5), 6, 8, 0.1))).isEmpty();
    }

    /** Of 50 weekly series of six years, how many have a disruption. */
    private static long alarms(Function<Random, DoubleUnaryOperator> factor) {
        Random random = new Random(3);
        return IntStream.range(0, 50)
                .filter(i -> !found(WEEKLY, sales(52.18, 6, random, factor.apply(random)))
                        .isEmpty())
                .count();
    }

    @Test
    void whatRecursOrWandersIsLeft() {
        assertThat(alarms(random -> time -> time % 1 > 0.58 && time % 1 < 0.66 ? 0 : 1))
                .as("summer closing")
                .isZero();
        assertThat(alarms(random -> time -> 1.2 + Math.sin(time * 1.9)))
                .as("cycle")
                .isZero();
        assertThat(alarms(random -> time -> random.nextInt(4) == 0 ? 1 : 0))
                .as("intermittent")
                .isZero();
        assertThat(alarms(random -> {
                    double[] luck = random.doubles(12).toArray();
                    return time -> 1
                            + (3 + 12 * luck[(int) time])
                                    * Math.exp(-Math.pow((time % 1 - 0.4 - 0.2 * luck[6 + (int) time]) / 0.07, 2));
                }))
                .as("flu")
                .isLessThanOrEqualTo(2);
        assertThat(alarms(random -> {
                    double[] luck = random.doubles(72).toArray();
                    return time -> luck[(int) (12 * time)] < 0.15 ? 2.5 : 1;
                }))
                .as("promotions")
                .isLessThanOrEqualTo(1);
        assertThat(alarms(random -> {
                    double[] walk = {0};
                    return time -> {
                        walk[0] += 0.05 * random.nextGaussian();
                        return Math.exp(walk[0]);
                    };
                }))
                .as("random walk")
                .isZero();
    }

    @Test
    void nearlyAllLockdownsAreFound() {
        assertThat(alarms(random -> {
                    double start = 1 + 2.5 * random.nextDouble();
                    double end = start + (2 + random.nextInt(11)) / 12.0;
                    double drop = 0.4 + 0.58 * random.nextDouble();
                    double recovery = random.nextBoolean() ? 1e-9 : 0.4;
                    return time -> time < start ? 1 : 1 - drop * Math.max(0, Math.min(1, 1 - (time - end) / recovery));
                }))
                .isGreaterThanOrEqualTo(48);
    }
}
