package org.auspex.runtime.methods.sde;

import java.util.Arrays;
import java.util.OptionalInt;
import java.util.stream.IntStream;
import org.auspex.runtime.data.problem.Problem;
import org.auspex.runtime.numerics.LeastSquares;
import org.auspex.runtime.numerics.Matrices;
import org.auspex.runtime.numerics.Rows;
import org.auspex.runtime.numerics.Statistics;

/** Maximum likelihood for a {@link BentSde} by Fisher's scoring, with the diffusion on a logarithmic scale. */
final class BentEstimator {
    private static final double NUDGE = 1e-6;
    private static final int MOST_STEPS = 200;

    private final BentSde model;
    private final Transitions data;
    private final Steps steps;
    private final double[] start;
    private final int diffusion;

    /** The size of the deviations from the trend. */
    private final double spread;

    /** For each coefficient, a change that matters. */
    private final double[] units;

    /** Differences are too rough to show that a term is a combination of others, so its exact slopes decide. */
    private final LeastSquares trend;

    BentEstimator(BentSde model, Transitions data, double[] start) {
        this.model = model;
        this.data = data;
        this.steps = model.linear().steps();
        this.start = start;
        this.diffusion = model.linear().trendSize() + 1;
        double[][] slopes = new double[data.size()][start.length];
        double[] deviations = Statistics.tabulate(data.size(), i -> data.deviation(start, i, slopes[i]));
        double size = Math.sqrt(Statistics.dot(deviations, deviations) / deviations.length);
        this.spread = size > 0 ? size : Math.sqrt(start[diffusion]);
        this.units = Arrays.stream(Matrices.transpose(slopes))
                .mapToDouble(Statistics::magnitude)
                .map(slope -> slope > 0 ? spread / slope : 1)
                .toArray();
        this.trend = new LeastSquares(Matrices.transpose(slopes));
        units[model.bendAt()] = 1 / (spread * spread);
    }

    /** From the linear fit, and from a clear bend, since the likelihood may have a peak near each. */
    double[] maximise() {
        double[] bent = start.clone();
        if (model.isFree(model.bendAt())) {
            double reversion = Math.max(0.02, Math.min(1, start[diffusion - 1]));
            bent[model.bendAt()] = (model.drift() == Drift.CUBIC ? reversion / 3 : 1) * units[model.bendAt()];
        }
        double[] near = climb(start);
        double[] far = Arrays.equals(bent, start) ? near : climb(bent);
        double[] best = cost(far) < cost(near) ? far : near;
        if (!Double.isFinite(cost(best))) {
            throw Problem.inData(
                            "this drift cannot be fitted to `" + data.history().label() + "`")
                    .hint("leave `drift:` out")
                    .failure();
        }
        return best;
    }

    /** Minus the log-likelihood. */
    static double cost(Transitions data, BentLaw.Moments[] rows) {
        return Statistics.sum(Statistics.tabulate(
                rows.length,
                i -> Math.log(rows[i].variance()) / 2 + data.model().steps().cost(standardised(data, rows, i))));
    }

    static double standardised(Transitions data, BentLaw.Moments[] rows, int i) {
        return rows[i].variance() == 0 ? 0 : (data.value(i) - rows[i].mean()) / Math.sqrt(rows[i].variance());
    }

    private double cost(double[] point) {
        double cost = cost(data, model.steps(data, point));
        return Double.isFinite(cost) ? cost : Double.POSITIVE_INFINITY;
    }

    private double[] climb(double[] from) {
        double[] point = from;
        double least = cost(point);
        for (int step = 0; step < MOST_STEPS && Double.isFinite(least); step++) {
            double before = least;
            double[] origin = point;
            double[] move = scoringStep(origin);
            for (double share = 1; share > 1e-6 && least == before; share /= 2) {
                double[] trial = model.within(moved(origin, move, share));
                double cost = cost(trial);
                if (cost < least) {
                    least = cost;
                    point = trial;
                }
            }
            if (before - least < 1e-8) {
                break;
            }
        }
        return point;
    }

    private double[] moved(double[] point, double[] move, double share) {
        return Statistics.tabulate(
                point.length,
                j -> j == diffusion ? point[j] * Math.exp(share * move[j]) : point[j] + share * move[j] * units[j]);
    }

    /** A coefficient that would leave its range from the edge is held, and the rest move without it. */
    private double[] scoringStep(double[] point) {
        BentLaw.Moments[] rows = model.steps(data, point);
        int count = rows.length;
        double[] z = Statistics.tabulate(count, i -> standardised(data, rows, i));
        // Laplace steps are reweighted towards least absolute errors, since their cost has no curvature.
        double[] weights = Statistics.tabulate(
                count, i -> steps == Steps.NORMAL ? 1 : Math.sqrt(2) / Math.max(1e-4, Math.abs(z[i])));
        double[] target = Statistics.tabulate(
                2 * count,
                i -> i < count
                        ? z[i] * Math.sqrt(weights[i])
                        : (z[i - count] * steps.pull(z[i - count]) - 1) / (2 * Math.sqrt(steps.spreadInformation())));
        double[][] columns = columns(point, rows, weights);
        while (true) {
            double[] move = new LeastSquares(Rows.copy(columns)).solve(target);
            double[] ahead = moved(point, move, NUDGE);
            double[] kept = model.within(ahead);
            OptionalInt held = IntStream.range(0, move.length)
                    .filter(j -> ahead[j] != kept[j] && Statistics.magnitude(columns[j]) > 0)
                    .findFirst();
            if (held.isEmpty()) {
                return move;
            }
            Arrays.fill(columns[held.getAsInt()], 0);
        }
    }

    /** Their products are the information: by coefficient, how each row's mean moves, and then the logarithm of its variance. */
    private double[][] columns(double[] point, BentLaw.Moments[] rows, double[] weights) {
        double[][] columns = new double[point.length][2 * rows.length];
        double[][] axes = Matrices.identity(point.length);
        for (int j = 0; j < point.length; j++) {
            boolean moves = j < model.linear().trendSize() ? trend.isKept(j) : model.isFree(j);
            BentLaw.Moments[] nudged = moves ? model.steps(data, moved(point, axes[j], NUDGE)) : rows;
            for (int i = 0; i < rows.length; i++) {
                columns[j][i] =
                        (nudged[i].mean() - rows[i].mean()) * Math.sqrt(weights[i] / rows[i].variance()) / NUDGE;
                columns[j][rows.length + i] = Math.log(nudged[i].variance() / rows[i].variance())
                        * Math.sqrt(steps.spreadInformation())
                        / NUDGE;
            }
        }
        return columns;
    }

    /** The inverse of the information at the starting point, if need be with the reversion and the bend taken as known. */
    double[][] covariance(boolean driftKnown) {
        double[][] columns =
                columns(start, model.steps(data, start), Statistics.filled(data.size(), steps.centreInformation()));
        if (driftKnown) {
            Arrays.fill(columns[diffusion - 1], 0);
            Arrays.fill(columns[model.bendAt()], 0);
        }
        return Information.rescaled(
                new LeastSquares(columns).unscaledCovariance(),
                Statistics.tabulate(start.length, j -> j == diffusion ? start[j] : units[j]));
    }
}
