package org.auspex.runtime.systems.hidden;

import java.util.Comparator;
import java.util.Optional;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.Stream;
import org.auspex.runtime.inference.likelihood.Polyhedron;
import org.auspex.runtime.inference.likelihood.Scoring;
import org.auspex.runtime.numerics.Statistics;

/**
 * Profile-likelihood limits: the values of one coordinate at which the best fit of the others falls short of the best of all by
 * a threshold. The root of twice that shortfall is nearly linear in the coordinate, so secants find it in a few fits.
 */
final class Profile {
    private static final int MOST_FITS = 60;
    private static final double CLOSE = 0.01;

    /** A fit stops when a step promises less, and that promise is taken on trust. */
    private static final double GAIN = 0.003;

    /** An interval is open if the likelihood has not fallen at this many times the estimate's size from it. */
    private static final double FAR = 1e4;

    private final Likelihood likelihood;
    private final Scoring scoring;
    private final Scoring.Maximum best;
    private final double[][] covariance;
    private final double threshold;
    private final double height;

    /** {@code threshold} is that of the root, such as 1.96. */
    Profile(Likelihood likelihood, Scoring scoring, Scoring.Maximum best, double[][] covariance, double threshold) {
        this.likelihood = likelihood;
        this.scoring = scoring;
        this.best = best;
        this.height = likelihood.value(best.point());
        this.covariance = covariance;
        this.threshold = threshold;
    }

    /** On a side, -1 or 1: the end of the coordinate's range if that comes first, and NaN if the interval is open. */
    double limit(int j, int side) {
        double centre = best.point()[j];
        boolean log = scoring.positive().get(j);
        double size = log ? 1 : scoring.sizeOf(j, best.point());
        double end = scoring.region().end(j, side);
        // A distance is along the side, and for a positive coordinate between logarithms.
        DoubleUnaryOperator valueAt = distance -> log ? centre * Math.exp(side * distance) : centre + side * distance;
        double room = Math.min(FAR * size, (1 - 1e-7) * Math.abs(log ? Math.log(end / centre) : end - centre));
        room = log ? Math.min(room, Math.log(FAR / Unknowns.LEAST_SD)) : room;
        double se = Math.sqrt(covariance[j][j]) / (log ? centre : 1);
        double[] inside = {0, 0};
        double[] outside = {Double.POSITIVE_INFINITY, Double.POSITIVE_INFINITY};
        double[] point = best.point();
        double[] slope =
                Statistics.tabulate(point.length, k -> covariance[j][j] > 0 ? covariance[j][k] / covariance[j][j] : 0);
        double distance = Math.min(size / 2, se > 0 ? threshold * se : size);
        for (int fit = 0; fit < MOST_FITS; fit++) {
            distance = Math.min(distance, room);
            Scoring.Maximum there = fixedAt(j, valueAt.applyAsDouble(distance), point, slope);
            double root = Math.sqrt(2 * Math.max(0, height - there.value() - there.promised()));
            if (Math.abs(root - threshold) < CLOSE) {
                return valueAt.applyAsDouble(distance * threshold / root);
            }
            if (root > threshold) {
                outside = new double[] {distance, root};
            } else if (distance == room) {
                return Double.isFinite(end)
                                && end == likelihood.givens().region().end(j, side)
                        ? end
                        : openEnd(log, side);
            } else {
                double[] from = point;
                slope = Statistics.tabulate(
                        from.length, k -> (there.point()[k] - from[k]) / (there.point()[j] - from[j]));
                inside = new double[] {distance, root};
                point = there.point();
                // A fit that failed by far may only have started too far from the ridge, so that place is tried again
                // from here.
                outside = outside[1] > 1.5 * threshold && root < 0.95 * threshold && outside[0] < 1.3 * distance
                        ? new double[] {Double.POSITIVE_INFINITY, Double.POSITIVE_INFINITY}
                        : outside;
            }
            distance = next(inside, outside);
        }
        return Double.isFinite(outside[0]) ? valueAt.applyAsDouble(distance) : openEnd(log, side);
    }

    private static double openEnd(boolean positive, int side) {
        return positive && side < 0 ? 0 : Double.NaN;
    }

    /** Each argument is a distance and its root. */
    private double next(double[] inside, double[] outside) {
        if (Double.isInfinite(outside[0])) {
            return inside[0] * Math.min(4, 1.001 * threshold / inside[1]) * (inside[1] < 0.9 * threshold ? 1.1 : 1);
        }
        double share = Double.isFinite(outside[1]) ? (threshold - inside[1]) / (outside[1] - inside[1]) : 0.5;
        return inside[0] + (outside[0] - inside[0]) * (outside[1] > 2 * threshold ? Math.max(0.25, share) : share);
    }

    /** The search starts along the slope from an earlier fit, or from the fit itself, whichever is likelier. */
    private Scoring.Maximum fixedAt(int j, double value, double[] from, double[] slope) {
        Optional<Polyhedron> region = scoring.region().fixing(j, value);
        double[] ahead = Statistics.tabulate(from.length, k -> {
            double move = slope[k] * (value - from[j]);
            return scoring.positive().get(k)
                    ? from[k] * Math.exp(Math.max(-1, Math.min(1, move / from[k])))
                    : from[k] + move;
        });
        return Stream.of(ahead, from)
                .flatMap(guess -> region.flatMap(own -> own.near(guess)).stream())
                .sorted(Comparator.comparingDouble(start -> -likelihood.value(start)))
                .map(start -> scoring.within(region.orElseThrow()).maximise(likelihood, start, GAIN, 60))
                .filter(found -> Double.isFinite(found.value()))
                .findFirst()
                .orElse(new Scoring.Maximum(from, Double.NEGATIVE_INFINITY, 0, false));
    }
}
