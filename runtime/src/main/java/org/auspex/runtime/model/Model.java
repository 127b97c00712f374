package org.auspex.runtime.model;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.auspex.runtime.data.Memo;
import org.auspex.runtime.data.problem.Problem;
import org.auspex.runtime.data.series.Series;
import org.auspex.runtime.data.time.Origin;
import org.auspex.runtime.data.time.Timeline;
import org.auspex.runtime.data.value.Block;
import org.auspex.runtime.data.value.Fields;
import org.auspex.runtime.data.value.Note;
import org.auspex.runtime.data.value.Scalar;
import org.auspex.runtime.data.value.Table;
import org.auspex.runtime.data.value.Value;
import org.auspex.runtime.forecast.Forecast;

/** The language's {@code model}: a recipe under a name, fitted when first needed and never twice. */
public final class Model implements Value {
    /** The run that a model belongs to. */
    public interface Host {
        /** Fits a recipe, unless the run only checks the spec; a failure gets the model's place. */
        Fitted fit(Supplier<Fitted> work);

        /** Where the searches of this model's fits are kept between runs. */
        FitCache fits();

        /** The model made again, with everything upstream of it, from the data known at an origin. */
        Model rebuild(Origin origin);
    }

    private final String name;
    private final boolean declared;
    private final Recipe recipe;
    private final Host host;
    private final Memo<Fitted> fitted;

    public Model(Recipe recipe, Host host) {
        this(recipe.method(), false, recipe, host, new Memo<>(() -> host.fit(recipe::fit)));
    }

    private Model(String name, boolean declared, Recipe recipe, Host host, Memo<Fitted> fitted) {
        this.declared = declared;
        this.name = name;
        this.recipe = recipe;
        this.host = host;
        this.fitted = fitted;
    }

    public String name() {
        return name;
    }

    /** Whether a declaration names this model. */
    public boolean isDeclared() {
        return declared;
    }

    /** What was fitted, in a few words. */
    public String form() {
        return ((Scalar) fields().get("form")).exact();
    }

    public Recipe recipe() {
        return recipe;
    }

    public Fitted fitted() {
        return fitted.get();
    }

    /** This model as it would have been at an earlier time. */
    public Model asOf(Origin origin) {
        return host.rebuild(origin).named(name);
    }

    /** This model with what it keeps of itself at an earlier origin. */
    public Model keeping(Model earlier, Kept kept) {
        return new Model(
                name, declared, recipe, host, new Memo<>(() -> host.fit(() -> recipe.refit(earlier.fitted(), kept))));
    }

    /** The position of one of this model's variables, which is the same in the model as of any origin. */
    public int numberOf(Series variable) {
        return Series.positionIn(recipe.variables(), variable);
    }

    /** The times up to which every variable has a row. */
    public Timeline times() {
        return recipe.variables().stream()
                .map(Series::times)
                .reduce(Timeline::overlap)
                .orElseThrow();
    }

    /** The last index at which any variable has a value. */
    public long lastObserved() {
        return recipe.variables().stream()
                .mapToLong(variable -> variable.observedTimes().last())
                .max()
                .orElseThrow();
    }

    /** What must reach the reader when another model uses a forecast of this one. A declared model also speaks for itself. */
    public List<Note> warningsWith(Forecast forecast) {
        return Stream.concat(declared ? Stream.empty() : notes().stream(), forecast.notes().stream())
                .filter(Note::warning)
                .map(note -> note.about(name))
                .toList();
    }

    /** Distinct names for models in a list: a second {@code trend} becomes {@code trend_2}. */
    public static List<String> distinctNames(List<String> names) {
        List<String> distinct = new ArrayList<>();
        for (String name : names) {
            String candidate = name;
            for (int copy = 2; distinct.contains(candidate); copy++) {
                candidate = name + "_" + copy;
            }
            distinct.add(candidate);
        }
        return distinct;
    }

    public static List<Model> namedApart(List<Model> models) {
        List<String> names = distinctNames(models.stream().map(Model::name).toList());
        return IntStream.range(0, models.size())
                .mapToObj(i -> models.get(i).named(names.get(i)))
                .toList();
    }

    /** The series that all of the models forecast; refuses models that share none. */
    public static List<Series> sharedVariables(List<Model> models) {
        List<Series> shared = models.get(0).recipe.variables();
        for (Model model : models) {
            List<Series> own = model.recipe.variables();
            List<Series> kept = shared.stream()
                    .filter(variable -> own.stream().anyMatch(variable::isSameAs))
                    .toList();
            if (kept.isEmpty()) {
                throw Problem.inSpec("`" + models.get(0).name + "` forecasts `"
                                + shared.get(0).label() + "`, but `" + model.name + "` forecasts `"
                                + own.get(0).label() + "`")
                        .hint("they must forecast one series; a transformation written inside the call is undone")
                        .failure();
            }
            shared = kept;
        }
        return shared;
    }

    /** Under a name for tables, which unlike that of a declaration gives it no section of its own. */
    public Model titled(String title) {
        return new Model(title, declared, recipe, host, fitted);
    }

    Model undeclared() {
        return new Model(name, false, recipe, host, fitted);
    }

    /** The same fit as the result of another call, which is made again at each origin and may then give another model. */
    public Model chosenBy(Host other) {
        return new Model(name, declared, recipe, other, fitted);
    }

    @Override
    public Optional<Table> rows() {
        return fitted().rows();
    }

    @Override
    public Model named(String other) {
        return new Model(other, true, recipe, host, fitted);
    }

    @Override
    public Fields fields() {
        return fitted().fields();
    }

    @Override
    public List<Block> describe() {
        return fitted().describe();
    }

    @Override
    public List<Note> notes() {
        return fitted().notes();
    }
}
