package org.auspex.runtime.methods.ets;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.Random;
import java.util.function.DoubleUnaryOperator;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.auspex.runtime.numerics.Statistics;

class EtsGradientTest {
    @Property(tries = 100, seed = "1")
    void theBackwardPassAgreesWithFiniteDifferences(@ForAll long bits) {
        Random random = new Random(bits);
        Form.Component[] kinds = Form.Component.values();
        Form.Component trend = kinds[random.nextInt(2)];
        Form form = new Form(
                kinds[1 + random.nextInt(2)],
                trend,
                trend != Form.Component.NONE && random.nextBoolean(),
                kinds[random.nextInt(3)]);
        double[] values = Statistics.tabulate(30, t -> t == 9 ? Double.NaN : 1 + 0.2 * random.nextDouble());
        double index = form.season() == Form.Component.MULTIPLICATIVE ? 1 : 0;
        int period = form.hasSeason() ? 3 : 1;
        double[] start = Arrays.copyOf(
                new double[] {0.4, 0.2, 0.3, 0.9, 1, 0.01, index + 0.05, index - 0.02}, Layout.SEASONS + period - 1);
        Layout layout = new Layout(
                form,
                random.nextBoolean() ? Rates.FREE : new Rates(Double.NaN, 0.2, 0.3, Double.NaN, false),
                period,
                start,
                true);
        EtsLikelihood likelihood = new EtsLikelihood(form, layout, values, period);
        double[] point = layout.pick(start);
        double[] residuals = new double[likelihood.residualCount()];
        double[] numeric = Statistics.tabulate(point.length, i -> {
            DoubleUnaryOperator along = step -> Math.log(likelihood.evaluate(
                    Statistics.tabulate(point.length, j -> point[j] + (j == i ? step : 0)), residuals));
            return (along.applyAsDouble(1e-6) - along.applyAsDouble(-1e-6)) / 2e-6;
        });
        double[] analytic = new double[point.length];
        likelihood.evaluate(point, residuals);
        assertThat(likelihood.gradient(point, analytic)).isTrue();
        assertThat(analytic).containsExactly(numeric, within(1e-6));
    }
}
