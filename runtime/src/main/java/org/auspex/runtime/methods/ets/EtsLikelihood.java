package org.auspex.runtime.methods.ets;

import java.util.Arrays;
import org.auspex.runtime.numerics.Statistics;
import org.auspex.runtime.numerics.optimise.SumOfSquares;

/**
 * The likelihood of an exponential smoothing model as a sum of squares. Relative errors are multiplied by the geometric
 * mean of the expected values, which puts both kinds of error on one scale.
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
    private final double[] expected;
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
        this.expected = new double[values.length];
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
            expected[t] = mean;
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

    /** Each variable named {@code byX} is the derivative of the objective with respect to x. */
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
        double byLevel = 0;
        double bySlope = 0;
        double weight = -2 / squares;
        for (int t = values.length - 1, season = t % period;
                t >= 0;
                t--, season = (season == 0 ? period : season) - 1) {
            double bySeason = derivatives[Layout.SEASONS + season];
            double byBase = byLevel;
            if (!Double.isNaN(values[t])) {
                double error = values[t] - expected[t];
                double perSeason = ratios ? 1 / seasons[t] : 1;
                double perBase = ratios ? 1 / bases[t] : 1;
                double perMean = relative ? 1 / expected[t] : 1;
                double byAdjusted = rates.alpha() * byLevel + rates.beta() * bySlope;
                double direct = relative
                        ? (weight * error * values[t] * perMean * perMean + 2.0 / observed) * perMean
                        : weight * error;
                double byMean = direct - byAdjusted * perSeason - rates.gamma() * bySeason * perBase;
                derivatives[Layout.ALPHA] += byLevel * error * perSeason;
                derivatives[Layout.BETA] += bySlope * error * perSeason;
                derivatives[Layout.GAMMA] += bySeason * error * perBase;
                byBase += ratios ? byMean * seasons[t] - rates.gamma() * bySeason * error * perBase * perBase : byMean;
                derivatives[Layout.SEASONS + season] +=
                        ratios ? byMean * bases[t] - byAdjusted * error * perSeason * perSeason : byMean;
            }
            derivatives[Layout.PHI] += slopes[t] * (byBase + bySlope);
            bySlope = rates.phi() * (byBase + bySlope);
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
        return expected;
    }

    /** The sum of the squared errors, relative ones if the form has those. */
    double squares() {
        return squares;
    }
}
