package org.auspex.runtime.distribution;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.auspex.runtime.data.value.Chart;
import org.auspex.runtime.data.value.Facts;
import org.auspex.runtime.data.value.Fields;
import org.auspex.runtime.data.value.Rounding;
import org.auspex.runtime.numerics.Histogram;
import org.auspex.runtime.numerics.Normality;
import org.auspex.runtime.numerics.Statistics;

/** Describes the shape of a sample beside the normal distribution with its mean and standard deviation. */
public final class SampleShape {
    private SampleShape() {}

    public static Chart histogram(String title, double[] sorted, int bins, double trimmedShare) {
        Histogram histogram = Histogram.of(sorted, bins, trimmedShare);
        Marginal normal = Marginal.normal(Statistics.mean(sorted), Statistics.sd(sorted));
        Rounding rounding = new Rounding(10 * histogram.width());
        List<String> centres = IntStream.range(0, bins)
                .mapToObj(i -> rounding.of(histogram.edge(i) + histogram.width() / 2))
                .toList();
        String axis =
                histogram.outside() == 0 ? "value" : "value (" + histogram.outside() + " more lie beyond the axis)";
        return Chart.over(title, axis, centres)
                .with(Chart.Mark.BARS, "count", histogram.counts())
                .with(
                        Chart.Mark.DASHED,
                        "if normal",
                        Statistics.tabulate(
                                bins,
                                i -> sorted.length
                                        * (normal.cdf(histogram.edge(i + 1)) - normal.cdf(histogram.edge(i)))));
    }

    public static Facts facts(Normality test) {
        return Facts.titled("")
                .with("Normal?", test.p() < 0.05 ? "rejected at 5%" : "not rejected at 5%")
                .with("Pearson χ² (" + test.df() + " df)", test.pearson())
                .with("p", Rounding.p(test.p()))
                .with("Skewness", Rounding.toDecimals(2).cell(test.skewness()))
                .with("Excess kurtosis", Rounding.toDecimals(2).cell(test.kurtosis()));
    }

    /** The fields are missing values when there is no test. */
    public static Fields fields(Optional<Normality> result) {
        Map<String, ToDoubleFunction<Normality>> parts = new LinkedHashMap<>();
        parts.put("pearson", Normality::pearson);
        parts.put("df", Normality::df);
        parts.put("p", Normality::p);
        parts.put("skewness", Normality::skewness);
        parts.put("kurtosis", Normality::kurtosis);
        parts.put("jarque_bera", Normality::jarqueBera);
        parts.put("jarque_bera_p", Normality::jarqueBeraP);
        Fields.Builder fields = Fields.builder();
        parts.forEach(
                (name, part) -> fields.put(name, result.map(part::applyAsDouble).orElse(Double.NaN)));
        return fields.build();
    }
}
