package org.auspex.runtime.model;

import java.util.List;
import org.auspex.runtime.data.series.Series;
import org.auspex.runtime.model.forecast.Bounds;

/**
 * The model contract, first half: a method with its options and its data, not yet fitted. Making one is cheap, so that
 * mistakes are found before anything is fitted.
 */
public interface Recipe extends Ability.Holder {
    /** The library's name for the method, which also names a model that has no declaration of its own. */
    String method();

    /** The history of each series that the model forecasts; never empty. */
    List<Series> variables();

    Regressors regressors();

    /** The values that a forecast of a variable can take at all. */
    default Bounds domain(Series variable) {
        return Bounds.NONE;
    }

    /** Refuses a request that no fit could serve, such as one for which a regressor has no values. */
    void check(Request request);

    /** Whether the fit will have an ability, so that a spec which needs it is refused before anything is fitted. */
    default boolean promises(Class<? extends Ability> kind) {
        return false;
    }

    Fitted fit();

    /** Fits with the structure that an earlier fit of the same model chose; a recipe that chooses nothing just fits. */
    default Fitted update(Fitted earlier) {
        return fit();
    }
}
