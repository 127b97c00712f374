package org.auspex.runtime.model.input;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.auspex.runtime.data.Memo;
import org.auspex.runtime.data.problem.Failure;
import org.auspex.runtime.data.problem.Problem;
import org.auspex.runtime.data.problem.Wording;
import org.auspex.runtime.data.series.CalendarTerm;
import org.auspex.runtime.data.series.Formula;
import org.auspex.runtime.data.series.Series;
import org.auspex.runtime.data.series.Symbol;
import org.auspex.runtime.data.time.Origin;
import org.auspex.runtime.data.time.Period;
import org.auspex.runtime.data.time.Timeline;
import org.auspex.runtime.data.value.ListValue;
import org.auspex.runtime.data.value.Note;
import org.auspex.runtime.data.value.NumberValue;
import org.auspex.runtime.data.value.Value;
import org.auspex.runtime.forecast.Forecast;
import org.auspex.runtime.forecast.SeriesForecast;
import org.auspex.runtime.model.Adjustment;
import org.auspex.runtime.model.Assumptions;
import org.auspex.runtime.model.Model;
import org.auspex.runtime.model.Request;
import org.auspex.runtime.numerics.Interpolation;

/**
 * The values that a forecast reads and does not compute: the past of every slot, and the future of the regressors. It
 * is checked when it is made; models that stand in for regressors are fitted only when their values are read.
 */
public final class Scenario {
    /** The member number of the path with no noise and no perturbation. */
    public static final int CONTROL = -1;

    /** Marks the problem of a regressor without future values, for which a backtest has other advice. */
    public static final String UNCOVERED = "uncovered regressor";

    private record StandIn(SeriesForecast seriesForecast, List<Note> warnings) {}

    private final Inputs inputs;
    private final Request request;
    private final long start;
    private final boolean holdsFirst;
    private final List<double[]> bridged = new ArrayList<>();
    private final List<Optional<Value>> assumed = new ArrayList<>();
    private final Map<Integer, Memo<StandIn>> forecasts = new HashMap<>();
    private final Set<Integer> forecastsRead = new TreeSet<>();
    private final Set<Note> notes = new LinkedHashSet<>();
    private int certainSteps;

    /**
     * Checks that every formula can be evaluated from {@code start + 1} to the end of the request.
     *
     * @param start the last index at which the model's own variables come from the data
     * @param fromStart whether formulas are also read at {@code start}, as those of differential equations are
     */
    public Scenario(Inputs inputs, List<Formula> bound, long start, boolean fromStart, Request request) {
        this(inputs, bound, start, fromStart ? bound : List.of(), false, request);
    }

    /** The same, where with {@code holdsFirst} every series is at its first value before it begins. */
    public Scenario(
            Inputs inputs,
            List<Formula> bound,
            long start,
            List<Formula> atStart,
            boolean holdsFirst,
            Request request) {
        this.holdsFirst = holdsFirst;
        this.inputs = inputs;
        this.request = request;
        this.start = start;
        this.certainSteps = steps();
        for (int slot = 0; slot < inputs.size(); slot++) {
            bridged.add(Interpolation.linear(inputs.series(slot).values()));
            assumed.add(futureOf(slot));
            if (assumed.get(slot).isPresent()) {
                accept(slot, assumed.get(slot).get());
            }
        }
        Set<Inputs.Use> early = atStart.stream()
                .flatMap(formula -> Inputs.uses(formula).stream())
                .collect(Collectors.toSet());
        bound.stream()
                .flatMap(formula -> Inputs.uses(formula).stream())
                .distinct()
                .forEach(use -> require(use, early.contains(use)));
        notes.addAll(CalendarTerm.warningsIn(bound, request.times()));
    }

    /** A formula or an adjustment becomes a series. */
    private Optional<Value> futureOf(int slot) {
        Series regressor = inputs.series(slot);
        Timeline times = request.times();
        return inputs.assumed(slot).map(future -> {
            if (future instanceof Adjustment change) {
                return Futures.changed(regressor, change, inputs.series(0), times);
            }
            return future instanceof Symbol
                    ? Series.of(regressor.label(), times, Futures.of(future, inputs.series(0), times))
                    : future;
        });
    }

    private void accept(int slot, Value future) {
        Series regressor = inputs.series(slot);
        if (future instanceof Model given) {
            Series whole = standIn(given, regressor);
            whole.alignedTo(regressor);
            Timeline times = whole.calendar().alignsWith(regressor.calendar())
                    ? request.times()
                    : request.times().on(whole.calendar());
            // It forecasts the later rows too, so it must not have seen them.
            boolean late = given.lastObserved() >= times.first();
            Model model = late ? given.asOf(Origin.at(times.calendar().at(times.first() - 1))) : given;
            Series variable = model.recipe().variables().get(given.numberOf(whole));
            Assumptions plain = request.assumptions().with(Assumptions.StandIns.HIDDEN);
            Request own = new Request(
                    times,
                    Optional.empty(),
                    late
                            ? plain.forEarlier(
                                    model.recipe().regressors(), given.recipe().regressors())
                            : plain,
                    request.draws().ofRegressor(seed -> request.assumptions().streamOf(given, seed), variable),
                    request.workers(),
                    false);
            checkStandIn(model, own);
            forecasts.put(slot, new Memo<>(() -> {
                Forecast forecast = model.fitted().forecast(own);
                return new StandIn(forecast.forecastOf(variable), model.warningsWith(forecast));
            }));
        } else if (future instanceof ListValue list && !list.items().stream().allMatch(NumberValue.class::isInstance)) {
            throw Problem.inSpec("the list assumed for `" + regressor.label() + "` must hold numbers")
                    .about("assume")
                    .failure();
        }
    }

