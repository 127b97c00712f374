package org.auspex.runtime.library.analysis;

import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.auspex.runtime.analysis.Correlations;
import org.auspex.runtime.analysis.Description;
import org.auspex.runtime.analysis.Spectra;
import org.auspex.runtime.analysis.TrendTests;
import org.auspex.runtime.data.series.Series;
import org.auspex.runtime.data.value.Scalar;
import org.auspex.runtime.library.data.Reading;
import org.auspex.runtime.library.data.SummaryFunctions;
import org.auspex.runtime.library.model.ModelTypes;
import org.auspex.runtime.library.table.Builtin;
import org.auspex.runtime.library.table.Call;
import org.auspex.runtime.library.table.Parameter;
import org.auspex.runtime.library.table.Range;
import org.auspex.runtime.library.table.Rule;
import org.auspex.runtime.library.table.Type;
import org.auspex.runtime.numerics.Robust;
import org.auspex.runtime.numerics.Statistics;

/** Looking at series before modelling them. */
public final class AnalysisFunctions {
    private static final Parameter Y = CleaningFunctions.Y;
    private static final Parameter FIRST = Parameter.required("x", Type.SERIES, "one series");
    private static final Parameter SECOND = Parameter.required("y", Type.SERIES, "the other");
    private static final Parameter LAGS = Parameter.optional(
                    "lags", Type.NUMBER, "the greatest lag; chosen from the length unless given")
            .within(Range.whole(1, 100_000));
    private static final Parameter DETREND = Parameter.truth("detrend", false, "take out a straight line first");

    private static final Type CORRELOGRAM = Type.result("correlogram")
            .withNumber("peak_lag", "where the correlation is strongest")
            .withNumber("peak", "the correlation there")
            .withNumber("limit", "white noise stays within this at 95% of lags")
            .withNumber("first_lag", "that of the first of the values")
            .with("values", Type.listOf(Type.NUMBER), "in order of lag")
            .indexed(Type.NUMBER);

    private AnalysisFunctions() {}

    public static List<Builtin> all() {
        return Stream.concat(samples().stream(), dependence().stream()).toList();
    }

