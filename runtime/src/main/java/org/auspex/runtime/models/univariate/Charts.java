package org.auspex.runtime.models.univariate;

import org.auspex.runtime.data.series.Series;
import org.auspex.runtime.data.value.Chart;

/** Charts that several methods show. */
public final class Charts {
    private Charts() {}

    public static Chart seasonalIndices(Series indices) {
        return Chart.over(
                        "Seasonal indices", "the coming cycle", indices.times().labels())
                .with(Chart.Mark.LINE, "index", indices.values());
    }
}
