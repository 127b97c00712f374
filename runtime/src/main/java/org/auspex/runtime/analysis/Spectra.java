package org.auspex.runtime.analysis;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.complex.Complex;
import org.apache.commons.math3.distribution.ChiSquaredDistribution;
import org.auspex.runtime.data.Numbers;
import org.auspex.runtime.data.problem.Problem;
import org.auspex.runtime.data.series.Series;
import org.auspex.runtime.data.value.Chart;
import org.auspex.runtime.data.value.Facts;
import org.auspex.runtime.data.value.Fields;
import org.auspex.runtime.data.value.Finding;
import org.auspex.runtime.data.value.Table;
import org.auspex.runtime.model.History;
import org.auspex.runtime.numerics.Statistics;
import org.auspex.runtime.numerics.series.Autocorrelation;
import org.auspex.runtime.numerics.series.Spectral;
import org.auspex.runtime.numerics.series.YuleWalker;

/** How the variance of a series, or the covariance of two, is spread over frequencies in cycles a step. */
public final class Spectra {
    private static final int FEWEST = 8;
    private static final int LEAST_GRID = 1024;
    private static final int MOST_USUAL_LAGS = 1000;

    private static final int FINER = 16;

    private Spectra() {}

    public static Finding of(Series series, Optional<Integer> wanted, boolean detrend) {
        double[] y = prepared(series, wanted, detrend);
        int count = series.present().length;
        int lags = wanted.orElse(Math.min(MOST_USUAL_LAGS, count / 3));
        Spectral spectrum = Spectral.of(y, y, lags);
        int size = gridFor(lags);
        double[] density = Arrays.stream(spectrum.onGrid(size))
                .mapToDouble(value -> Math.max(0, value.getReal()))
                .toArray();
        double df = Spectral.DF_FACTOR * count / lags;
        ChiSquaredDistribution spread = new ChiSquaredDistribution(null, df, 1e-12);
        double down = df / spread.inverseCumulativeProbability(0.975);
        double up = df / spread.inverseCumulativeProbability(0.025);
        Table.Builder table = Table.titled("", "frequency", "period", "density", "lo95", "hi95");
        IntStream.range(0, density.length)
                .forEach(j -> table.add(
                        (double) j / size, (double) size / j, density[j], down * density[j], up * density[j]));
        return finding(y, peak(density) / size, lags, df, density)
                .withRows(table.build())
                .indexed(frequency -> spectrum.at(frequency).getReal());
    }

    /** The spectrum of Yule and Walker's autoregression, whose order is chosen by AIC unless it is given. */
    public static Finding autoregressive(Series series, Optional<Integer> order, boolean detrend) {
        double[] y = prepared(series, order.map(lags -> lags + 1), detrend);
        int count = series.present().length;
        int most = order.orElse(Math.min(count - 2, (int) (10 * Math.log10(count))));
        double[] correlations = Autocorrelation.of(y, most);
        // Across gaps, the correlations need not be those of any series, and then a variance comes out negative.
        List<YuleWalker> fits = Stream.iterate(YuleWalker.WHITE_NOISE, shorter -> shorter.longer(correlations))
                .limit(most + 1L)
                .takeWhile(one -> one.variance() > 0)
                .toList();
        double variance = Autocorrelation.crossCovariance(y, y).applyAsDouble(0);
        if (!(variance > 0) || fits.size() <= order.orElse(1)) {
            throw Problem.inData("no autoregression of order " + order.orElse(1) + " has the correlations of `"
                            + series.label() + "`")
                    .hint("fill its gaps, or give fewer `lags:`")
                    .failure();
        }
        YuleWalker fit = fits.get(order.orElseGet(() -> Statistics.leastIndex(Statistics.tabulate(
                fits.size(), k -> count * Math.log(fits.get(k).variance()) + 2.0 * k))));
        double scale = variance * count / (count - fit.order() - 1);
        int size = gridFor(fit.order());
        double[] density = Statistics.tabulate(size / 2 + 1, j -> scale * fit.density((double) j / size));
        Table.Builder table = Table.titled("", "frequency", "period", "density");
        IntStream.range(0, density.length).forEach(j -> table.add((double) j / size, (double) size / j, density[j]));
        // A peak can be narrower than the table's spacing.
        int fine = FINER * size;
        double peak = peak(Statistics.tabulate(fine / 2 + 1, j -> fit.density((double) j / fine))) / fine;
        return finding(y, peak, fit.order(), Double.NaN, density)
                .withRows(table.build())
                .indexed(frequency -> scale * fit.density(frequency));
    }