    private static List<Builtin> samples() {
        return List.of(
                Builtin.function("describe", "The centre, spread and shape of some values, with their histogram.")
                        .takes(SummaryFunctions.VALUES)
                        .example("let summary = describe(y)")
                        .returns(Type.result("description")
                                .withEach(
                                        List.of(
                                                "n",
                                                "missing",
                                                "mean",
                                                "median",
                                                "biweight",
                                                "sd",
                                                "variance",
                                                "min",
                                                "q1",
                                                "q3",
                                                "max"),
                                        Type.NUMBER)
                                .withNumber("mad", "median absolute deviation, not rescaled")
                                .with("normality", ModelTypes.NORMALITY, "see `normality`"))
                        .runs(call -> Description.of(SummaryFunctions.withGaps(call))),
                Builtin.function("biweight", "Tukey's robust mean, which ignores values far from the rest.")
                        .takes(
                                SummaryFunctions.VALUES,
                                Parameter.number(
                                        "c",
                                        Description.USUAL_BIWEIGHT,
                                        Range.strictlyBetween(1, Double.POSITIVE_INFINITY),
                                        "values beyond this many MADs have no weight"))
                        .example("let centre = biweight(y, c: 9)")
                        .returns(Type.NUMBER)
                        .runs(call -> Scalar.of(Robust.biweight(SummaryFunctions.values(call), call.number("c")))),
                Builtin.function("histogram", "Counts in bins of equal width; each holds its lower edge.")
                        .takes(
                                SummaryFunctions.VALUES,
                                Parameter.optional("bins", Type.NUMBER, "by Sturges's rule unless given")
                                        .within(Range.whole(1, 1000)))
                        .example("let spread = histogram(y, bins: 12)")
                        .returns(
                                Type.result("histogram").withEach(List.of("counts", "edges"), Type.listOf(Type.NUMBER)))
                        .runs(call -> Description.histogram(
                                SummaryFunctions.values(call), call.optional("bins", call::integer))),
                Builtin.function("normality", "Pearson's and Jarque and Bera's tests that values are normal.")
                        .takes(SummaryFunctions.VALUES)
                        .example("let shape = normality(m.residuals)")
                        .returns(ModelTypes.NORMALITY)
                        .runs(call -> Description.normality(SummaryFunctions.values(call))),
                Builtin.function(
                                "seasonal_indices",
                                "Each season's mean departure from a moving average; `s[1]` is January's.")
                        .takes(
                                Y,
                                Parameter.choice(
                                        "kind",
                                        "of departure",
                                        Builtin.word("additive", "differences, summing to 0"),
                                        Builtin.word("multiplicative", "ratios, averaging 1")),
                                ModelTypes.PERIOD)
                        .example("let seasons = seasonal_indices(y, kind: multiplicative)\nexpect seasons[7] > 1.2")
                        .returns(Type.result("set of seasonal indices")
                                .with("values", Type.listOf(Type.NUMBER), "in order")
                                .indexed(Type.NUMBER))
                        .runs(call -> Description.seasons(
                                call.seasonalSeries(), call.text("kind").equals("multiplicative"))),
                Builtin.function(
                                "trend_tests",
                                "Five tests that a series is random, each with its `.expected` value and its `.p`.")
                        .takes(Y)
                        .example("let tests = trend_tests(y)\nexpect tests.kendall.p < 0.01")
                        .returns(Type.result("set of trend tests")
                                .with("turning_points", test("count"), "the `.count` of peaks and troughs")
                                .with("signs", test("count"), "the `.count` of rises")
                                .with("kendall", test("tau"), "the rank correlation `.tau` with time")
                                .with("spearman", test("rho"), "the rank correlation `.rho` with time")
                                .with("gaps", test("mean"), "the `.mean` gap between maxima; their lengths are tested"))
                        .runs(call -> TrendTests.of(call.series("y"))));
    }

    private static Type test(String statistic) {
        return Type.result("test").withEach(List.of(statistic, "expected", "p"), Type.NUMBER);
    }

