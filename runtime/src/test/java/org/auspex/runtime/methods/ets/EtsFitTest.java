package org.auspex.runtime.methods.ets;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.Optional;
import org.auspex.runtime.methods.Simulated;
import org.auspex.runtime.model.History;
import org.auspex.runtime.model.estimate.Estimates;
import org.auspex.runtime.numerics.Seed;
import org.junit.jupiter.api.Test;

class EtsFitTest {
    /** Simple smoothing is a moving average of the changes, whose coefficient has the variance (1 - theta²) / n. */
    @Test
    void theRateHasTheStandardErrorOfTheory() {
        double[] values = new Seed(3).normals(2000);
        double level = 0;
        for (int t = 0; t < values.length; t++) {
            double error = values[t];
            values[t] += level;
            level += 0.4 * error;
        }
        Optional<Form.Component> none = Optional.of(Form.Component.NONE);
        Ets simple = new Ets("ets", Optional.of(Form.Component.ADDITIVE), none, Optional.empty(), none, Rates.FREE);
        Estimates estimates =
                simple.fit(History.of(Simulated.series("y", values))).perturbed();
        assertThat(estimates.standardErrors()[0])
                .isCloseTo(
                        Math.sqrt((1 - Math.pow(1 - estimates.values()[0], 2)) / values.length), withinPercentage(8));
    }
}
