package org.auspex.runtime.statespace;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import org.auspex.runtime.numerics.Rows;
import org.auspex.runtime.numerics.Seed;
import org.auspex.runtime.numerics.Statistics;
import org.junit.jupiter.api.Test;

class AdditiveFilterTest {
    private final AdditiveFilter filter = new AdditiveFilter(0.3, 0.1, 0.2, 0.9, 4);

    private AdditiveFilter.Run run(double[] values) {
        return filter.run(values, 0, 0, new double[4]);
    }

    @Test
    void withoutSlopeOrSeasonItIsAWeightedMean() {
        AdditiveFilter.Run run =
                new AdditiveFilter(0.5, 0, 0, 0, 1).run(new double[] {8, Double.NaN, 0}, 4, 0, new double[1]);
        assertThat(run.errors()).containsExactly(4, 0, -6);
        assertThat(run.forecasts(2)).containsExactly(3, 3);
    }

    @Test
    void itsForecastsAreLinearInTheSeries() {
        double[] a = new Seed(1).normals(25);
        double[] b = new Seed(2).normals(25);
        double[] expected = run(a).forecasts(6);
        Rows.add(expected, -3, run(b).forecasts(6));
        assertThat(run(Statistics.tabulate(25, t -> a[t] - 3 * b[t])).forecasts(6))
                .containsExactly(expected, within(1e-12));
    }

    @Test
    void goingOnIsTheSameAsOneRun() {
        double[] values = new Seed(3).normals(25);
        assertThat(filter.continued(run(Arrays.copyOf(values, 14)), values).forecasts(6))
                .containsExactly(run(values).forecasts(6), within(1e-12));
    }
}
