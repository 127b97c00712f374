package org.auspex.runtime.forecast;

import java.util.List;
import org.auspex.runtime.data.value.Block;
import org.auspex.runtime.data.value.Fields;
import org.auspex.runtime.distribution.Sample;
import org.auspex.runtime.distribution.SampleShape;
import org.auspex.runtime.numerics.Histogram;
import org.auspex.runtime.numerics.Normality;

/** An ensemble's members at the last time: their histogram, and whether they look normal. */
record HorizonSample(String title, Sample sample) {
    private static final int MOST_BINS = 40;
    private static final double TRIMMED_SHARE = 0.001;

    static HorizonSample of(SeriesForecast seriesForecast) {
        int last = seriesForecast.times().length() - 1;
        return new HorizonSample(
                seriesForecast.variable() + " at " + seriesForecast.times().label(last),
                new Sample(seriesForecast.paths().get()[last]));
    }

    Fields fields() {
        return SampleShape.fields(Normality.test(sample.sorted()));
    }

    List<Block> describe() {
        int size = sample.sorted().length;
        int bins = Math.min(MOST_BINS, Math.max(Histogram.sturges(size), size / 100));
        return Normality.test(sample.sorted())
                .map(test -> List.<Block>of(
                        SampleShape.histogram("Members: " + title, sample.sorted(), bins, TRIMMED_SHARE),
                        SampleShape.facts(test)))
                .orElse(List.of());
    }
}
