package org.auspex.runtime.model.estimate;

import java.util.Optional;

/** A fit that has coefficients, about which hypotheses can be tested. */
@FunctionalInterface
public interface Estimated {
    Estimates estimates();

    /** The same fit without what is {@code given} of its coefficients, if something is. */
    default Optional<Estimates> unrestricted() {
        return Optional.empty();
    }

    /** The covariance of its estimates, if that does not take the errors to be independent and alike. */
    default Optional<Sandwich> sandwich() {
        return Optional.empty();
    }

    /** Whether the residuals of its equations are those of least squares, as tests of them need. */
    default boolean isLeastSquares() {
        return true;
    }
}
