package org.auspex.runtime.models;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import org.auspex.runtime.data.series.Series;
import org.auspex.runtime.data.value.Block;
import org.auspex.runtime.data.value.Facts;
import org.auspex.runtime.data.value.Fields;
import org.auspex.runtime.data.value.Note;
import org.auspex.runtime.models.forecast.Forecast;

/** A model that is another model with something changed. Whatever a subclass leaves alone is the inner model's. */
public abstract class Wrapper implements Recipe {
    private final Model inner;

    protected Wrapper(Model inner) {
        this.inner = inner;
    }

    protected final Model inner() {
        return inner;
    }

    @Override
    public final List<Series> variables() {
        return inner.recipe().variables();
    }

    @Override
    public final Set<String> regressorNames() {
        return inner.recipe().regressorNames();
    }

    @Override
    public void check(Request request) {
        inner.recipe().check(request);
    }

    /** The fitted inner model with other forecasts, and one more fact that says how they differ. */
    protected final Fitted forecastingBy(Function<Request, Forecast> forecaster, String label, String fact) {
        Fitted fitted = inner.fitted();
        return new Fitted() {
            @Override
            public Series fittedValues(Series variable) {
                return fitted.fittedValues(variable);
            }

            @Override
            public Forecast forecast(Request request) {
                return forecaster.apply(request);
            }

            @Override
            public Fields fields() {
                return fitted.fields();
            }

            @Override
            public List<Block> describe() {
                List<Block> blocks = new ArrayList<>(fitted.describe());
                blocks.set(0, ((Facts) blocks.get(0)).with(label, fact));
                return blocks;
            }

            @Override
            public List<Note> notes() {
                return fitted.notes();
            }
        };
    }
}
