package org.auspex.runtime.inference.posterior;

import org.apache.commons.math3.util.FastMath;
import org.auspex.runtime.numerics.Matrices;
import org.auspex.runtime.numerics.Statistics;

/**
 * A change of each coordinate to one without limits, in which densities are nearer to normal. Products of params that the data fix, as
 * of a rate and a capacity, lie on curved ridges; between logarithms those are straight.
 */
final class Axes {
    private final Surface surface;
    private final double[] centres;
    private final double[] scales;

    /** A coordinate without limits becomes asinh((x - centre) / scale): linear near its centre, and logarithmic far from it. */
    Axes(Surface surface, double[] centres, double[] scales) {
        this.surface = surface;
        this.centres = centres;
        this.scales = scales;
    }

    /** Suited to some points: where they all have one sign, the axis is logarithmic among them. */
    static Axes among(Surface surface, double[][] points) {
        double[] centres = new double[surface.size()];
        double[] scales = new double[centres.length];
        double[][] columns = Matrices.transpose(points);
        for (int j = 0; j < centres.length; j++) {
            double[] sorted = Statistics.sorted(columns[j]);
            double low = Statistics.quantileOfSorted(sorted, 0.01);
            double middle = Statistics.quantileOfSorted(sorted, 0.5);
            double high = Statistics.quantileOfSorted(sorted, 0.99);
            boolean awayFromZero = low * high > 0 && Math.abs(low + high) > Math.abs(2 * middle);
            centres[j] = awayFromZero ? 0 : middle;
            scales[j] = Math.max(
                    1e-150,
                    awayFromZero
                            ? Math.min(Math.abs(low), Math.abs(high)) / 4
                            : Math.max(high - low, 1e-12 * Math.abs(middle)) / 2);
        }
        return new Axes(surface, centres, scales);
    }

    double[] of(double[] point) {
        return Statistics.tabulate(point.length, j -> {
            double above = point[j] - surface.lower()[j];
            double below = surface.upper()[j] - point[j];
            if (Double.isInfinite(above) && Double.isInfinite(below)) {
                return FastMath.asinh((point[j] - centres[j]) / scales[j]);
            }
            return logOf(above) - logOf(below);
        });
    }

    private static double logOf(double distance) {
        return Double.isInfinite(distance) ? 0 : Math.log(Math.max(Double.MIN_NORMAL, distance));
    }

    double[] pointAt(double[] place) {
        return Statistics.tabulate(place.length, j -> {
            double low = surface.lower()[j];
            double high = surface.upper()[j];
            if (Double.isFinite(low + high)) {
                return low + (high - low) / (1 + Math.exp(-place[j]));
            } else if (Double.isFinite(low)) {
                return low + Math.exp(place[j]);
            }
            return Double.isFinite(high) ? high - Math.exp(-place[j]) : centres[j] + scales[j] * Math.sinh(place[j]);
        });
    }

    /** The derivative of a coordinate by its place on the axis. */
    double slope(double[] point, int j) {
        double above = point[j] - surface.lower()[j];
        double below = surface.upper()[j] - point[j];
        if (Double.isInfinite(above) && Double.isInfinite(below)) {
            double offset = (point[j] - centres[j]) / scales[j];
            return scales[j] * Math.sqrt(1 + offset * offset);
        }
        return 1 / (1 / above + 1 / below);
    }

    /** The logarithm of the Jacobian. */
    double logVolume(double[] point) {
        double sum = 0;
        for (int j = 0; j < point.length; j++) {
            sum += Math.log(slope(point, j));
        }
        return sum;
    }

    /** A point that lies on a limit, moved inside by some distances. */
    double[] inside(double[] point, double[] distances) {
        return Statistics.tabulate(point.length, j -> {
            double margin = Math.min(distances[j], (surface.upper()[j] - surface.lower()[j]) / 4);
            return Math.max(surface.lower()[j] + margin, Math.min(surface.upper()[j] - margin, point[j]));
        });
    }
}
