package org.auspex.runtime.methods.univariate;

import java.util.List;
import org.auspex.runtime.data.series.Term;
import org.auspex.runtime.distribution.Bounds;
import org.auspex.runtime.model.History;
import org.auspex.runtime.model.Request;

/**
 * A way to model one series. This is all that a new method implements: transformations, regressors' futures,
 * perturbation, panels, backtests and collectives come from {@link UnivariateRecipe}.
 */
public interface Method {
    /** The library's name for the method. */
    String title();

    /** The terms that the method reads beside the series itself. */
    default List<Term> regressors() {
        return List.of();
    }

    /** Whether a regressor may be made from the series' own past, which needs a forecast that is made step by step. */
    default boolean takesOwnLags() {
        return true;
    }

    /** What a method makes of samples at uneven times. */
    enum Uneven {
        REFUSED,
        /** It takes each row by itself, so their distances do not matter. */
        BY_ROWS,
        /** It is exact on an even calendar with any number of gaps. */
        WITH_GAPS
    }

    default Uneven uneven() {
        return Uneven.REFUSED;
    }

    /** See {@link Recipe#isPretrained}. */
    default boolean isPretrained() {
        return false;
    }

    /** See {@link Recipe#isNominal}. */
    default boolean isNominal() {
        return false;
    }

    /** The values that the method can forecast at all. */
    default Bounds domain() {
        return Bounds.NONE;
    }

    /** Refuses a request that no fit of this method could serve. */
    default void check(Request request) {}

    /**
     * Throws a {@link Failure} when the history does not suit the method. A fit that is not in closed form does its
     * searching inside {@link History#search}, so that the cache can keep it.
     */
    Fit fit(History history);

    /** For a method that judges a model by running it on its own output. */
    default Fit fit(History history, Feedback feedback) {
        return fit(history);
    }
}
