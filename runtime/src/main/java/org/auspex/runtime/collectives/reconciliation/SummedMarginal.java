package org.auspex.runtime.collectives.reconciliation;

import org.auspex.runtime.distribution.Marginal;
import org.auspex.runtime.distribution.QuantileCurve;
import org.auspex.runtime.numerics.Gaussian;
import org.auspex.runtime.numerics.Interpolation;
import org.auspex.runtime.numerics.Statistics;

/**
 * The distribution of a sum, with its exact mean and sd and an approximate shape.
 *
 * <p>Let G(s) be the sum of the parts' quantiles at the normal score s, which is the sum's own if they all move together. Let r
 * be the sum's sd over the sum of the parts' sds. Given that the sum is at the score z, a part is at about r z + sqrt(1 - r²) U,
 * with U normal, so the shape is E G(r z + sqrt(1 - r²) U) (Kaas, Dhaene and Goovaerts, 2000). It is exact for normal parts and
 * for parts that move together, and its skew fades as independent parts are added.
 */
final class SummedMarginal extends QuantileCurve {
    private static final double SPACING = 0.25;
    private static final int HALF = 16;

    /** How many scores a curve has, from -4 to 4. Between and beyond them it is straight. */
    static final int SCORES = 2 * HALF + 1;

    private static final double[] MARKS = Statistics.tabulate(SCORES, SummedMarginal::score);

    private final double[] shape;
    private final double mean;
    private final double sd;
    private final double floor;
    private final Gaussian.Moments ofShape;

    private SummedMarginal(double[] shape, double mean, double sd, double floor) {
        this.shape = shape;
        this.mean = mean;
        this.sd = sd;
        this.floor = floor;
        this.ofShape = Gaussian.moments(this::shapeAt);
    }

    private static double score(int mark) {
        return (mark - HALF) * SPACING;
    }

    /** The curve of one part. */
    static double[] curveOf(Marginal part) {
        return Statistics.tabulate(SCORES, mark -> part.quantile(Gaussian.cdf(score(mark))));
    }

    /** From G, and the sum of the parts' sds. A sum of parts that are never negative is not either. */
    static Marginal of(double[] curve, double mean, double sd, double sumOfSds) {
        if (!(sd > 0) || !(curve[SCORES - 1] > curve[0])) {
            return Marginal.normal(mean, sd);
        }
        double together = Math.min(1, sd / sumOfSds);
        double apart = Math.sqrt(1 - together * together);
        SummedMarginal sum = new SummedMarginal(
                Statistics.tabulate(SCORES, mark -> smoothed(curve, together * score(mark), apart)),
                mean,
                sd,
                curve[0] >= 0 ? 0 : Double.NEGATIVE_INFINITY);
        return sum.ofShape.sd() > 1e-3 * sd ? sum : Marginal.normal(mean, sd);
    }

    /** E G(centre + width U). G is a line plus a hinge at each score, and a hinge has its mean in closed form. */
    private static double smoothed(double[] curve, double centre, double width) {
        double value = curve[0] + (curve[1] - curve[0]) / SPACING * (centre - score(0));
        for (int mark = 1; mark < SCORES - 1; mark++) {
            double bend = (curve[mark + 1] - 2 * curve[mark] + curve[mark - 1]) / SPACING;
            double beyond = centre - score(mark);
            value += bend * (width > 1e-6 ? width * Gaussian.positivePart(beyond / width) : Math.max(0, beyond));
        }
        return value;
    }

    private double shapeAt(double z) {
        return Interpolation.at(MARKS, shape, z);
    }

    @Override
    public double atScore(double z) {
        return Math.max(floor, mean + sd * (shapeAt(z) - ofShape.mean()) / ofShape.sd());
    }

    @Override
    public double quantile(double probability) {
        return atScore(Gaussian.quantile(probability));
    }

    @Override
    public double mean() {
        return mean;
    }

    @Override
    public double sd() {
        return sd;
    }
}
