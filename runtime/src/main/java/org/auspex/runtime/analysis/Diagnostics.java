package org.auspex.runtime.analysis;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.auspex.runtime.data.value.Block;
import org.auspex.runtime.data.value.Chart;
import org.auspex.runtime.data.value.Facts;
import org.auspex.runtime.data.value.Fields;
import org.auspex.runtime.data.value.Rounding;
import org.auspex.runtime.numerics.Gaussian;
import org.auspex.runtime.numerics.Statistics;
import org.auspex.runtime.numerics.Tails;
import org.auspex.runtime.numerics.series.Autocorrelation;

/**
 * Whether a model's errors still hold structure: their autocorrelations and the Ljung-Box test.
 *
 * @param correlations from lag 0
 */
public record Diagnostics(double[] correlations, int count, int df) {
    /** Two cycles or ten lags, but at most a fifth of the values, and three more than the model's own terms. */
    public static Diagnostics of(double[] errors, int period, int fittedTerms) {
        int count = Statistics.present(errors).length;
        int lags = Math.max(fittedTerms + 3, Math.min(period > 1 ? 2 * period : 10, Math.round(count / 5f)));
        return ofLags(errors, Math.max(0, Math.min(lags, count - 1)), fittedTerms);
    }

    public static Diagnostics ofLags(double[] errors, int lags, int fittedTerms) {
        return new Diagnostics(Autocorrelation.of(errors, lags), Statistics.present(errors).length, lags - fittedTerms);
    }

    private double statistic() {
        return df > 0 ? Autocorrelation.ljungBox(correlations, count) : Double.NaN;
    }

    private double p() {
        return Double.isNaN(statistic()) ? Double.NaN : Tails.chiSquared(statistic(), df);
    }

    public Fields fields() {
        return Fields.builder()
                .put("q", statistic())
                .put("lags", correlations.length - 1.0)
                .put("df", df)
                .put("p", p())
                .build();
    }

    /** Nothing when the errors are too few, or all zero. */
    public List<Block> describe(String title) {
        if (Double.isNaN(statistic())) {
            return List.of();
        }
        return List.of(
                correlogram(title, 1, Arrays.copyOfRange(correlations, 1, correlations.length), count),
                Facts.titled("")
                        .with("Ljung-Box Q (" + df + " df)", statistic())
                        .with("p", Rounding.p(p()))
                        .with("Uncorrelated?", p() < 0.05 ? "rejected at 5%" : "not rejected at 5%"));
    }

    /** Bars by lag, over the band that holds 95% of the correlations of white noise. */
    public static Chart correlogram(String title, int firstLag, double[] values, int count) {
        double limit = Gaussian.quantile(0.975) / Math.sqrt(count);
        return Chart.over(
                        title,
                        "lag",
                        IntStream.range(0, values.length)
                                .mapToObj(i -> Integer.toString(firstLag + i))
                                .toList())
                .with(new Chart.Layer(
                        Chart.Mark.BAND,
                        "white noise, 95%",
                        0,
                        Statistics.filled(values.length, -limit),
                        Statistics.filled(values.length, limit)))
                .with(Chart.Mark.BARS, "correlation", values);
    }
}
