package org.auspex.runtime.methods.ets;

import java.util.Arrays;
import org.auspex.runtime.numerics.Statistics;
import org.auspex.runtime.numerics.optimise.SumOfSquares;

/**
 * The likelihood of an exponential smoothing model as a sum of squares. Relative errors are multiplied by the geometric
 * mean of the expected values, which puts both kinds of error on one scale.
 *
 * <p>For a trend that is additive or absent, {@link State} takes these steps at each time. A prime marks the state that
 * the step leaves; the forms on the right are those of a multiplicative season.
 *
 * <pre>
 * (1) base     = level + phi slope
 * (2) mean     = base + season                   or  base season
 * (3) error    = y - mean, and 0 if y is missing
 * (4) adjusted = error                           or  error / season
 * (5) level'   = base + alpha adjusted
 * (6) slope'   = phi slope + beta adjusted
 * (7) season'  = season + gamma error            or  season + gamma error / base
 * </pre>
 *
 * The objective is the logarithm of the scaled sum. Over the n observed times, with relative errors on the right:
 *
 * <pre>
 * (8) squares   = sum error^2                    or  sum (error / mean)^2
 * (9) objective = log squares                    or  log squares + (2 / n) sum log mean
 * </pre>
 *
 * <p>The gradient comes from running the recursion backwards (reverse-mode differentiation), so it costs about one more
 * evaluation however many seasons there are.
 */
final class EtsLikelihood implements SumOfSquares {
    private final Form form;
    private final Layout layout;
    private final double[] values;
    private final int observed;
    private final State state;
    private final double[] bases;
    private final double[] slopes;
    private final double[] seasons;
    private final double[] means;
    private final double[] derivatives;
    private double squares;

    EtsLikelihood(Form form, Layout layout, double[] values, int period) {
        this.form = form;
        this.layout = layout;
        this.values = values;
        this.observed = Statistics.present(values).length;
        this.state = new State(form, period);
        this.bases = new double[values.length];
        this.slopes = new double[values.length];
        this.seasons = new double[values.length];
        this.means = new double[values.length];
        this.derivatives = new double[Layout.SEASONS + period];
    }

    @Override
    public int residualCount() {
        return observed;
    }

    @Override
    public double evaluate(double[] point, double[] residuals) {
        layout.load(point, state);
        boolean relative = form.error() == Form.Component.MULTIPLICATIVE;
        boolean positive = form.needsPositive();
        double product = 1;
        double logProduct = 0;
        int row = 0;
        for (int t = 0; t < values.length; t++) {
            bases[t] = state.base();
            slopes[t] = state.slope();
            seasons[t] = state.seasonAhead(0);
            double mean = state.expected();
            means[t] = mean;
            if (positive && !(mean > 0 && bases[t] > 0)) {
                return Double.NaN;
            }
            double error = 0;
            if (!Double.isNaN(values[t])) {
                error = values[t] - mean;
                residuals[row++] = relative ? error / mean : error;
                product *= relative ? mean : 1;
            }
            if (product > 1e100 || product < 1e-100) {
                logProduct += Math.log(product);
                product = 1;
            }
            state.advance(error);
        }
        squares = Statistics.dot(residuals, residuals);
        double scale = Math.exp((logProduct + Math.log(product)) / observed);
        for (int i = 0; relative && i < observed; i++) {
            residuals[i] *= scale;
        }
        return squares * scale * scale;
    }

    /**
     * Each variable named {@code byX} is the derivative of the objective with respect to x. By the chain rule it is a sum
     * over the equations that have x on the right: {@code by} their left side, times their derivative with respect to x.
     * As a turn of the loop begins, {@code byLevel}, {@code bySlope} and {@code bySeason} are those of the primed state.
     */
    @Override
    public boolean gradient(double[] point, double[] gradient) {
        if (form.trend() == Form.Component.MULTIPLICATIVE) {
            return false;
        }
        boolean relative = form.error() == Form.Component.MULTIPLICATIVE;
        boolean ratios = form.season() == Form.Component.MULTIPLICATIVE;
        Rates rates = state.rates();
        int period = derivatives.length - Layout.SEASONS;
        Arrays.fill(derivatives, 0);
        // Nothing in the objective depends on the state after the last value.
        double byLevel = 0;
        double bySlope = 0;
        // (9) gives 1 / squares, the square in (8) gives 2, and (3) gives the sign.
        double weight = -2 / squares;
        for (int t = values.length - 1, season = t % period;
                t >= 0;
                t--, season = (season == 0 ? period : season) - 1) {
            double bySeason = derivatives[Layout.SEASONS + season];
            // base in (5)
            double byBase = byLevel;
            if (!Double.isNaN(values[t])) {
                double error = values[t] - means[t];
                // The divisors in (4), (7) and (8); 1 gives the additive form.
                double perSeason = ratios ? 1 / seasons[t] : 1;
                double perBase = ratios ? 1 / bases[t] : 1;
                double perMean = relative ? 1 / means[t] : 1;
                // adjusted in (5) and (6)
                double byAdjusted = rates.alpha() * byLevel + rates.beta() * bySlope;
                // mean in (8) and (9), where the derivative of error / mean is -y / mean^2
                double byMeanDirectly = relative
                        ? (weight * error * values[t] * perMean * perMean + 2.0 / observed) * perMean
                        : weight * error;
                // mean in (3), by way of error in (4) and (7)
                double byMean = byMeanDirectly - byAdjusted * perSeason - rates.gamma() * bySeason * perBase;
                // alpha in (5), beta in (6), gamma in (7)
                derivatives[Layout.ALPHA] += byLevel * error * perSeason;
                derivatives[Layout.BETA] += bySlope * error * perSeason;
                derivatives[Layout.GAMMA] += bySeason * error * perBase;
                // base in (2), and as the divisor in (7)
                byBase += ratios ? byMean * seasons[t] - rates.gamma() * bySeason * error * perBase * perBase : byMean;
                // season in (2), and as the divisor in (4); its term from (7) is bySeason, which is there already
                derivatives[Layout.SEASONS + season] +=
                        ratios ? byMean * bases[t] - byAdjusted * error * perSeason * perSeason : byMean;
            }
            // phi and slope in (1) and (6)
            derivatives[Layout.PHI] += slopes[t] * (byBase + bySlope);
            bySlope = rates.phi() * (byBase + bySlope);
            // level in (1)
            byLevel = byBase;
        }
        derivatives[Layout.LEVEL] = byLevel;
        derivatives[Layout.SLOPE] = bySlope;
        layout.chain(derivatives, gradient);
        return true;
    }

    /** The state after the last value, at the point evaluated last. */
    State state() {
        return state;
    }

    double[] expected() {
        return means;
    }

    /** What was expected at each time without its season. */
    double[] bases() {
        return bases;
    }

    /** The season's index that was expected at each time. */
    double[] seasons() {
        return seasons;
    }

    /** The sum of the squared errors, relative ones if the form has those. */
    double squares() {
        return squares;
    }
}
