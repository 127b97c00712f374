package org.auspex.runtime.model;

import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.auspex.runtime.data.series.Series;
import org.auspex.runtime.distribution.Bounds;

/**
 * The model contract, first half: a method with its options and its data, not yet fitted. Making one is cheap, so that
 * mistakes are found before anything is fitted.
 */
public interface Recipe {
    /** The library's name for the method, which also names a model that has no declaration of its own. */
    String method();

    /** The history of each series that the model forecasts; never empty. */
    List<Series> variables();

    Regressors regressors();

    /** The values that a forecast of a variable can take at all. */
    default Bounds domain(Series variable) {
        return Bounds.NONE;
    }

    /** Whether the values that it forecasts are the codes of states that have no order. */
    default boolean isNominal() {
        return false;
    }

    /** Refuses a request that no fit could serve, such as one for which a regressor has no values. */
    void check(Request request);

    /** The names of its variables and params that {@code assume:} may fix or add to. */
    default Set<String> steerable() {
        return Set.of();
    }

    /** The names of the states that no data show; see {@link Fitted#states}. */
    default List<String> hiddenStates() {
        return List.of();
    }

    /** Whether {@code predict} shows those as variables, as it does for a bare system. Otherwise it keeps them by name. */
    default boolean showsStates() {
        return false;
    }

    /** Whether it is solved forward from any past state, as a system is, so that a replay needs no new fit. */
    default boolean solvesFromAnyState() {
        return false;
    }

    /** Whether a pretrained network takes part. That sees its regressors' whole future, and may have been trained on the very data. */
    default boolean isPretrained() {
        return false;
    }

    /** The same model with its results at another spacing, if no data and no lag tie it to a calendar. */
    default Optional<Recipe> every(double spacing) {
        return Optional.empty();
    }

    /** What is left without any {@link Wrapper}, for the verbs that belong to one family of models. */
    default Recipe unwrapped() {
        return this;
    }

    Fitted fit();

    /** Carries a fit of this same model to earlier data on to these. One of another kind, which the data may have chosen, is of no use. */
    Fitted refit(Fitted earlier, Kept kept);
}
