package org.auspex.examples;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.auspex.runtime.numerics.Statistics;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Series, scales and regressors that break other forecasting tools, put to every model in {@link Models}. */
class PitfallsTest {
    private static final String ALL = "org.auspex.examples.Models#all";
    private static final double[] YEAR = {3, 1, 4, 1, 5, 9, 2, 6, 5, 3, 5, 8};
    private static final int HORIZON = 14;

    @TempDir
    Path folder;

    /** A positive monthly series with a trend, a season and noise. */
    static double[] ordinary(int length) {
        Random random = new Random(11);
        return Statistics.tabulate(length, t -> 50 + 0.4 * t + 2 * YEAR[t % 12] + 1.5 * random.nextGaussian());
    }

    private Run forecast(String model, double... values) {
        Workspace work = new Workspace(folder);
        return work.run(
                work.monthly(values) + "model m = " + model + "\nforecast f = predict(m, horizon: " + HORIZON + ")");
    }

    private static void assertComplete(Run run) {
        for (String column : List.of("mean", "median", "sd", "control", "lo80", "hi80", "lo95", "hi95")) {
            assertThat(run.ok().column("f", column)).as(column).hasSize(HORIZON).doesNotContain("");
        }
    }

    static List<Models.Written> simplifying() {
        return Models.with(Models.Skill.SIMPLIFIES);
    }

    static List<Models.Written> seasonal() {
        return Models.with(Models.Skill.NEEDS_CYCLES);
    }

    static List<Models.Written> regressing() {
        return Models.with(Models.Skill.REGRESSORS);
    }

    @ParameterizedTest
    @MethodSource(ALL)
    void anExactPatternIsContinuedWithNoWidthAndANote(Models.Written model) {
        List<IntToDoubleFunction> patterns = new ArrayList<>(List.of(t -> 7.3, t -> 0));
        if (model.can(Models.Skill.LINE)) {
            patterns.add(t -> 10 + 0.3 * t);
        }
        if (model.can(Models.Skill.SEASON)) {
            patterns.add(t -> YEAR[t % 12]);
        }
        for (IntToDoubleFunction pattern : patterns) {
            for (int sign : model.can(Models.Skill.NEGATIVES) ? new int[] {1, -1} : new int[] {1}) {

                Run run = forecast(model.of("y"), Statistics.tabulate(48, t -> sign * pattern.applyAsDouble(t)))
                        .ok();
                double[] continued = Statistics.tabulate(HORIZON, h -> sign * pattern.applyAsDouble(48 + h));
                assertThat(run.numbers("f", "lo95")).containsExactly(continued, within(1e-8));
                assertThat(run.numbers("f", "hi95")).containsExactly(continued, within(1e-8));
                assertThat(run.notes("m")).contains("exactly");
            }
        }
    }

    @ParameterizedTest
    @MethodSource(ALL)
    void aTinySeriesGetsAForecastOrTheLengthItNeeds(Models.Written model) {
        for (int length = 1; length <= 7; length++) {
            Run run = forecast(model.of("y"), ordinary(length));
            if (run.exit() != 0 && !model.can(Models.Skill.SIMPLIFIES)) {
                assertThat(run.failsWith(3).err()).containsPattern("needs at least \\d+|but only \\d+ complete");
                continue;
            }
            assertThat(run.ok().column("f", "median")).doesNotContain("");
            assertThat(run.column("f", "lo95").contains(""))
                    .isEqualTo(run.notes("f").contains("bands are empty"));
            assertThat(length > 1 || run.column("f", "lo95").contains("")).isTrue();
            if (model.can(Models.Skill.SIMPLIFIES) && length <= 5) {
                assertThat(run.notes("m")).contains("nothing to choose");
            }
        }
    }

    @ParameterizedTest
    @MethodSource("simplifying")
    void lessThanTwoYearsLosesTheSeasonWithANote(Models.Written model) {
        Run run = forecast(model.of("y"), ordinary(23));
        assertComplete(run);
        assertThat(run.notes("m")).contains("shorter than two cycles");
    }

    @ParameterizedTest
    @MethodSource("seasonal")
    void aSeasonalModelRefusesOneYear(Models.Written model) {
        forecast(model.of("y"), ordinary(12)).failsWith(3, "needs at least 24 values");
    }

