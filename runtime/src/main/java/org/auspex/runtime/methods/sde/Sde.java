package org.auspex.runtime.methods.sde;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.auspex.runtime.data.Numbers;
import org.auspex.runtime.data.series.FormulaText;
import org.auspex.runtime.data.series.Term;
import org.auspex.runtime.data.value.Equations;
import org.auspex.runtime.data.value.Note;
import org.auspex.runtime.methods.trend.Shape;
import org.auspex.runtime.methods.univariate.Fit;
import org.auspex.runtime.methods.univariate.Method;
import org.auspex.runtime.model.History;
import org.auspex.runtime.model.Model;

/**
 * A trend plus noise that follows a stochastic differential equation (Ovsyannikov, 2013). The noise is zero one period
 * before the first value.
 *
 * @param shape empty for a level, or for no trend at all
 * @param level whether a trend without a shape has a constant
 * @param regressors further terms of the trend, each with a coefficient
 * @param given the reversion, diffusion and growth; NaN for one that is to be estimated
 */
public record Sde(
        Optional<Shape> shape, boolean level, List<Term> regressors, double[] given, Steps steps, boolean recursive)
        implements Method {
    static final List<String> NOISE = List.of("reversion", "diffusion", "growth");

    /** What the search reads beside the history, which has the regressors' values. */
    record Options(Optional<Shape> shape, boolean level, List<Double> given, Steps steps, boolean recursive) {}

    Options options() {
        return new Options(shape, level, Arrays.stream(given).boxed().toList(), steps, recursive);
    }

    @Override
    public String title() {
        return "sde";
    }

    List<String> curveNames() {
        return shape.map(Shape::names).orElse(level ? List.of("level") : List.of());
    }

    int trendSize() {
        return curveNames().size() + regressors.size();
    }

    /** Coefficients are the trend's, then the noise's. */
    List<String> names() {
        return Model.distinctNames(
                Stream.of(curveNames().stream(), regressors.stream().map(Term::label), NOISE.stream())
                        .flatMap(names -> names)
                        .toList());
    }

    boolean isFree(int coefficient) {
        return coefficient < trendSize() || Double.isNaN(given[coefficient - trendSize()]);
    }

    int freeCount() {
        return (int) IntStream.range(0, trendSize() + NOISE.size())
                .filter(this::isFree)
                .count();
    }

    String form() {
        return shape.map(curve -> curve.word() + " trend").orElse(level ? "level" : "no trend") + " with "
                + (steps == Steps.NORMAL ? "normal" : "Laplace") + " SDE noise";
    }

    String trendText(double[] values) {
        int first = curveNames().size();
        StringBuilder trend =
                new StringBuilder(shape.map(curve -> curve.text(values)).orElse(Numbers.brief(level ? values[0] : 0)));
        for (int k = 0; k < regressors.size(); k++) {
            trend.append(Equations.signed(values[first + k]))
                    .append(" * ")
                    .append(FormulaText.factor(regressors.get(k).formula()));
        }
        return trend.toString();
    }

    List<Note> droppedTerms(double[] values, double[][] covariance) {
        return IntStream.range(curveNames().size(), trendSize())
                .filter(j -> values[j] == 0 && covariance[j][j] == 0)
                .mapToObj(j -> Note.warn("The term " + names().get(j)
                        + " was dropped: in these data it is zero, or a combination of those before it. Take it out."))
                .toList();
    }

    NoiseLaw law(double[] coefficients) {
        return NoiseLaw.within(coefficients[trendSize()], coefficients[trendSize() + 1], coefficients[trendSize() + 2]);
    }

    /** The trend's value; fills in its derivatives with respect to its coefficients. */
    double trend(double[] coefficients, double t, double[] terms, double[] gradient) {
        int first = trendSize() - terms.length;
        double value = 0;
        if (shape.isPresent()) {
            value = shape.get().at(coefficients, t, gradient);
        } else if (level) {
            value = coefficients[0];
            gradient[0] = 1;
        }
        for (int k = 0; k < terms.length; k++) {
            gradient[first + k] = terms[k];
            value += coefficients[first + k] * terms[k];
        }
        return value;
    }

    @Override
    public Uneven uneven() {
        return Uneven.WITH_GAPS;
    }

    @Override
    public Fit fit(History history) {
        history.require(freeCount() + 2, "this trend with its noise");
        Transitions data = new Transitions(this, history);
        List<double[]> track = List.of(history.search(
                options(),
                double[][].class,
                () -> recursive
                        ? SdeEstimator.recursively(data).toArray(double[][]::new)
                        : new double[][] {new SdeEstimator(data, data.size()).maximise()}));
        return new SdeFit(data, track.get(track.size() - 1), recursive ? track : List.of());
    }
}
