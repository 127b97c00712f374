package org.auspex.runtime.library.table;

import java.nio.file.Path;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import org.auspex.runtime.data.binary.Decoder;
import org.auspex.runtime.data.panel.Answers;
import org.auspex.runtime.data.problem.Place;
import org.auspex.runtime.data.problem.Problem;
import org.auspex.runtime.data.series.Series;
import org.auspex.runtime.data.table.FileColumn;
import org.auspex.runtime.data.table.Frame;
import org.auspex.runtime.data.table.Key;
import org.auspex.runtime.data.time.Origin;
import org.auspex.runtime.data.value.Value;
import org.auspex.runtime.decision.Trials;
import org.auspex.runtime.forecast.Outline;
import org.auspex.runtime.model.Model;
import org.auspex.runtime.model.Recipe;
import org.auspex.runtime.numerics.Seed;
import org.auspex.runtime.numerics.Workers;
import org.jspecify.annotations.Nullable;

/** What the executor offers a running function. */
public interface Environment {
    /** The random stream of this declaration, key and origin; the function must be {@link Builtin.Trait#RANDOM}. */
    Seed seed();

    /** The same stream as it is for all keys. */
    Seed panelSeed();

    Workers workers();

    /** Where the call stands in the spec. */
    @Nullable
    Place place();

    /** The folder of the spec that was run. */
    Path folder();

    /** The value of something that the command line has set. */
    String setting(String name);

    /** For a function that reads a file: its rows for the current key and origin. */
    Frame frame();

    /** The current key, cut down to the call's own key columns. */
    Key key();

    /** Where the data are cut; empty outside backtests and replays. */
    Optional<Origin> origin();

    /** Whether an argument differs from key to key. */
    boolean hasKeys(String argument);

    /** For a gather: its results. */
    Answers answers();

    /** For a gather: its result for the current key. If no member of that group is left, the key is dropped. */
    Decoder gathered();

    /** Makes the result of a model function, which can be rebuilt at any origin. */
    default Model model(Recipe recipe) {
        return new Model(recipe, host());
    }

    Model.Host host();

    /** One of the arguments that are computed {@link Builtin#onDemand}. */
    Value argument(String name);

    /** The same on all the data, whatever the origin. */
    Value uncut(String name);

    /** Whether the current key is one of an argument's, and has rows by the origin. */
    boolean hasRows(String argument);

    /** What to throw for a key that has not begun. A sum at an origin goes on without it; anywhere else it has the problem. */
    RuntimeException notBegun(Problem problem);

    /** Tells this call from all that compute something else. */
    String identity();

    /** The same for an argument, whatever names it has been given. */
    String identity(String argument);

    /** An argument computed again from the data known at an origin. */
    Value argumentAt(String name, Origin origin);

    /** For the series in or behind an argument, the columns of files that each is made from. */
    Function<Series, Set<FileColumn>> lineage(String argument);

    /** Whether the data decide which models an argument holds. */
    boolean choosesModels(String argument);

    /** For a call that {@link Builtin.Trait#TRIES}. */
    Trials trials();
    /** Empty outside a decision's trials. */
    Optional<Trials.Purpose> purpose();
    /** A param's value in this trial. */
    double choice(String name);
    /** Lets go of what was computed at the origins that nothing has used since the last call. */
    void releaseIdleOrigins();

    /** Call before heavy work other than fitting a model: {@code auspex check} stops there. */
    void beginHeavyWork();

    /** The same before a forecast is made, so that a check can go on with its outline. */
    void beginForecast(Outline outline);
}
