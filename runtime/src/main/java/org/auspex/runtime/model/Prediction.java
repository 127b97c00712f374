package org.auspex.runtime.model;

import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.auspex.runtime.data.Memo;
import org.auspex.runtime.data.problem.Failure;
import org.auspex.runtime.data.problem.Problem;
import org.auspex.runtime.data.problem.Wording;
import org.auspex.runtime.data.series.Series;
import org.auspex.runtime.data.time.Calendar;
import org.auspex.runtime.data.time.Origin;
import org.auspex.runtime.data.time.Period;
import org.auspex.runtime.data.time.Timeline;
import org.auspex.runtime.data.value.Note;
import org.auspex.runtime.distribution.Bounds;
import org.auspex.runtime.forecast.Forecast;

/**
 * A forecast whose times are decided, and that has been checked as far as it can be without a fit.
 *
 * @param notes on how its times were decided
 */
public record Prediction(Model model, Request request, List<Note> notes) {
    public static final int LONGEST_HORIZON = 100_000;

    /** Where a forecast ends, given the index it starts after. */
    @FunctionalInterface
    public interface End {
        long after(long origin);
    }

    /** What a forecast starts after, where the data end with rows that have no value. */
    public enum After {
        LAST_VALUE,
        LAST_ROW
    }

    /**
     * Unless told otherwise, forecasts from the last row of the data, whether or not its value is missing. Empty rows at the
     * end are then taken as the future only if the forecast cannot be made otherwise: they are there to hold the regressors.
     *
     * @param template the request, whose times are replaced
     */
    public static Prediction ahead(Model model, Optional<After> after, End end, Request template) {

        long lastValue = model.lastObserved();
        long lastRow = model.recipe().variables().stream()
                .mapToLong(variable -> variable.times().last())
                .max()
                .orElseThrow();
        Request request;
        try {
            request = after.equals(Optional.of(After.LAST_VALUE)) && lastValue < lastRow
                    ? coveringEmptyRows(model, end, template)
                    : checked(model, lastRow, end, template);
        } catch (Failure fromLastRow) {
            if (after.isPresent() || lastValue >= lastRow) {
                throw fromLastRow;
            }
            request = coveringEmptyRowsUnasked(model, end, template);
        }
        EmptyRows empty = new EmptyRows(model.times().between(lastValue + 1, lastRow));
        List<Note> notes = List.of();
        if (request.times().first() <= lastRow) {
            notes = List.of(empty.covered());
        } else if (lastValue < lastRow && after.isEmpty()) {
            notes = List.of(empty.skipped(end.after(lastValue)));
        }
        return new Prediction(model, request, notes);
    }

    /**
     * Forecasts from within the history, with the regressors as they turned out. A system keeps the estimates from all its data,
     * as economists' dynamic simulations do; any other model is made again from the data before.
     */
    public static Prediction replay(Model model, Period from, End end, Request template) {

        Timeline times = model.times();
        if (model.recipe().solvesFromAnyState() && times.length() == 1) {
            throw Problem.inSpec("a system without data has no history to replay")
                    .hint("it starts from its `state` lines")
                    .about("from")
                    .failure();
        }
        long origin = times.calendar().firstIndexFrom(from) - 1;
        if (origin < times.first() || origin >= model.lastObserved()) {
            throw Problem.inSpec("a replay cannot begin at " + from)
                    .hint("it may begin from "
                            + times.between(times.first() + 1, model.lastObserved())
                                    .span() + "; for the future, leave `from:` out")
                    .about("from")
                    .failure();
        }
        Period last = times.calendar().at(origin);
        if (end.after(origin) <= origin) {
            throw Problem.inSpec("this replay ends before it begins")
                    .about("to")
                    .failure();
        }
        if (model.recipe().solvesFromAnyState()) {
            return new Prediction(
                    model,
                    checked(model, origin, end, template),
                    List.of(
                            Note.of(
                                    "It is solved from the state of " + last
                                            + ", with the estimates from all the data, so its scores flatter it; a `backtest` estimates again.")));
        }
        Model then = model.asOf(Origin.at(last));
        Request continued = template.assuming(template.assumptions()
                .forEarlier(then.recipe().regressors(), model.recipe().regressors()));
        return new Prediction(
                then.undeclared(),
                checked(then, origin, end, continued),
                List.of(Note.of("The model is fitted to the data up to " + last + ".")));
    }

