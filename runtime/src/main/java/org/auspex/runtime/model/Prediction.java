package org.auspex.runtime.model;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.LongStream;
import org.auspex.runtime.data.problem.Failure;
import org.auspex.runtime.data.problem.Problem;
import org.auspex.runtime.data.problem.Wording;
import org.auspex.runtime.data.series.Series;
import org.auspex.runtime.data.time.Calendar;
import org.auspex.runtime.data.time.Origin;
import org.auspex.runtime.data.time.Timeline;
import org.auspex.runtime.data.value.Note;
import org.auspex.runtime.data.value.Value;
import org.auspex.runtime.model.forecast.ErrorPattern;
import org.auspex.runtime.model.forecast.Forecast;

/** Decides which times a forecast covers, checks that it can be made, and makes it. */
public final class Prediction {
    public static final int LONGEST_HORIZON = 100_000;

    private Prediction() {}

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
    public static Forecast make(Model model, Optional<After> after, End end, Request template) {
        template.assumptions().requireUsedBy(List.of(model));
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
        Forecast forecast = model.fitted()
                .forecast(request)
                .withNotes(notes)
                .withNotes(extraWeeks(request.times()))
                .erring(variable -> patternOf(model, variable, template.assumptions()));
        // A model that is written inside the call has no section of its own to speak in.
        return forecast.madeBy(model.form()).withNotes(model.isDeclared() ? List.of() : model.notes());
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

    private static ErrorPattern patternOf(Model model, Series variable, Assumptions assumptions) {
        if (assumptions.forecastAnyOf(model.recipe().regressors())) {
            throw Problem.inSpec(
                            "these forecasts assume a model for a regressor, and their past errors do not show how far"
                                    + " the keys share its errors")
                    .hint("sum `.mean`, or forecast the summed series itself")
                    .failure();
        }
        return Failure.attempt(() -> ErrorPattern.of(model.fitted().residuals(variable)))
                .orElseGet(() -> new ErrorPattern(variable.times(), List.of()));
    }

    /** Whatever mends a failure here may also let the forecast start after the empty rows, so the advice says how to keep them. */
    private static Request coveringEmptyRowsUnasked(Model model, End end, Request template) {
        try {
            return coveringEmptyRows(model, end, template);
        } catch (Failure failure) {
            Problem problem = failure.problem();
            throw problem.hint().contains("assume:")
                    ? problem.hint(problem.hint() + ", with `after: last_value` to start at "
                                    + model.times().calendar().at(model.lastObserved() + 1))
                            .failure()
                    : failure;
        }
    }

    /** A model that is assumed for a regressor forecasts those rows too, so it must not have seen them. */
    private static Request coveringEmptyRows(Model model, End end, Request template) {
        long origin = model.lastObserved();
        Assumptions assumptions = template.assumptions();
        for (Map.Entry<String, Value> assumed : template.assumptions().byName().entrySet()) {
            if (assumed.getValue() instanceof Model standIn && standIn.lastObserved() > origin) {
                assumptions = assumptions.with(
                        assumed.getKey(),
                        standIn.asOf(Origin.at(model.times().calendar().at(origin))));
            }
        }
        return checked(
                model,
                origin,
                end,
                new Request(
                        template.times(),
                        template.scheme(),
                        assumptions,
                        template.seed(),
                        template.workers(),
                        template.mediansOnly()));
    }

    private static Request checked(Model model, long origin, End end, Request template) {
        Calendar calendar = model.times().calendar();
        long last = end.after(origin);
        if (last <= origin) {
            throw Problem.inSpec(calendar.at(last) + " is not in the future: the data run to " + calendar.at(origin))
                    .hint("to forecast the past, cut the data with `read(..., to:)` or use `backtest`")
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