    private static void checkStandIn(Model model, Request own) {
        try {
            model.recipe().check(own);
        } catch (Failure failure) {
            Problem problem = failure.problem().during("in the assumed model `" + model.name() + "`");
            throw (problem.argument().equals(UNCOVERED)
                            ? problem.about("assume")
                                    .hint(
                                            "an assumed model reads the data, `known:` series and assumed values, but no other assumed model")
                            : problem)
                    .failure();
        }
    }

    private static Series standIn(Model model, Series regressor) {
        List<Series> variables = model.recipe().variables();
        return variables.stream()
                .filter(variable -> variables.size() == 1
                        || variable.on(regressor.calendar()).isSameAs(regressor))
                .findFirst()
                .orElseThrow(
                        () -> Problem.inSpec("`" + model.name() + "` does not forecast `" + regressor.label() + "`")
                                .about("assume")
                                .failure());
    }

    private void require(Inputs.Use use, boolean fromStart) {
        Series series = inputs.series(use.slot());
        for (long at = fromStart ? start : start + 1; at <= request.times().last(); at++) {
            long index = at - use.lag();
            boolean simulated = inputs.isOwn(use.slot()) ? index > start : isDrawn(use.slot()) && isAhead(index);
            if (simulated) {
                if (!inputs.isOwn(use.slot())) {
                    forecastsRead.add(use.slot());
                }
                certainSteps = Math.min(certainSteps, (int) (at - start - 1));
                return;
            }
            if (Double.isNaN(value(use.slot(), index, CONTROL))) {
                throw uncovered(use.slot(), index);
            }
            if (!isAhead(index) && Double.isNaN(series.atIndex(index)) && !(holdsFirst && inputs.isOwn(use.slot()))) {
                notes.add(
                        Note.warn(
                                "The model needs values of " + series.label()
                                        + " that are missing; they were interpolated, or the nearest was held. Supply them in the file, or under `assume:`."));
            }
        }
    }

    private Failure uncovered(int slot, long index) {
        String name = inputs.series(slot).label();
        Period time = request.times().calendar().at(index);
        if (!isAhead(index)) {
            return Problem.inData("the forecast needs `" + name + "` at " + time + ", and the data have no value there")
                    .failure();
        }
        if (assumed.get(slot).isPresent()) {
            return Problem.inSpec("what is assumed for `" + name + "` has no value at " + time)
                    .hint("the forecast covers " + Wording.count(request.times().length(), "step") + ", "
                            + request.times().span())
                    .about("assume")
                    .failure();
        }
        return Problem.inSpec("the regressor `" + name + "` has no value at " + time)
                .from(Problem.Cause.NO_FUTURE)
                .hint("add its future to the data, or give `assume: [" + name
                        + ": ...]` a number, list, series or model")
                .about(UNCOVERED)
                .failure();
    }

    private boolean isAhead(long index) {
        return index >= request.times().first();
    }

    public Request request() {
        return request;
    }

    public long start() {
        return start;
    }

    /** The number of steps from the start to the end of the request. */
    public int steps() {
        return (int) (request.times().last() - start);
    }

    /** The number of leading steps at which every formula has the same value for all members. */
    public int certainSteps() {
        return certainSteps;
    }

    /** Whether a model stands in for any regressor. */
    public boolean isUncertain() {
        return !forecasts.isEmpty() && !request.assumptions().certain();
    }

    /** Whether a slot's future differs between members. */
    public boolean varies(int slot) {
        return inputs.isOwn(slot) || isDrawn(slot);
    }

    private boolean isDrawn(int slot) {
        return forecasts.containsKey(slot) && isUncertain();
    }

    /** A regressor at any time, or an own variable up to the start. */
    public double value(int slot, long index, int member) {
        Series series = inputs.series(slot);
        if (holdsFirst && index < series.times().first() && !isAhead(index) && series.length() > 0) {
            return bridged.get(slot)[0];
        } else if (!isAhead(index)) {
            return series.times().contains(index)
                    ? bridged.get(slot)[(int) (index - series.times().first())]
                    : Double.NaN;
        }
        Value future = assumed.get(slot).orElse(series);
        int lead = (int) (index - request.times().first());
        if (future instanceof Series known) {
            return known.atIndex(index);
        } else if (future instanceof NumberValue constant) {
            return constant.number();
        } else if (future instanceof ListValue list) {
            return lead < list.items().size() ? ((NumberValue) list.items().get(lead)).number() : Double.NaN;
        }
        SeriesForecast seriesForecast = forecastOf(slot).seriesForecast();
        // The model's calendar may have periods that this one leaves out.
        Timeline theirs = seriesForecast.times();
        long there = theirs.calendar().floorIndex(series.calendar().at(index).tick());
        if (!theirs.contains(there)) {
            return Double.NaN;
        }
        lead = (int) (there - theirs.first());
        if (member == CONTROL || !isDrawn(slot)) {
            return seriesForecast.control()[lead];
        }
        double[] members = seriesForecast.paths().get()[lead];
        return members[member % members.length];
    }

    private StandIn forecastOf(int slot) {
        return Objects.requireNonNull(forecasts.get(slot)).get();
    }

    /** With the warnings of the models that stand in for regressors, which this fits. */
    public List<Note> notes() {
        return Stream.concat(
                        notes.stream(), forecastsRead.stream().flatMap(slot -> forecastOf(slot).warnings().stream()))
                .distinct()
                .toList();
    }
}