    /** The names of the forecast's variables. An observed series gives way to a state of its name. */
    public List<String> variables() {
        List<String> states = model.recipe().showsStates() ? model.recipe().hiddenStates() : List.of();
        return withStates(model.recipe().variables().stream().map(Series::label).toList(), states);
    }

    public static List<String> withStates(List<String> observed, List<String> states) {
        return Stream.concat(
                        observed.stream().map(name -> states.contains(name) ? "observed_" + name : name),
                        states.stream())
                .toList();
    }

    /** Within some bounds. */
    public Forecast make(Bounds bounds) {
        Fitted fitted = model.fitted();
        boolean shown = model.recipe().showsStates();
        Forecast forecast = drawn(own -> (shown ? fitted.states(own) : fitted.forecast(own)).within(bounds))
                .withNotes(notes)
                .withNotes(extraWeeks(request.times()));
        List<String> states = model.recipe().hiddenStates();
        if (!shown && !states.isEmpty()) {
            forecast = forecast.withStates(states, new Memo<>(() -> drawn(fitted::states)))
                    .withNotes(
                            List.of(Note.of("The hidden states are reached by name, as in `." + states.get(0) + "`.")));
        }
        // A model that is written inside the call has no section of its own to speak in.
        return forecast.madeBy(model.form()).withNotes(model.isDeclared() ? List.of() : model.notes());
    }

    /** The forecast that a process gives for the request, which can be drawn again jointly if the model has errors to go by. */
    public Forecast drawn(Function<Request, Forecast> process) {
        return process.apply(request).jointlyBy(members -> {
            boolean known = model.recipe().variables().stream()
                    .anyMatch(variable -> Failure.attempt(() -> Draws.telling(
                                    model.fitted().residuals(variable).values()))
                            .orElse(false));
            return known
                    ? Optional.of(process.apply(request.drawing(request.draws().jointly(members))))
                    : Optional.empty();
        });
    }

    private static List<Note> extraWeeks(Timeline times) {
        return LongStream.rangeClosed(times.first(), times.last())
                .filter(times.calendar()::hasExtraWeek)
                .limit(1)
                .mapToObj(index -> Note.warn("The period " + times.calendar().at(index)
                        + " takes its year's 53rd week, so a sum will be larger"
                        + " than its season suggests, unless the model has `working_days()` among its regressors."))
                .toList();
    }

    /** Whatever mends a failure here may also let the forecast start after the empty rows, so the advice says how to keep them. */
    private static Request coveringEmptyRowsUnasked(Model model, End end, Request template) {
        try {
            return coveringEmptyRows(model, end, template);
        } catch (Failure failure) {
            Problem problem = failure.problem();
            throw problem.cause() == Problem.Cause.NO_FUTURE
                    ? problem.hint(problem.hint() + ", with `after: last_value` to start at "
                                    + model.times().calendar().at(model.lastObserved() + 1))
                            .failure()
                    : failure;
        }
    }

    private static Request coveringEmptyRows(Model model, End end, Request template) {
        return checked(model, model.lastObserved(), end, template);
    }

    private static Request checked(Model model, long origin, End end, Request template) {
        Calendar calendar = model.times().calendar();
        long last = end.after(origin);
        if (last <= origin) {
            throw Problem.inSpec(calendar.at(last) + " is not in the future: the data run to " + calendar.at(origin))
                    .hint("to forecast the past, add `from:`, or use `backtest`")
                    .about("to")
                    .failure();
        }
        if (last - origin > LONGEST_HORIZON) {
            throw Problem.inSpec("this is " + Wording.count(last - origin, "step") + " ahead; the limit is "
                            + Wording.count(LONGEST_HORIZON, "step"))
                    .about("to")
                    .failure();
        }
        Request request = template.forTimes(model.times().between(origin + 1, last));
        model.recipe().check(request);
        return request;
    }
}
