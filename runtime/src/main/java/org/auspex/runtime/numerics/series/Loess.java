package org.auspex.runtime.numerics.series;

import java.util.Arrays;
import org.auspex.runtime.numerics.Interpolation;
import org.auspex.runtime.numerics.Statistics;

/** Local regression of degree 0 or 1 with tricube weights on evenly spaced values, as STL uses it. */
final class Loess {
    private final int window;
    private final int degree;

    /** The tricube weights by reach and distance; empty until they are needed. */
    private final double[][] kernels;

    Loess(int window, int degree) {
        this.window = window;
        this.degree = degree;
        this.kernels = new double[window + 1][];
        Arrays.fill(kernels, new double[0]);
    }

    /** Fits at every tenth of the window and interpolates between, as Cleveland and others (1990) advise. */
    double[] smooth(double[] values, double[] weights) {
        int n = values.length;
        int jump = (window + 9) / 10;
        double[] smooth = Statistics.filled(n, Double.NaN);
        for (int i = 0; i < n - 1 + jump; i += jump) {
            int position = Math.min(i, n - 1);
            smooth[position] = at(values, weights, position, values[position]);
        }
        return jump == 1 ? smooth : Interpolation.linear(smooth);
    }

    /** The fit at a position, which may lie just outside the values; {@code fallback} if nothing near has weight. */
    double at(double[] values, double[] weights, int position, double fallback) {
        int n = values.length;
        int from = Math.max(0, Math.min(n - window, position - window / 2));
        int to = Math.min(n, from + window);
        int reach = Math.max(position - from, to - 1 - position) + Math.max(0, window - n) / 2;
        double[] kernel = kernel(reach, Math.min(reach, n));
        double total = 0;
        double sumX = 0;
        double sumXX = 0;
        double sumY = 0;
        double sumXY = 0;
        double x = from - position;
        for (int i = from; i < to; i++) {
            double weight = weights[i] * kernel[Math.abs(i - position)];
            total += weight;
            sumY += weight * values[i];
            if (degree > 0) {
                sumX += weight * x;
                sumXX += weight * x * x;
                sumXY += weight * x * values[i];
                x++;
            }
        }
        if (!(total > 0)) {
            return fallback;
        }
        double centre = sumX / total;
        double spread = sumXX / total - centre * centre;
        boolean sloped = degree > 0 && Math.sqrt(spread) > 0.001 * (n - 1);
        return sumY / total - (sloped ? centre * (sumXY - centre * sumY) / total / spread : 0);
    }

    /** A window may be far longer than the values, so only the distances up to {@code farthest} are filled in. */
    private double[] kernel(int reach, int farthest) {
        if (kernels[reach].length <= farthest) {
            kernels[reach] = Statistics.tabulate(farthest + 1, distance -> tricube(distance, reach));
        }
        return kernels[reach];
    }

    private static double tricube(double x, double reach) {
        double u = Math.abs(x) / reach;
        if (x == 0 || u <= 0.001) {
            return 1;
        }
        double cube = 1 - u * u * u;
        return u <= 0.999 ? cube * cube * cube : 0;
    }
}
