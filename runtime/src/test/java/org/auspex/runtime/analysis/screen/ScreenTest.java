package org.auspex.runtime.analysis.screen;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.assertj.core.data.Offset;
import org.auspex.runtime.data.series.Series;
import org.auspex.runtime.data.time.Calendar;
import org.auspex.runtime.data.time.Period;
import org.auspex.runtime.data.time.Timeline;
import org.auspex.runtime.data.time.Unit;
import org.auspex.runtime.numerics.Statistics;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ScreenTest {
    private static final Calendar MONTHLY = Calendar.of(Unit.MONTH, 1, 0);
    private static final Calendar DAILY = Calendar.of(Unit.DAY, 1, 0);
    private static final int FIRST = 600;

    private final Random random = new Random(3);

    private double[] sales(int length, int period) {
        return Statistics.tabulate(
                length,
                t -> 1000
                        * Math.exp(0.2 * t / length
                                + 0.2 * Math.sin(2 * Math.PI * t / period)
                                + 0.03 * random.nextGaussian()));
    }

    private static double[] scaled(double[] values, int first, int last, double factor) {
        return Statistics.tabulate(values.length, t -> t >= first && t <= last ? factor * values[t] : values[t]);
    }

    private static Series series(Calendar calendar, double[] values) {
        return Series.of("y", new Timeline(calendar, FIRST, values.length), values);
    }

    private static Screen screen(Calendar calendar, double[] values) {
        return Screen.of(series(calendar, values), Rulings.NONE, List.of());
    }

    /** Each as its kind and its position. */
    private static List<String> found(Screen screen) {
        List<String> labels = screen.cleaned().times().labels();
        return screen.rows().orElseThrow().rows().stream()
                .map(row -> row.get(2).exact() + " " + labels.indexOf(row.get(0).exact()))
                .toList();
    }

    @ParameterizedTest
    @CsvSource({
        "30, 59, 0.001, unit 30",
        "58, 59, 1000, unit 58",
        "50, 59, 0.1, unit 50",
        "40, 59, 2, break 40",
        "54, 59, 0.4, break 54",
        "58, 58, 100, wild value 58",
        "20, 20, 0.1, wild value 20",
        "0, 0, 50, wild value 0",
        "59, 59, 0.5, low end 59",
        "59, 59, 0, low end 59",
        "58, 59, 3, high end 58",
        "57, 59, 0.13, break 57",
        "57, 59, 0, low end 57",
        "57, 59, -1, low end 57",
        "55, 59, 0, still end 55",
        "0, 19, 0, before launch 0"
    })
    void aFlawIsFoundWhereItIs(int first, int last, double factor, String flaw) {
        assertThat(found(screen(MONTHLY, scaled(sales(60, 12), first, last, factor))))
                .containsExactly(flaw);
    }

    @Test
    void aStretchInAnotherUnitIsPutBackExactly() {
        double[] right = sales(300, 7);
        Screen screen = screen(DAILY, scaled(right, 100, 159, 1000));
        assertThat(found(screen)).containsExactly("unit 100", "unit 160");
        assertThat(screen.cleaned().values()).containsExactly(right, Offset.offset(1e-9));
    }

    @Test
    void aChangeOfUnitShowsInValuesOfBothSigns() {
        double[] profit = Statistics.tabulate(60, t -> 20 + 30 * random.nextGaussian());
        assertThat(found(screen(MONTHLY, scaled(profit, 0, 39, 1000)))).containsExactly("unit 40");
    }

    @Test
    void theValuesBeforeABreakAreCarriedToTheNewLevel() {
        double[] right = sales(60, 12);
        assertThat(screen(MONTHLY, scaled(right, 0, 39, 0.4)).cleaned().get(5))
                .isCloseTo(right[5], withinPercentage(6));
        double[] cold = Statistics.tabulate(60, t -> random.nextGaussian() + (t < 40 ? -20 : 0));
        assertThat(screen(MONTHLY, cold).cleaned().get(5)).isCloseTo(cold[5] + 20, Offset.offset(1.5));
    }

    @Test
    void aFewDaysAtANewLevelAreDoubtedAndLeft() {
        Screen screen = screen(DAILY, scaled(sales(200, 7), 192, 199, 0.4));
        assertThat(found(screen)).containsExactly("possible break 192");
        assertThat(screen.changesNothing()).isTrue();
        assertThat(screen.remarks().get(0).text()).contains("`breaks: [", "`to:`");
    }

    @ParameterizedTest
    @CsvSource({"-99", "-1", "9999.9", "32767", "123456"})
    void aCodeIsSetAsideWhereverItStands(double code) {
        double[] values = sales(100, 7);
        IntStream.of(10, 11, 98, 99).forEach(t -> values[t] = code);
        assertThat(found(screen(DAILY, values))).containsExactly("code 10", "code 11", "code 98", "code 99");
    }

    @Test
    void aNumberThatLooksLikeACodeAmongItsLikeIsNone() {
        double[] values = Statistics.tabulate(100, t -> Math.min(99, Math.rint(90 + 5 * random.nextGaussian())));
        assertThat(found(screen(DAILY, values))).isEmpty();
    }

    @Test
    void aCounterLeadsUpToItsLastReading() {
        Screen screen = screen(DAILY, Statistics.tabulate(250, t -> (700 + 30 * t) % 3500));
        assertThat(found(screen)).containsExactly("reset 94", "reset 210");
        assertThat(screen.cleaned().values()).containsExactly(Statistics.tabulate(250, t -> 700 + 30 * t - 7000));
    }

    @Test
    void aCounterMayBeResetAtItsLastReading() {
        assertThat(found(screen(DAILY, Statistics.tabulate(95, t -> (700 + 30 * t) % 3500))))
                .containsExactly("reset 94");
    }

    @Test
    void aStockOutIsSetAsideAndTheDaysAfterItAreNot() {
        Screen screen = screen(DAILY, scaled(sales(200, 7), 188, 197, 0));
        assertThat(found(screen)).containsExactly("still run 188");
        assertThat(screen.cleaned().present()).hasSize(190);
    }

    @Test
    void aClosingEveryYearIsNoStockOut() {
        assertThat(found(screen(DAILY, scaled(scaled(sales(500, 7), 125, 138, 0), 490, 499, 0))))
                .isEmpty();
    }

    @Test
    void lastDaysThatFallAwayAreDoubted() {
        double[] sales = sales(200, 7);
        assertThat(found(screen(DAILY, Statistics.tabulate(200, t -> sales[t] * Math.min(1, (201 - t) / 8.0)))))
                .singleElement()
                .asString()
                .containsAnyOf("possible break 19", "low end 19");
    }

    @Test
    void aTotalForTheYearToDateIsLeftToItsSeason() {
        assertThat(found(screen(MONTHLY, Statistics.tabulate(60, t -> 100 * (t % 12 + 1) + 5 * random.nextGaussian()))))
                .isEmpty();
    }

    @Test
    void whatRecursEachYearIsKept() {
        double[] values = sales(800, 7);
        IntStream.of(69, 434, 799).forEach(t -> values[t] *= 5);
        assertThat(found(screen(DAILY, values))).isEmpty();
    }

    @Test
    void whatARegressorMarksIsKept() {
        Series y = series(MONTHLY, scaled(scaled(sales(60, 12), 30, 59, 2), 50, 50, 4));
        Series merged = series(MONTHLY, Statistics.tabulate(60, t -> t >= 30 ? 1 : 0));
        Series offer = series(MONTHLY, Statistics.tabulate(60, t -> t == 50 ? 1 : 0));
        assertThat(found(Screen.of(y, Rulings.NONE, List.of(merged)))).containsExactly("wild value 50");
        assertThat(found(Screen.of(y, Rulings.NONE, List.of(offer)))).containsExactly("break 30");
    }

    @Test
    void rulingsOverruleIt() {
        double[] right = sales(60, 12);
        Series y = series(MONTHLY, scaled(right, 59, 59, 0.3));
        List<Period> last = List.of(MONTHLY.at(FIRST + 59));
        assertThat(found(Screen.of(y, new Rulings(last, List.of(), List.of()), List.of())))
                .isEmpty();
        assertThat(found(Screen.of(y, new Rulings(List.of(), last, List.of()), List.of())))
                .containsExactly("set aside 59");
        Screen broken = Screen.of(y, new Rulings(List.of(), List.of(), last), List.of());
        assertThat(found(broken)).containsExactly("break 59");
        assertThat(broken.cleaned().get(47)).isCloseTo(0.3 * right[47], withinPercentage(10));
    }

    @Test
    void soundSeriesOfManyKindsHaveHardlyAnyFlaw() {
        long flawed = IntStream.range(0, 400)
                .filter(i -> {
                    int length = 14 + random.nextInt(120);
                    double[] level = {0};
                    double[] values = switch (i % 4) {
                        case 0 -> sales(length, 12);
                        case 1 -> Statistics.tabulate(length, t -> level[0] += random.nextGaussian());
                        case 2 -> Statistics.tabulate(length, t -> Math.exp(random.nextGaussian()));
                        default -> Statistics.tabulate(length, t -> random.nextInt(4) == 0 ? 1 + random.nextInt(9) : 0);
                    };
                    return !found(screen(MONTHLY, values)).isEmpty();
                })
                .count();
        assertThat(flawed).isLessThanOrEqualTo(4);
    }

    @Test
    void anyShortOrGappySeriesIsScreenedWithoutFault() {
        double[] odd = {Double.NaN, Double.NaN, 0, 0, 1, -99, 1e9, 5, 1e-9};
        for (int trial = 0; trial < 2000; trial++) {
            double[] values = Statistics.tabulate(
                    1 + random.nextInt(45), t -> random.nextInt(3) == 0 ? t : odd[random.nextInt(odd.length)]);
            List<Period> some = List.of(MONTHLY.at(FIRST + random.nextInt(values.length)));
            Rulings rulings = trial % 2 == 0 ? Rulings.NONE : new Rulings(List.of(), List.of(), some);
            Screen screen = Screen.of(series(MONTHLY, values), rulings, List.of());
            assertThat(Arrays.stream(screen.cleaned().values())).noneMatch(value -> Double.isInfinite(value));
            assertThat(screen.describe()).isNotEmpty();
        }
    }
}