    @ParameterizedTest
    @MethodSource(ALL)
    void aZeroIsTakenUnlessALogarithmIsAskedFor(Models.Written model) {
        double[] values = ordinary(48);
        values[14] = 0;
        values[20] = model.can(Models.Skill.NEGATIVES) ? -3 : 0;
        assertComplete(forecast(model.of("y"), values));
        forecast(model.of("log(y)"), values).failsWith(3, "2001-03");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "ets(y, error: multiplicative)",
                "holt_winters(y, season: multiplicative)",
                "theta(y, season: multiplicative)",
                "naive(box_cox(y, -0.5))"
            })
    void aMultiplicativeFormNamesTheFirstValueItCannotTake(String model) {
        double[] values = ordinary(48);
        values[14] = 0;
        forecast(model, values).failsWith(3, "2001-03");
    }

    @ParameterizedTest
    @MethodSource(ALL)
    void missingValuesMoveNoDateAndLeaveNoHole(Models.Written model) {
        double[] values = ordinary(60);
        for (int t : new int[] {0, 1, 17, 30, 31, 52, 58, 59}) {
            values[t] = Double.NaN;
        }
        Run run = forecast(model.of("y"), values);
        assertComplete(run);
        assertThat(run.column("f", "time")).startsWith("2005-01");
        assertThat(Statistics.mean(run.numbers("f", "median"))).isBetween(60.0, 105.0);
    }

    @ParameterizedTest
    @MethodSource(ALL)
    void scaleChangesNothingButTheScale(Models.Written model) {
        double[] values = ordinary(60);
        Run plain = forecast(model.of("y"), values).ok();
        String form = plain.result("m.form").asText();
        Map<String, double[]> columns =
                Map.of("median", plain.numbers("f", "median"), "hi95", plain.numbers("f", "hi95"));
        for (double factor : new double[] {1e-9, 1e12}) {
            Run scaled = forecast(model.of("y"), Statistics.tabulate(60, t -> factor * values[t]))
                    .ok();
            assertThat(scaled.result("m.form").asText()).isEqualTo(form);
            columns.forEach((name, expected) -> assertThat(Arrays.stream(scaled.numbers("f", name))
                            .map(x -> x / factor)
                            .toArray())
                    .containsExactly(expected, within(model.can(Models.Skill.SYSTEM) ? 2 : 0.01)));
        }
    }

    @ParameterizedTest
    @MethodSource(ALL)
    void aSquareRootIsClampedAtZero(Models.Written model) {
        Run run = forecast(
                model.of("sqrt(y)"),
                Statistics.tabulate(48, t -> Math.pow(48 - t + YEAR[t * 5 % 11], 2) * (t > 44 ? 0 : 1)));
        assertComplete(run);
        double[] low = run.numbers("f", "lo95");
        double[] middle = run.numbers("f", "median");
        assertThat(IntStream.range(0, HORIZON)).allMatch(h -> 0 <= low[h] && low[h] <= middle[h]);
    }

    @ParameterizedTest
    @MethodSource("regressing")
    void aUselessRegressorIsNamedAndDropped(Models.Written model) {
        Workspace work = new Workspace(folder);
        Run run = work.run(work.monthly(ordinary(60))
                        + """
                series wave = sin(t)
                series twice = 2 * sin(t)
                series nought = 0 * t
                series same = 0 * t + 5
                forecast f = predict(%s, horizon: 3)
                forecast g = predict(%s, horizon: 3)
                """.formatted(model.of("y", "wave, twice, nought, same"), model.of("y", "wave")))
                .ok();
        assertThat(run.notes("f"))
                .contains("twice was dropped", "nought was dropped", "same was dropped")
                .doesNotContain("wave was");
        assertThat(run.numbers("f", "hi95"))
                .containsExactly(run.numbers("g", "hi95"), within(model.can(Models.Skill.SYSTEM) ? 2 : 1e-3));
    }

    @ParameterizedTest
    @MethodSource(ALL)
    void aRegressorWithoutAFutureOrAPlaceIsRefusedBeforeAnyFit(Models.Written model) {
        Workspace work = new Workspace(folder);
        work.write("x.csv", "month,x\n2000-01,1\n2000-02,4\n");
        String request = model.can(Models.Skill.REGRESSORS)
                ? model.of("y", "x") + ", horizon: 3"
                : model.of("y") + ", horizon: 3, assume: [x: 1]";
        Path spec = work.write(
                "a.apx",
                work.monthly(ordinary(30)) + "series x = read(\"x.csv\", time: \"month\").x\nforecast f = predict("
                        + request + ")");
        Run.command(folder, "check", spec.toString())
                .failsWith(
                        model.can(Models.Skill.SYSTEM) && model.can(Models.Skill.REGRESSORS) ? 3 : 2,
                        model.can(Models.Skill.SYSTEM) ? "`x`" : "regressor `x`");
    }

    @Test
    void aFitAtTheBoundaryIsReported() {
        Random random = new Random(5);
        Run run = forecast(
                "arima(y, order: [0, 2, 1], seasonal: [0, 0, 0])", Statistics.tabulate(60, t -> random.nextGaussian()));
        assertComplete(run);
        assertThat(run.number("m.coef.ma1")).isCloseTo(-1, within(1e-3));
        assertThat(run.notes("m")).contains("boundary");
        assertComplete(forecast(
                "arima(y, order: [2, 0, 0], seasonal: [0, 0, 0])",
                Statistics.tabulate(60, t -> Math.pow(1.08, t) + random.nextGaussian())));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            arima(y, order: [1, 1]) | three numbers
            arima(y, order: [0, 2, 0], drift: true) | polynomial trend
            arima(y, order: [0, 1, 0], differences: 2) | disagrees
            ets(y, trend: none, damped: true) | no trend to damp
            ets(y, alpha: 0.2, beta: 0.5) | may not exceed
            naive(adjusted(y, windows: 8)) | odd number
            regress(y, fourier(12, 7)) | at most 6 pairs
            bounded(naive(y), lower: 2, upper: 1) | must be below
            """)
    void optionsThatContradictAreRefused(String model, String cause) {
        forecast(model, ordinary(48)).failsWith(2, cause);
    }
}