    private static List<Builtin> dependence() {
        return List.of(
                Builtin.function("acf", "Autocorrelations; `a[k]` is that at lag k.")
                        .takes(
                                Y,
                                LAGS,
                                Parameter.choice(
                                        "estimator",
                                        "which",
                                        Builtin.word("usual", "around the overall mean and variance, as in R"),
                                        Builtin.word(
                                                "overlap", "the plain correlation of the two overlapping stretches")))
                        .example("let memory = acf(y)\nexpect memory[12] > 0.7")
                        .returns(CORRELOGRAM)
                        .runs(call -> Correlations.auto(
                                call.series("y"),
                                lags(call),
                                call.text("estimator").equals("overlap"))),
                Builtin.function("pacf", "Partial autocorrelations; `a[k]` is that at lag k.")
                        .takes(Y, LAGS)
                        .example("let direct = pacf(y, lags: 15)")
                        .returns(CORRELOGRAM)
                        .runs(call -> Correlations.partial(call.series("y"), lags(call))),
                Builtin.function(
                                "ccf",
                                "Cross-correlations; `c[k]` is that of x[t + k] with y[t], so x leads at negative lags.")
                        .takes(FIRST, SECOND, LAGS)
                        .example("expect ccf(y, lag(y, 2)).peak_lag == -2")
                        .returns(CORRELOGRAM)
                        .runs(call -> Correlations.cross(call.series("x"), call.series("y"), lags(call))),
                Builtin.function(
                                "correlations",
                                "The correlation of each pair of series, on the times they share; `c.a.b` is one of them.")
                        .takes(
                                Parameter.required("series", Type.listOf(Type.SERIES), "two or more")
                                        .obeying(Rule::notEmpty),
                                Parameter.truth("ranks", false, "Spearman's instead of Pearson's"))
                        .example("let links = correlations([y, lag(y), lag(y, 12)])")
                        .returns(Type.result("correlation matrix").openTo(Type.recordOf(Type.NUMBER)))
                        .runs(call -> Correlations.matrix(call.list("series", Series.class), call.truth("ranks"))),
                Builtin.function(
                                "scatter",
                                "A plot of one series against another, with a dot for each time at which both have values.")
                        .takes(
                                Parameter.required("x", Type.SERIES, "across"),
                                Parameter.required("y", Type.SERIES, "up"))
                        .example("let cloud = scatter(lag(y), y)\nexpect cloud.correlation > 0.9")
                        .returns(Type.result("scatter plot")
                                .withNumber("n", "the number of dots")
                                .withNumber("correlation", "Pearson's"))
                        .runs(call -> Correlations.scatter(call.series("x"), call.series("y"))),
                Builtin.function(
                                "durbin_watson",
                                "Near 2 for residuals without autocorrelation, near 0 when it is strongly positive.")
                        .takes(Y)
                        .example("expect durbin_watson(m.residuals) < 2")
                        .returns(Type.NUMBER)
                        .runs(call -> Scalar.of(
                                Statistics.durbinWatson(call.series("y").values()))),
                Builtin.function("ljung_box", "Tests that the autocorrelations up to a lag are all zero.")
                        .takes(
                                Y,
                                LAGS,
                                Parameter.number(
                                        "fitted",
                                        0,
                                        Range.whole(0, 1000),
                                        "for residuals, the number of ARMA coefficients"))
                        .example("expect ljung_box(y, lags: 10).p < 0.01")
                        .returns(ModelTypes.LJUNG_BOX)
                        .runs(call -> Correlations.ljungBox(call.series("y"), lags(call), call.integer("fitted"))),
                Builtin.function("spectrum", "The spectral density; `s[0.1]` is that at a tenth of a cycle a step.")
                        .takes(
                                Y,
                                LAGS,
                                DETREND,
                                Reading.oneOf(
                                        "estimator",
                                        "which",
                                        Stream.of(
                                                Builtin.word(
                                                        "window",
                                                        "autocovariances under Parzen's window, which is usual"),
                                                Builtin.word(
                                                        "autoregressive",
                                                        "that of an autoregression of order `lags`, or of the order that AIC chooses"))))
                        .example(
                                "expect near(spectrum(y, detrend: true).peak_period, 12, 0.3)\nlet sharp = spectrum(y, detrend: true, estimator: autoregressive)")
                        .returns(Type.result("spectrum")
                                .withNumber("peak_period", "of the highest peak, in steps")
                                .withNumber("peak_frequency", "its inverse")
                                .withNumber("slutsky_period", "2 pi / arccos of the first autocorrelation")
                                .withNumber("lags", "the window's width, or the autoregression's order")
                                .withNumber("df", "of each estimate under a window")
                                .indexed(Type.NUMBER))
                        .runs(call ->
                                call.has("estimator") && call.text("estimator").equals("autoregressive")
                                        ? Spectra.autoregressive(call.series("y"), lags(call), call.truth("detrend"))
                                        : Spectra.of(call.series("y"), lags(call), call.truth("detrend"))),
                Builtin.function(
                                "cross_spectrum",
                                "How closely two series swing together at each frequency, and which comes first.")
                        .takes(FIRST, SECOND, LAGS, DETREND)
                        .example("let linked = cross_spectrum(y, lag(y, 2), detrend: true)")
                        .returns(Type.result("cross-spectrum")
                                .withNumber("peak_period", "where they share most variance")
                                .withNumber("coherence", "squared, at that period")
                                .withNumber("phase", "there, in radians; positive if x comes first")
                                .withNumber("lead", "the same in steps")
                                .withNumber("limit", "unrelated series stay below this coherence at 95% of frequencies")
                                .withNumber("lags", "the window's width"))
                        .runs(call ->
                                Spectra.cross(call.series("x"), call.series("y"), lags(call), call.truth("detrend"))));
    }

    private static Optional<Integer> lags(Call call) {
        return call.optional("lags", call::integer);
    }
}
