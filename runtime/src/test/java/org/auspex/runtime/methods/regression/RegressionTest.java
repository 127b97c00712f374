package org.auspex.runtime.methods.regression;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.math3.distribution.TDistribution;
import org.apache.commons.math3.stat.regression.SimpleRegression;
import org.auspex.runtime.data.series.Series;
import org.auspex.runtime.inference.ErrorModel;
import org.auspex.runtime.methods.Simulated;
import org.auspex.runtime.methods.univariate.UnivariateRecipe;
import org.auspex.runtime.model.Fitted;
import org.auspex.runtime.numerics.Seed;
import org.auspex.runtime.numerics.Statistics;
import org.junit.jupiter.api.Test;

class RegressionTest {
    private static final int LENGTH = 30;

    private final double[] x = new Seed(1).normals(LENGTH + 1);
    private final double[] noise = new Seed(2).normals(LENGTH);
    private final Series y = Simulated.series("y", Statistics.tabulate(LENGTH, t -> 5 + 2 * x[t] + noise[t]));
    private final Fitted fitted =
            new UnivariateRecipe(y, new Regression(List.of(Simulated.series("x", x)), true, ErrorModel.PLAIN)).fit();
    private final SimpleRegression oracle = new SimpleRegression();

    RegressionTest() {
        IntStream.range(0, LENGTH).forEach(t -> oracle.addData(x[t], y.get(t)));
    }

    @Test
    void agreesWithCommonsMath() {
        assertThat(Simulated.coefficient(fitted, "x")).isCloseTo(oracle.getSlope(), within(1e-10));
        assertThat(fitted.estimated().orElseThrow().estimates().standardErrors())
                .containsExactly(new double[] {oracle.getInterceptStdErr(), oracle.getSlopeStdErr()}, within(1e-10));
    }

    @Test
    void theBandIsStudentsAndCountsTheLinesError() {
        double distance = x[LENGTH] - Statistics.mean(Arrays.copyOf(x, LENGTH));
        double scale = Math.sqrt(
                oracle.getMeanSquareError() * (1 + 1.0 / LENGTH + distance * distance / oracle.getXSumSquares()));
        assertThat(Simulated.forecast(fitted, y, 1).marginals().get(0).quantile(0.975))
                .isCloseTo(
                        oracle.predict(x[LENGTH])
                                + scale * new TDistribution(LENGTH - 2).inverseCumulativeProbability(0.975),
                        within(1e-6));
    }
}
