package org.auspex.runtime.numerics;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.function.DoubleUnaryOperator;
import java.util.stream.DoubleStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ElementaryTest {
    private static final double[] ODD = {
        0,
        -0.0,
        1,
        -1,
        Double.NaN,
        Double.POSITIVE_INFINITY,
        Double.NEGATIVE_INFINITY,
        Double.MIN_VALUE,
        Double.MIN_NORMAL,
        Double.MAX_VALUE,
        Math.nextUp(1.0),
        Math.nextDown(1.0),
        Math.sqrt(0.5),
        Math.sqrt(2),
        699.9,
        -699.9,
        709.7,
        710,
        -745,
        -746
    };

    private static void agree(double[] values, double[] found, DoubleUnaryOperator oracle) {
        for (int i = 0; i < values.length; i++) {
            double expected = oracle.applyAsDouble(values[i]);
            if (Double.compare(found[i], expected) != 0) {
                assertThat(Math.abs(found[i] - expected))
                        .as("at %s", values[i])
                        .isLessThanOrEqualTo(3 * Math.ulp(expected));
                assertThat(expected).isFinite();
            }
        }
    }

    private static double[] values(DoubleUnaryOperator ofNormal) {
        return DoubleStream.concat(
                        DoubleStream.of(ODD),
                        DoubleStream.of(new Seed(1).normals(20_000)).map(ofNormal))
                .toArray();
    }

    @ParameterizedTest
    @ValueSource(doubles = {1e-9, 0.3, 5, 200})
    void logarithmsAndExponentialsAreThoseOfFdlibm(double spread) {
        double[] positive = values(z -> Math.exp(spread * z));
        double[] any = values(z -> spread * z);
        double[] found = new double[any.length];
        Elementary.log(positive, found, new double[any.length]);
        agree(positive, found, StrictMath::log);
        Elementary.exp(any, found, new double[any.length]);
        agree(any, found, StrictMath::exp);
    }
}
