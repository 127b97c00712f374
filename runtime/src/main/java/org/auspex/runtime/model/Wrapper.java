package org.auspex.runtime.model;

import java.util.ArrayList;
import java.util.List;
import org.auspex.runtime.data.series.Series;
import org.auspex.runtime.data.value.Block;
import org.auspex.runtime.data.value.Facts;
import org.auspex.runtime.data.value.Fields;
import org.auspex.runtime.data.value.Note;
import org.auspex.runtime.model.forecast.Bounds;
import org.auspex.runtime.model.forecast.Forecast;

/**
 * A model that is another model with other forecasts. Whatever a subclass leaves alone is the inner model's, except for
 * the abilities that would get round those forecasts.
 */
public abstract class Wrapper implements Recipe {
    private final Model inner;

    protected Wrapper(Model inner) {
        this.inner = inner;
    }

    public final Model inner() {
        return inner;
    }

    /** The forecast, given the fitted inner model. */
    protected abstract Forecast forecast(Fitted fitted, Request request);

    /** Adds to the inner model's leading facts how the forecasts differ. */
    protected abstract Facts annotate(Facts facts);

    @Override
    public final List<Series> variables() {
        return inner.recipe().variables();
    }

    @Override
    public final Regressors regressors() {
        return inner.recipe().regressors();
    }

    @Override
    public Bounds domain(Series variable) {
        return inner.recipe().domain(variable);
    }

    @Override
    public void check(Request request) {
        inner.recipe().check(request);
    }

    @Override
    public final List<Ability> abilities() {
        return passedOn(inner.recipe());
    }

    private static List<Ability> passedOn(Ability.Holder holder) {
        return holder.abilities().stream()
                .filter(Ability.ApartFromForecasts.class::isInstance)
                .toList();
    }

    @Override
    public final Fitted fit() {
        return new Wrapped(this, inner.fitted());
    }

    @Override
    public final Fitted update(Fitted earlier) {
        return new Wrapped(this, inner.recipe().update(earlier));
    }

    private record Wrapped(Wrapper recipe, Fitted fitted) implements Fitted {
        @Override
        public Series fittedValues(Series variable) {
            return fitted.fittedValues(variable);
        }

        @Override
        public Forecast forecast(Request request) {
            return recipe.forecast(fitted, request);
        }

        @Override
        public List<Ability> abilities() {
            return passedOn(fitted);
        }

        @Override
        public Fields fields() {
            return fitted.fields();
        }

        @Override
        public List<Block> describe() {
            List<Block> blocks = new ArrayList<>(fitted.describe());
            blocks.set(0, recipe.annotate((Facts) blocks.get(0)));
            return blocks;
        }

        @Override
        public List<Note> notes() {
            return fitted.notes();
        }
    }
}
