package org.auspex.runtime.model.scheme;

import java.util.List;
import java.util.Locale;
import org.auspex.runtime.data.problem.Problem;
import org.auspex.runtime.data.problem.Wording;
import org.auspex.runtime.data.series.Series;
import org.auspex.runtime.data.value.Value;

/**
 * Perturbations of estimated coefficients (Pichugin, 2020).
 *
 * @param of the variables whose equations are perturbed; empty for all
 * @param matched whether the standard draws get a sample mean of exactly 0 and a sample covariance of exactly I
 * @param pairs whether each draw is used with both signs
 * @param replicates the number of bootstrap estimates; 0 for normal draws
 */
public record ParameterPerturbation(
        List<Series> of, Covariance covariance, Intercepts intercepts, boolean matched, boolean pairs, int replicates)
        implements Value {
    static final ParameterPerturbation USUAL = bootstrap(0);

    public static ParameterPerturbation bootstrap(int replicates) {
        return new ParameterPerturbation(List.of(), Covariance.FULL, Intercepts.DRAWN, false, false, replicates);
    }

    /** Which covariance the draws have. */
    public enum Covariance {
        FULL,
        ROTATED,
        INDEPENDENT
    }

    /** Whether intercepts are drawn, or follow from the other coefficients and the means. */
    public enum Intercepts {
        DRAWN,
        TIED
    }

    String summary() {
        if (replicates > 0) {
            return "parameters (bootstrap)";
        }
        List<String> names = of.stream().map(Series::label).toList();
        return "parameters" + (of.isEmpty() ? "" : " of " + Wording.joined(names, "and"))
                + " (" + covariance.name().toLowerCase(Locale.ROOT) + " covariance"
                + (intercepts == Intercepts.TIED ? ", tied intercepts" : "")
                + (matched ? ", matched moments" : "")
                + (pairs ? ", in pairs" : "") + ")";
    }

    /** Refuses to perturb an equation that a model does not estimate. */
    public void requireAmong(List<Series> estimated) {
        for (Series variable : of) {
            if (estimated.stream().noneMatch(variable::isSameAs)) {
                throw Problem.inSpec("the perturbation names `" + variable.label()
                                + "`, but the model estimates no equation for it")
                        .hint(Wording.suggest(
                                variable.label(),
                                estimated.stream().map(Series::label).toList(),
                                "it estimates"))
                        .about("under")
                        .failure();
            }
        }
    }

    public boolean selects(Series variable) {
        return of.isEmpty() || of.stream().anyMatch(variable::isSameAs);
    }
}
