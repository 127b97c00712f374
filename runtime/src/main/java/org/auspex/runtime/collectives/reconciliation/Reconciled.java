package org.auspex.runtime.collectives.reconciliation;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.auspex.runtime.data.Memo;
import org.auspex.runtime.data.binary.Decoder;
import org.auspex.runtime.data.panel.Answers;
import org.auspex.runtime.data.problem.Problem;
import org.auspex.runtime.data.series.Series;
import org.auspex.runtime.data.series.TimeBytes;
import org.auspex.runtime.data.table.Key;
import org.auspex.runtime.data.time.Origin;
import org.auspex.runtime.data.value.Block;
import org.auspex.runtime.data.value.Facts;
import org.auspex.runtime.data.value.Fields;
import org.auspex.runtime.data.value.Note;
import org.auspex.runtime.data.value.Scalar;
import org.auspex.runtime.methods.univariate.Charts;
import org.auspex.runtime.model.Ability;
import org.auspex.runtime.model.Fitted;
import org.auspex.runtime.model.Model;
import org.auspex.runtime.model.Recipe;
import org.auspex.runtime.model.Regressors;
import org.auspex.runtime.model.Request;
import org.auspex.runtime.model.forecast.Bounds;
import org.auspex.runtime.model.forecast.Copula;
import org.auspex.runtime.model.forecast.ErrorPattern;
import org.auspex.runtime.model.forecast.Forecast;
import org.auspex.runtime.model.forecast.Marginal;
import org.auspex.runtime.model.forecast.SeriesForecast;

/**
 * A model of one key of a hierarchy, whose forecasts add up with the other keys'. They are normal, since only then do whole
 * distributions add up; paths move through time as the base model's do.
 */
public record Reconciled(Model base, Reconciliation reconciliation, Position position) implements Recipe {
    /**
     * Where the model stands in a run.
     *
     * @param answers those of its {@link Reconciliation}
     */
    public record Position(Answers answers, Key key, Optional<Origin> origin) {}

    public Reconciled {
        if (base.recipe().variables().size() > 1) {
            throw Problem.inSpec(
                            "`reconciled` needs a model of one series, but `" + base.name() + "` forecasts several")
                    .about("model")
                    .failure();
        }
        if (position.origin.isEmpty()) {
            position.answers.foresee(() -> position.answers.find(
                    new Inquiry(Inquiry.Wanted.RESIDUALS, Optional.empty(), Optional.empty()).topic(), position.key));
        }
    }

    @Override
    public String method() {
        return "reconciled";
    }

    @Override
    public List<Series> variables() {
        return base.recipe().variables();
    }

    @Override
    public Regressors regressors() {
        return base.recipe().regressors();
    }

    @Override
    public Bounds domain(Series variable) {
        return reconciliation.nonnegative() ? new Bounds(0, Double.POSITIVE_INFINITY) : Bounds.NONE;
    }

    @Override
    public void check(Request request) {
        Inquiry inquiry =
                new Inquiry(Inquiry.Wanted.FORECASTS, Optional.empty(), Optional.of(Inquiry.Future.of(request)));
        base.recipe().check(request);
        position.answers.foresee(() -> ask(inquiry));
    }

    private Decoder ask(Inquiry inquiry) {
        return position.answers
                .find(inquiry.topic(), position.key)
                .orElseThrow(() -> Problem.inData("this key was not part of the hierarchy then")
                        .failure());
    }

    @Override
    public Fitted fit() {
        return new Coherent(this, base.fitted(), Optional.empty());
    }

    @Override
    public Fitted update(Fitted earlier) {
        return earlier.ability(Choices.class)
                .<Fitted>map(chosen -> new Coherent(this, base.recipe().update(chosen.base), chosen.origin))
                .orElseGet(this::fit);
    }

    /** What {@link #update} keeps: this key's own fit, and the origin at which the other keys find theirs. */
    private record Choices(Fitted base, Optional<Origin> origin) implements Ability.ApartFromForecasts {}

    private record Coherent(Reconciled recipe, Fitted base, Optional<Origin> structure) implements Fitted {
        private record Past(double shrinkage, Series fitted) {}

        private Series variable() {
            return recipe.variables().get(0);
        }

        private Past past() {
            Decoder in = recipe.ask(new Inquiry(Inquiry.Wanted.RESIDUALS, structure, Optional.empty()));
            return new Past(in.number(), Series.of("", TimeBytes.read(in), in.numbers()));
        }

        @Override
        public List<Ability> abilities() {
            return List.of(new Choices(base, recipe.position.origin));
        }

        @Override
        public Series fittedValues(Series variable) {
            return Series.of(
                    "fitted " + variable.label(),
                    variable.times(),
                    past().fitted.over(variable.times()));
        }

        @Override
        public Forecast forecast(Request request) {
            Optional<Inquiry.Future> future = Optional.of(Inquiry.Future.of(request));
            Moments moments = Moments.read(recipe.ask(new Inquiry(Inquiry.Wanted.FORECASTS, structure, future)));
            List<Marginal> marginals = IntStream.range(0, request.times().length())
                    .mapToObj(lead -> recipe.reconciliation.nonnegative()
                            ? CensoredNormal.of(moments.means()[lead], moments.sds()[lead])
                            : Marginal.normal(moments.means()[lead], moments.sds()[lead]))
                    .toList();
            Memo<double[][]> paths = new Memo<>(
                    () -> Copula.paths(base.forecast(request).single().paths().get(), marginals));
            return Forecast.of(
                            List.of(new SeriesForecast(
                                    variable(), request.times(), moments.controls(), marginals, paths)),
                            Stream.concat(moments.notes().stream(), warningOf(moments).stream())
                                    .toList())
                    .erring(unused ->
                            ErrorPattern.read(recipe.ask(new Inquiry(Inquiry.Wanted.PATTERNS, structure, future))));
        }

        private Optional<Note> warningOf(Moments moments) {
            boolean newlyNegative = Arrays.stream(moments.means()).anyMatch(mean -> mean < -1e-9)
                    && Arrays.stream(variable().present()).allMatch(value -> value >= 0);
            return Optional.of(
                            Note.warn("The mean falls below zero, which the history never did; `nonnegative: true` in"
                                    + " `reconciled` prevents that."))
                    .filter(unused -> newlyNegative);
        }

        private String form() {
            return ((Scalar) base.fields().get("form")).exact() + ", reconciled "
                    + recipe.reconciliation.method().title();
        }

        private boolean shrinks() {
            return recipe.reconciliation.method() == ReconciliationMethod.MINT;
        }

        @Override
        public Fields fields() {
            Fields.Builder fields = Fields.builder()
                    .put("form", form())
                    .lazy("fitted", () -> fittedValues(variable()))
                    .lazy("residuals", () -> residuals(variable()));
            return (shrinks() ? fields.lazy("shrinkage", () -> Scalar.of(past().shrinkage)) : fields).build();
        }

        @Override
        public List<Block> describe() {
            Facts facts =
                    Facts.titled("").with("Model", form()).with("Of", variable().label());
            List<Block> blocks = new ArrayList<>(
                    List.of(shrinks() ? facts.with("Shrinkage of the correlations", past().shrinkage) : facts));
            blocks.add(Charts.fitted(variable(), fittedValues(variable())));
            blocks.add(Charts.residuals(residuals(variable())));
            return blocks;
        }

        @Override
        public List<Note> notes() {
            return base.notes();
        }
    }
}
