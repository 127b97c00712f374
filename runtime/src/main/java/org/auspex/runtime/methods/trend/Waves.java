package org.auspex.runtime.methods.trend;

import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.auspex.runtime.data.Numbers;
import org.auspex.runtime.data.value.Equations;
import org.auspex.runtime.methods.regression.Curve;
import org.auspex.runtime.numerics.Statistics;

/** A mean and some sinusoids; each has a cosine, a sine and a frequency in cycles a step. */
record Waves(int count) implements Curve {
    @Override
    public List<String> names() {
        return Stream.concat(
                        Stream.of("mean"),
                        IntStream.rangeClosed(1, count)
                                .boxed()
                                .flatMap(k -> Stream.of("cos" + k, "sin" + k, "frequency" + k)))
                .toList();
    }

    @Override
    public double at(double[] p, double t, double[] gradient) {
        double value = p[0];
        gradient[0] = 1;
        for (int j = 1; j < p.length; j += 3) {
            gradient[j] = Math.cos(2 * Math.PI * p[j + 2] * t);
            gradient[j + 1] = Math.sin(2 * Math.PI * p[j + 2] * t);
            gradient[j + 2] = 2 * Math.PI * t * (p[j + 1] * gradient[j] - p[j] * gradient[j + 1]);
            value += p[j] * gradient[j] + p[j + 1] * gradient[j + 1];
        }
        return value;
    }

    @Override
    public String text(double[] p) {
        StringBuilder text = new StringBuilder(Numbers.brief(p[0]));
        for (int j = 1; j < p.length; j += 3) {
            text.append(Equations.signed(Math.hypot(p[j], p[j + 1])))
                    .append(" * cos(2 * pi * t / ")
                    .append(Numbers.brief(1 / p[j + 2]))
                    .append(Equations.signed(-Math.atan2(p[j + 1], p[j])))
                    .append(')');
        }
        return text.toString();
    }

    double[] frequencies(double[] p) {
        return Statistics.tabulate(count, k -> p[3 * k + 3]);
    }

    double[] residuals(double[] p, double[] values, int first) {
        double[] scratch = new double[p.length];
        return Statistics.tabulate(values.length, i -> values[i] - at(p, first + i, scratch));
    }
}
