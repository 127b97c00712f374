package org.auspex.runtime.methods.regression;

import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.auspex.runtime.data.series.Term;
import org.auspex.runtime.distribution.Bounds;
import org.auspex.runtime.distribution.Family;
import org.auspex.runtime.inference.ErrorModel;
import org.auspex.runtime.methods.univariate.Fit;
import org.auspex.runtime.methods.univariate.Method;
import org.auspex.runtime.model.History;

/**
 * A generalised linear model: counts with a log link, or binomial counts and shares with a logit link.
 *
 * @param size the exposure, by which the mean is multiplied, or the number of trials; 1 when empty
 */
public record CountRegression(
        List<Term> terms, boolean intercept, Family family, Optional<Term> size, ErrorModel errors) implements Method {

    @Override
    public String title() {
        return "regress";
    }

    @Override
    public List<Term> regressors() {
        return Stream.concat(terms.stream(), size.stream()).toList();
    }

    @Override
    public Uneven uneven() {
        return Uneven.BY_ROWS;
    }

    @Override
    public Bounds domain() {
        return new Bounds(0, Double.POSITIVE_INFINITY);
    }

    @Override
    public Fit fit(History history) {
        return new CountFit(this, history);
    }
}
