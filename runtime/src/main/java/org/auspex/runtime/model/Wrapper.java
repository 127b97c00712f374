package org.auspex.runtime.model;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.auspex.runtime.data.series.Series;
import org.auspex.runtime.data.value.Block;
import org.auspex.runtime.data.value.Facts;
import org.auspex.runtime.data.value.Fields;
import org.auspex.runtime.data.value.Note;
import org.auspex.runtime.distribution.Bounds;
import org.auspex.runtime.forecast.Forecast;
import org.auspex.runtime.model.estimate.Estimated;

/** A model that is another one but for what a subclass overrides, here or in its {@link Wrapped} fit. */
public abstract class Wrapper implements Recipe {
    protected final Recipe inner;
    private final Supplier<Fitted> innerFit;

    /** It shares the model's fit. */
    protected Wrapper(Model inner) {
        this.inner = inner.recipe();
        this.innerFit = inner::fitted;
    }

    protected Wrapper(Recipe inner) {
        this.inner = inner;
        this.innerFit = inner::fit;
    }

    protected abstract Fitted wrap(Fitted fitted);

    /** What the inner model is asked. */
    protected Request inward(Request request) {
        return request;
    }

    /** The inner model's own form of a variable, where a wrapper shows it other times. */
    protected final Series inward(Series variable) {
        List<Series> own = variables();
        return inner.variables().get(own.size() == 1 ? 0 : Series.positionIn(own, variable));
    }

    @Override
    public String method() {
        return inner.method();
    }

    @Override
    public List<Series> variables() {
        return inner.variables();
    }

    @Override
    public Regressors regressors() {
        return inner.regressors();
    }

    @Override
    public Bounds domain(Series variable) {
        return inner.domain(inward(variable));
    }

    @Override
    public boolean isNominal() {
        return inner.isNominal();
    }

    @Override
    public void check(Request request) {
        inner.check(inward(request));
    }

    @Override
    public final Set<String> steerable() {
        return inner.steerable();
    }

    @Override
    public final List<String> hiddenStates() {
        return inner.hiddenStates();
    }

    @Override
    public final boolean solvesFromAnyState() {
        return inner.solvesFromAnyState();
    }

    @Override
    public final boolean isPretrained() {
        return inner.isPretrained();
    }

    @Override
    public final Recipe unwrapped() {
        return inner.unwrapped();
    }

    @Override
    public Fitted fit() {
        return wrap(innerFit.get());
    }

    @Override
    public Fitted refit(Fitted earlier, Kept kept) {
        return wrap(inner.refit(earlier instanceof Wrapped before ? before.fitted : earlier, kept));
    }

    /** The inner model's fit, passed on. */
    public class Wrapped implements Fitted {
        public final Fitted fitted;
        private final List<Facts.Fact> remarks;

        /** The remarks join the leading facts of the inner model. */
        public Wrapped(Fitted fitted, Facts remarks) {
            this.fitted = fitted;
            this.remarks = remarks.facts();
        }

        @Override
        public Series fittedValues(Series variable) {
            return fitted.fittedValues(inward(variable));
        }

        @Override
        public Forecast forecast(Request request) {
            return fitted.forecast(inward(request));
        }

        @Override
        public Forecast states(Request request) {
            return fitted.states(inward(request));
        }

        @Override
        public final Optional<Estimated> estimated() {
            return fitted.estimated();
        }

        @Override
        public final Fitted unwrapped() {
            return fitted.unwrapped();
        }

        @Override
        public Fields fields() {
            return fitted.fields();
        }

        /** The fields, for a subclass that has fitted values of its own. */
        protected final Fields.Builder withOwnFit() {
            return Fields.builder()
                    .putAll(fitted.fields())
                    .lazy("fitted", () -> Fitted.byVariable(variables(), this::fittedValues))
                    .lazy("residuals", () -> Fitted.byVariable(variables(), this::residuals));
        }

        @Override
        public List<Block> describe() {
            List<Block> blocks = new ArrayList<>(fitted.describe());
            Facts first = (Facts) blocks.get(0);
            blocks.set(
                    0,
                    new Facts(
                            first.title(),
                            Stream.concat(first.facts().stream(), remarks.stream())
                                    .toList()));
            return blocks;
        }

        @Override
        public List<Note> notes() {
            return fitted.notes();
        }
    }
}