    private static Finding finding(double[] y, double peak, int lags, double df, double[] density) {
        double slutsky = 2 * Math.PI / Math.acos(Autocorrelation.of(y, 1)[1]);
        return Finding.of(
                Fields.builder()
                        .put("peak_frequency", peak)
                        .put("peak_period", 1 / peak)
                        .put("slutsky_period", slutsky)
                        .put("lags", lags)
                        .put("df", df)
                        .build(),
                List.of(
                        Facts.titled("")
                                .with("Peak period", 1 / peak)
                                .with("Slutsky's period", slutsky)
                                .with("Lags", lags),
                        chart("", 2 * (density.length - 1)).with(Chart.Mark.LINE, "density", density)));
    }

    /** The phase is positive where x comes first. Fewer lags than for one spectrum, since unsmoothed coherence is always 1. */
    public static Finding cross(Series first, Series second, Optional<Integer> wanted, boolean detrend) {
        List<Series> pair = Correlations.aligned(List.of(first, second));
        double[] x = prepared(pair.get(0), wanted, detrend);
        double[] y = prepared(pair.get(1), wanted, detrend);
        int count = Math.min(pair.get(0).present().length, pair.get(1).present().length);
        int lags = wanted.orElse(Math.min(count / 2, (int) (2 * Math.sqrt(count))));
        int size = gridFor(lags);
        Complex[] both = Spectral.of(x, y, lags).onGrid(size);
        Complex[] ofX = Spectral.of(x, x, lags).onGrid(size);
        Complex[] ofY = Spectral.of(y, y, lags).onGrid(size);
        double[] amplitude = Arrays.stream(both).mapToDouble(Complex::abs).toArray();
        double[] phase = Arrays.stream(both).mapToDouble(Complex::getArgument).toArray();
        double[] coherence = Statistics.tabulate(
                both.length,
                j -> Math.max(0, Math.min(1, amplitude[j] * amplitude[j] / (ofX[j].getReal() * ofY[j].getReal()))));
        Table.Builder table = Table.titled("", "frequency", "period", "amplitude", "coherence", "phase", "gain");
        IntStream.range(0, both.length)
                .forEach(j -> table.add(
                        (double) j / size,
                        (double) size / j,
                        amplitude[j],
                        coherence[j],
                        phase[j],
                        amplitude[j] / ofX[j].getReal()));
        double peak = peak(amplitude);
        int at = Double.isNaN(peak) ? 0 : (int) Math.round(peak);
        double limit = 1 - Math.pow(0.05, 2 / (Spectral.DF_FACTOR * count / lags - 2));
        double lead = phase[at] * size / (2 * Math.PI * peak);
        return Finding.of(
                        Fields.builder()
                                .put("peak_period", size / peak)
                                .put("coherence", coherence[at])
                                .put("phase", phase[at])
                                .put("lead", lead)
                                .put("limit", limit)
                                .put("lags", lags)
                                .build(),
                        List.of(
                                Facts.titled("")
                                        .with("Peak period", size / peak)
                                        .with("Coherence there", coherence[at])
                                        .with("Steps by which " + first.label() + " leads", lead),
                                chart("Squared coherence", size)
                                        .with(Chart.Mark.LINE, "coherence", coherence)
                                        .with(Chart.Mark.DASHED, "chance, 95%", Statistics.filled(both.length, limit)),
                                chart("Phase", size).with(Chart.Mark.LINE, "radians", phase)))
                .withRows(table.build());
    }

    private static double[] prepared(Series series, Optional<Integer> lags, boolean detrend) {
        History history = History.of(series);
        history.require(Math.max(FEWEST, lags.orElse(0) + 1), "this spectrum");
        history.requireVariation();
        double slope = detrend ? Statistics.slope(series.values()) : 0;
        return Statistics.tabulate(series.length(), t -> series.get(t) - slope * t);
    }

    private static int gridFor(int lags) {
        return Spectral.gridSize(Math.max(LEAST_GRID, 8 * lags));
    }

    private static Chart chart(String title, int size) {
        return Chart.over(
                title,
                "cycles a step",
                IntStream.rangeClosed(0, size / 2)
                        .mapToObj(j -> Numbers.rounded((double) j / size, 3))
                        .toList());
    }

    /** The position of the highest peak above frequency 0, refined by a parabola; NaN if the curve only falls. */
    private static double peak(double[] curve) {
        int last = curve.length - 1;
        double[] depth = Statistics.tabulate(
                curve.length,
                j -> j > 0 && curve[j] > curve[j - 1] && (j == last || curve[j] >= curve[j + 1])
                        ? -curve[j]
                        : Double.NaN);
        int j = Statistics.leastIndex(depth);
        if (Double.isNaN(depth[j]) || j == last) {
            return j == last ? j : Double.NaN;
        }
        return j + (curve[j - 1] - curve[j + 1]) / (2 * (curve[j - 1] - 2 * curve[j] + curve[j + 1]));
    }
}
