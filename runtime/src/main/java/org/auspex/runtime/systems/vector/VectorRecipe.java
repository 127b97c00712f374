package org.auspex.runtime.systems.vector;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.BiFunction;
import java.util.stream.Collectors;
import org.auspex.runtime.data.Numbers;
import org.auspex.runtime.data.series.Formula;
import org.auspex.runtime.data.series.Series;
import org.auspex.runtime.data.value.Block;
import org.auspex.runtime.data.value.Facts;
import org.auspex.runtime.data.value.Fields;
import org.auspex.runtime.data.value.Note;
import org.auspex.runtime.forecast.Forecast;
import org.auspex.runtime.inference.ErrorModel;
import org.auspex.runtime.model.Adjustment;
import org.auspex.runtime.model.Assumptions;
import org.auspex.runtime.model.Fitted;
import org.auspex.runtime.model.Kept;
import org.auspex.runtime.model.Regressors;
import org.auspex.runtime.model.Request;
import org.auspex.runtime.model.estimate.Estimated;
import org.auspex.runtime.systems.equations.SystemText;
import org.auspex.runtime.systems.observed.FittedSystem;
import org.auspex.runtime.systems.observed.SystemRecipe;
import org.auspex.runtime.systems.observed.WrittenEquations;
import org.auspex.runtime.systems.stability.Stability;

/** A {@link VectorForm} under the model contract. Its system does the work; a value assumed for one of its series is a condition. */
public final class VectorRecipe implements WrittenEquations {
    private final String method;
    private final VectorForm form;
    private final BiFunction<VectorForm, Kept, VectorForm> keeping;
    private final ErrorModel errors;
    private final SystemRecipe system;

    /** {@code keeping} gives the form for these data with the order and the rank of an earlier one. */
    public VectorRecipe(
            String method, VectorForm form, BiFunction<VectorForm, Kept, VectorForm> keeping, ErrorModel errors) {
        this.keeping = keeping;
        this.errors = errors;
        this.method = method;
        this.form = form;
        this.system = new SystemRecipe(form.system(errors));
    }

    @Override
    public String method() {
        return method;
    }

    @Override
    public List<Series> variables() {
        return system.variables();
    }

    @Override
    public Regressors regressors() {
        return system.regressors();
    }

    @Override
    public void check(Request request) {
        system.check(request);
    }

    @Override
    public Set<String> steerable() {
        return system.steerable();
    }

    @Override
    public Formula rightSideFor(Series variable) {
        return system.rightSideFor(variable);
    }

    @Override
    public SystemText text() {
        return system.text();
    }

    @Override
    public void requireTangent(String argument) {
        system.requireTangent(argument);
    }

    @Override
    public void requireAutonomous(String argument) {
        system.requireAutonomous(argument);
    }

    @Override
    public void requireSteady(String argument) {
        system.requireSteady(argument);
    }

    @Override
    public Stability stabilityOf(Fitted fitted) {
        return system.stabilityOf(((VectorFit) fitted).fitted);
    }

    public Responses responsesOf(Fitted fitted) {
        return ((VectorFit) fitted).responses;
    }

    @Override
    public Fitted fit() {
        return new VectorFit(system.fit());
    }

    @Override
    public Fitted refit(Fitted earlier, Kept kept) {
        if (!(earlier instanceof VectorFit before)) {
            return fit();
        }
        VectorRecipe same = new VectorRecipe(method, keeping.apply(before.responses.form(), kept), keeping, errors);
        return same.new VectorFit(same.system.refit(before.fitted, kept));
    }

    private static Note withOwnRemedy(Note note) {
        return note.advising(
                note.warning()
                        ? "A higher `order:` models that, and `errors: hac` mends the standard errors alone."
                        : "with a higher `order:` it would.");
    }

    private final class VectorFit implements Fitted {
        private final FittedSystem fitted;
        private final Responses responses;

        VectorFit(FittedSystem fitted) {
            this.fitted = fitted;
            this.responses = new Responses(form, fitted);
        }

        @Override
        public Series fittedValues(Series variable) {
            return fitted.fittedValues(variable);
        }

        @Override
        public Forecast forecast(Request request) {
            Assumptions all = request.assumptions();
            Map<String, Adjustment> paths = new TreeMap<>();
            Map<String, Adjustment> rest = new TreeMap<>();
            all.steering().forEach((name, assumed) -> {
                if (form.data().names().contains(name)) {
                    assumed.only(false).ifPresent(path -> paths.put(name, path));
                    assumed.only(true).ifPresent(addition -> rest.put(name, addition));
                } else {
                    rest.put(name, assumed);
                }
            });
            return fitted.forecast(request.assuming(all.steered(rest)), paths);
        }

        @Override
        public Optional<Estimated> estimated() {
            return fitted.estimated();
        }

        @Override
        public Fields fields() {
            return Fields.builder()
                    .putAll(fitted.fields())
                    .put("form", form.title())
                    .put("order", form.order())
                    .put("largest_root", responses.largestRoot())
                    .putAll(form.fields())
                    .build();
        }

        @Override
        public List<Block> describe() {
            List<Block> blocks = new ArrayList<>(fitted.describe());
            blocks.set(
                    0,
                    Facts.titled("")
                            .with("Model", form.title())
                            .with(
                                    "Of",
                                    form.data().sides().stream()
                                            .map(Series::label)
                                            .collect(Collectors.joining(", ")))
                            .with("Fitted to", form.data().times().span())
                            .with("Largest root", responses.largestRoot()));
            blocks.addAll(form.blocks());
            return blocks;
        }

        @Override
        public List<Note> notes() {
            List<Note> notes = new ArrayList<>(form.notes());
            // The system's advice on autocorrelation names an option that this model lacks.
            fitted.notes()
                    .forEach(note -> notes.add(
                            note.subject() == Note.Subject.AUTOCORRELATED_ERRORS ? withOwnRemedy(note) : note));
            if (responses.largestRoot() > 1 + 1e-6) {
                notes.add(Note.warn("A root has modulus " + Numbers.brief(responses.largestRoot())
                        + ", so forecasts and responses grow without limit. Model the changes, or use `vecm`."));
            }
            return notes;
        }
    }
}
