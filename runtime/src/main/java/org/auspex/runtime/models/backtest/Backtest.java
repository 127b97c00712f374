package org.auspex.runtime.models.backtest;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.auspex.runtime.data.problem.Failure;
import org.auspex.runtime.data.problem.Problem;
import org.auspex.runtime.data.problem.Wording;
import org.auspex.runtime.data.series.Series;
import org.auspex.runtime.data.time.Calendar;
import org.auspex.runtime.data.time.Period;
import org.auspex.runtime.data.time.Timeline;
import org.auspex.runtime.data.value.Note;
import org.auspex.runtime.models.Assumptions;
import org.auspex.runtime.models.Model;
import org.auspex.runtime.models.Request;
import org.auspex.runtime.models.forecast.Forecast;
import org.auspex.runtime.models.forecast.Marginal;
import org.auspex.runtime.models.forecast.Outlook;
import org.auspex.runtime.numerics.Seed;
import org.auspex.runtime.numerics.Statistics;
import org.auspex.runtime.numerics.Workers;

/**
 * Forecasts from earlier origins, each by the model as it would have been made then.
 *
 * @param assumptions what was assumed about regressors at an origin
 */
public record Backtest(
        List<Model> models,
        int horizon,
        int origins,
        int step,
        List<Double> levels,
        Function<Period, Assumptions> assumptions,
        Seed seed,
        Workers workers) {

    /** One model's trials from one origin, by variable. */
    private record Round(List<List<Trial>> trials, List<Note> notes) {}

    public Scorecard run() {
        List<Series> variables = Model.sharedVariables(models);
        List<Period> starts = starts(variables);
        Period latest = starts.get(origins - 1);
        assumptions.apply(latest).requireUsedBy(models);
        for (Model model : models) {
            at(model, latest, () -> request(model.asOf(latest), latest));
        }
        List<Round> rounds = workers.map(models.size() * origins, i -> {
            Model model = models.get(i / origins);
            Period origin = starts.get(i % origins);
            return at(model, origin, () -> round(model, variables, origin));
        });
        List<Scorecard.Entry> entries = new ArrayList<>();
        Set<Note> notes = new LinkedHashSet<>();
        for (int m = 0; m < models.size(); m++) {
            List<Round> own = rounds.subList(m * origins, (m + 1) * origins);
            for (int v = 0; v < variables.size(); v++) {
                int variable = v;
                List<Trial> trials = own.stream()
                        .flatMap(round -> round.trials().get(variable).stream())
                        .toList();
                entries.add(new Scorecard.Entry(
                        models.get(m).name(), variables.get(v).label(), trials));
            }
            notes.addAll(warnings(models.get(m), own, starts));
        }
        return new Scorecard(entries, starts, horizon, levels, List.copyOf(notes));
    }

    /** The last origin is a horizon before the last observation. */
    private List<Period> starts(List<Series> variables) {
        Timeline observed = variables.stream()
                .map(Series::observedTimes)
                .reduce(Timeline::overlap)
                .orElseThrow();
        long needed = horizon + (origins - 1L) * step + 1;
        if (needed > observed.length()) {
            throw Problem.inData(Wording.count(origins, "origin") + ", " + step + " apart, with a horizon of " + horizon
                            + " need at least " + Wording.count(needed, "period") + ", and `"
                            + variables.get(0).label() + "` has " + observed.length())
                    .hint("use fewer origins, a smaller step or a shorter horizon")
                    .about("origins")
                    .failure();
        }
        return IntStream.range(0, origins)
                .mapToObj(i -> observed.calendar().at(observed.last() - horizon - (long) (origins - 1 - i) * step))
                .toList();
    }

    private Request request(Model then, Period origin) {
        Calendar calendar = then.times().calendar();
        Timeline times = new Timeline(calendar, calendar.indexOf(origin) + 1, horizon);
        Request request =
                new Request(times, Optional.empty(), assumptions.apply(origin), seed.child(origin.toString()), workers);
        then.recipe().check(request);
        return request;
    }

    private Round round(Model model, List<Series> variables, Period origin) {
        Model then = model.asOf(origin);
        Request request = request(then, origin);
        Forecast forecast = then.fitted().forecast(request);
        List<List<Trial>> trials = new ArrayList<>();
        for (Series actual : variables) {
            // The rebuilt model has series of its own, in the same order as the present one.
            List<Series> present = model.recipe().variables();
            int number = IntStream.range(0, present.size())
                    .filter(i -> present.get(i).isSameAs(actual))
                    .findFirst()
                    .orElseThrow();
            trials.add(trials(forecast.outlookOf(then.recipe().variables().get(number)), actual, origin));
        }
        return new Round(
                trials,
                Stream.concat(then.notes().stream(), forecast.notes().stream())
                        .filter(Note::warning)
                        .distinct()
                        .toList());
    }

    private List<Trial> trials(Outlook outlook, Series actual, Period origin) {
        double scale = naiveError(outlook.history());
        List<Trial> trials = new ArrayList<>();
        for (int lead = 0; lead < horizon; lead++) {
            long index = outlook.times().first() + lead;
            Marginal marginal = outlook.marginals().get(lead);
            if (!Double.isNaN(actual.observations().atIndex(index))) {
                trials.add(new Trial(
                        origin,
                        lead + 1,
                        actual.calendar().at(index),
                        actual.atIndex(index),
                        marginal.median(),
                        scale,
                        levels.stream()
                                .mapToDouble(level -> Outlook.lower(level).applyAsDouble(marginal))
                                .toArray(),
                        levels.stream()
                                .mapToDouble(level -> Outlook.upper(level).applyAsDouble(marginal))
                                .toArray()));
            }
        }
        return trials;
    }

    /** The scale of MASE (Hyndman and Koehler, 2006); a history of one cycle or less uses lag 1. */
    static double naiveError(Series known) {
        int lag = known.length() > known.calendar().period() ? known.calendar().period() : 1;
        return Statistics.mean(Statistics.present(
                Statistics.tabulate(known.length() - lag, i -> Math.abs(known.get(i + lag) - known.get(i)))));
    }

    /** Each distinct warning once, with the origins at which it arose. */
    private List<Note> warnings(Model model, List<Round> rounds, List<Period> starts) {
        Map<Note, List<Period>> where = new LinkedHashMap<>();
        for (int i = 0; i < rounds.size(); i++) {
            for (Note note : rounds.get(i).notes()) {
                where.computeIfAbsent(note, unused -> new ArrayList<>()).add(starts.get(i));
            }
        }
        return where.entrySet().stream()
                .map(entry -> entry.getKey()
                        .about(model.name()
                                + (entry.getValue().size() == 1
                                        ? " at origin "
                                        : " at " + entry.getValue().size() + " origins from ")
                                + entry.getValue().get(0)))
                .toList();
    }

    private static <T> T at(Model model, Period origin, Supplier<T> work) {
        try {
            return work.get();
        } catch (Failure failure) {
            Problem problem = failure.problem().during("`" + model.name() + "` at the backtest origin " + origin);
            boolean lacksRegressor = failure.problem().message().startsWith("the regressor `");
            throw (lacksRegressor
                            ? problem.hint(
                                    "a backtest cannot see the future: use `assume:`, or list it under `known:` if it is fixed in advance")
                            : problem)
                    .failure();
        }
    }
}
