package org.auspex.runtime.inference;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.auspex.runtime.data.problem.Problem;
import org.auspex.runtime.data.series.Series;
import org.auspex.runtime.data.value.Note;
import org.auspex.runtime.data.value.Value;
import org.auspex.runtime.model.estimate.Sandwich;
import org.auspex.runtime.model.scheme.ParameterPerturbation;
import org.auspex.runtime.model.scheme.Scheme;
import org.auspex.runtime.numerics.Polynomials;

/**
 * What a regression's errors are taken to be: the language's {@code errors:}.
 *
 * @param sandwich present unless they are independent and alike, once any autoregression is allowed for
 */
public record ErrorModel(Optional<Sandwich> sandwich, List<Autoregression> autoregressions) implements Value {
    public static final ErrorModel PLAIN = new ErrorModel(Optional.empty(), List.of());

    /** {@code of} are the variables whose equations have it; empty for all. */
    public record Autoregression(int order, List<Series> of) {}

    public static ErrorModel joined(List<ErrorModel> parts) {
        List<Sandwich> sandwiches =
                parts.stream().flatMap(part -> part.sandwich.stream()).toList();
        if (sandwiches.size() > 1) {
            throw Problem.inSpec("`errors:` takes one kind of covariance")
                    .hint("`hac` allows for unequal variances too")
                    .about("errors")
                    .failure();
        }
        return new ErrorModel(
                sandwiches.stream().findFirst(),
                parts.stream().flatMap(part -> part.autoregressions.stream()).toList());
    }

    /** The order of a variable's errors; 0 if they have none. */
    public int orderOf(Series variable) {
        return autoregressions.stream()
                .filter(one -> one.of.isEmpty() || one.of.stream().anyMatch(variable::isSameAs))
                .mapToInt(Autoregression::order)
                .max()
                .orElse(0);
    }

    public int order() {
        return autoregressions.stream().mapToInt(Autoregression::order).max().orElse(0);
    }

    /** Refuses draws that would pass over the covariance. */
    public void requireHonoured(Optional<Scheme> scheme) {
        boolean classical = scheme.flatMap(Scheme::parameters)
                .filter(form -> form.replicates() > 0 || form.covariance() == ParameterPerturbation.Covariance.ROTATED)
                .isPresent();
        if (classical && sandwich.isPresent()) {
            throw Problem.inSpec(
                            "`bootstrap` and `covariance: rotated` take the errors to be independent and alike, and this model's `errors:` does not")
                    .hint("use `parameters: normal`")
                    .about("under")
                    .failure();
        }
    }

    /**
     * Errors that go on from their last values.
     *
     * @param last the latest first
     * @param shocks replaced by the errors; those of one equation lie {@code stride} apart, from {@code first}
     */
    public static void accumulate(double[] coefficients, double[] last, double[] shocks, int first, int stride) {
        for (int step = 0; first + step * stride < shocks.length; step++) {
            for (int k = 1; k <= coefficients.length; k++) {
                shocks[first + step * stride] +=
                        coefficients[k - 1] * (step >= k ? shocks[first + (step - k) * stride] : last[k - step - 1]);
            }
        }
    }

    /** Drawn coefficients, moved toward the estimates until they do not explode. */
    public static double[] stationary(double[] drawn, double[] estimates) {
        double[] own = drawn.clone();
        for (int halving = 0; halving < 30 && !isStationary(own); halving++) {
            Arrays.setAll(own, k -> (own[k] + estimates[k]) / 2);
        }
        return own;
    }

    /** Whether every partial autocorrelation is inside (-1, 1), by Levinson's recursion run backwards. */
    public static boolean isStationary(double[] coefficients) {
        return Polynomials.toPartials(coefficients.clone(), 0, coefficients.length);
    }

    public static Note unitRoot(String variable) {
        return Note.warn(
                "The errors of " + variable
                        + " do not die away, so the relation in levels may be spurious. Model the differences, or look for cointegration with `johansen`.");
    }
}
