package org.auspex.runtime.evaluation.backtest;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.BiFunction;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.auspex.runtime.data.problem.Failure;
import org.auspex.runtime.data.problem.Problem;
import org.auspex.runtime.data.series.Series;
import org.auspex.runtime.data.time.Calendar;
import org.auspex.runtime.data.time.Origin;
import org.auspex.runtime.data.time.Period;
import org.auspex.runtime.data.time.Timeline;
import org.auspex.runtime.data.value.Note;
import org.auspex.runtime.forecast.Forecast;
import org.auspex.runtime.methods.pretrained.Pretrained;
import org.auspex.runtime.model.Assumptions;
import org.auspex.runtime.model.Draws;
import org.auspex.runtime.model.Kept;
import org.auspex.runtime.model.Model;
import org.auspex.runtime.model.Request;
import org.auspex.runtime.model.input.Scenario;
import org.auspex.runtime.model.scheme.Scheme;
import org.auspex.runtime.numerics.Seed;
import org.auspex.runtime.numerics.Workers;

/**
 * Forecasts from earlier origins, each by the model as it would have been made then.
 *
 * @param window the number of periods that each origin sees; all of them if empty
 * @param refit whether each model chooses its structure afresh at each origin, or keeps that of the first
 * @param assumptions what is assumed for a model as of an origin
 * @param releaseIdleOrigins frees what was computed at the origins that nothing has used since it last ran
 */
public record Backtest(
        List<Model> models,
        List<Period> origins,
        int horizon,
        OptionalInt window,
        boolean refit,
        Trial.Point point,
        List<Double> levels,
        BiFunction<Model, Origin, Assumptions> assumptions,
        Optional<Scheme> scheme,
        Seed seed,
        Workers workers,
        Runnable releaseIdleOrigins) {

    /** Origins are taken in batches of about this many rows in all, though of no fewer or more origins than these. */
    private static final int BATCH_ROWS = 1_000_000;

    private static final int SMALLEST_BATCH = 4;
    private static final int LARGEST_BATCH = 32;

    /** The methods that a report sets the others against. */
    private static final Set<String> SIMPLE_RULES = Set.of("naive", "seasonal_naive");

    /** One model's trials from one origin, by variable; and those of its members, if it has any. */
    private record Round(List<List<Trial>> trials, Map<String, List<List<Trial>>> members, List<Note> notes) {}

    /** The scorecard opens with some cautions about the backtest as a whole. */
    public Scorecard run(List<Note> cautions) {
        List<Series> variables = Model.sharedVariables(models);
        Origin latest = cut(origins.size() - 1);

        for (Model model : models) {
            at(model, latest, () -> request(model.asOf(latest), latest));
        }
        int count = origins.size();
        List<List<Round>> rounds = rounds(variables);
        List<ModelTrials> entries = new ArrayList<>();
        List<Note> notes = new ArrayList<>(cautions);
        if (models.stream().anyMatch(model -> model.recipe().isNominal())) {
            notes.add(
                    Note.warn(
                            "The scores measure distances between the codes of states that have no order, so they would change if the states were numbered otherwise.",
                            "To compare such models by Brier's score, make them members of a collective with `combine: best`."));
        }
        if (models.stream().anyMatch(model -> model.recipe().isPretrained())) {
            notes.add(Pretrained.MAY_HAVE_SEEN);
        }
        for (int m = 0; m < models.size(); m++) {
            List<Round> own = rounds.get(m);
            for (int v = 0; v < variables.size(); v++) {
                entries.add(entry(models.get(m), variables.get(v).label(), v, own));
            }
            notes.addAll(warnings(models.get(m), own));
        }
        Calendar calendar = variables.get(0).calendar();
        long spacing = IntStream.range(1, count)
                .mapToLong(i -> calendar.indexOf(origins.get(i)) - calendar.indexOf(origins.get(i - 1)))
                .min()
                .orElse(horizon);
        return new Scorecard(
                entries, calendar, origins, horizon, (int) ((horizon + spacing - 1) / spacing), levels, notes);
    }

    /** By model, then origin. What one batch computed is kept through the next, whose collectives may look back at it. */
    private List<List<Round>> rounds(List<Series> variables) {
        List<Optional<Model>> structures = models.stream()
                .map(model ->
                        refit ? Optional.<Model>empty() : Optional.of(at(model, cut(0), () -> model.asOf(cut(0)))))
                .toList();
        List<List<Round>> rounds =
                models.stream().<List<Round>>map(model -> new ArrayList<>()).toList();
        int batch = Math.max(
                SMALLEST_BATCH,
                Math.min(LARGEST_BATCH, BATCH_ROWS / variables.get(0).length()));
        workers.inTurn((origins.size() + batch - 1) / batch, number -> {
            if (number > 0) {
                releaseIdleOrigins.run();
            }
            int from = number * batch;
            int size = Math.min(batch, origins.size() - from);
            List<Round> done = workers.map(models.size() * size, i -> {
                Model model = models.get(i / size);
                Origin origin = cut(from + i % size);
                return at(model, origin, () -> round(model, structures.get(i / size), variables, origin));
            });
            IntStream.range(0, done.size()).forEach(i -> rounds.get(i / size).add(done.get(i)));
        });
        return rounds;
    }

    /** Only a member that was there at every origin can be compared. */
    private static ModelTrials entry(Model model, String variable, int number, List<Round> rounds) {
        Map<String, List<Trial>> members = new TreeMap<>();
        for (String member : rounds.get(0).members.keySet()) {
            if (rounds.stream().allMatch(round -> round.members.containsKey(member))) {
                members.put(
                        member,
                        rounds.stream()
                                .flatMap(
                                        round -> Objects.requireNonNull(round.members.get(member)).get(number).stream())
                                .toList());
            }
        }
        return new ModelTrials(
                model.name(),
                SIMPLE_RULES.contains(model.recipe().method()) ? model.recipe().method() : "",
                variable,
                rounds.stream()
                        .flatMap(round -> round.trials.get(number).stream())
                        .toList(),
                members);
    }

    private Origin cut(int number) {
        Calendar calendar = models.get(0).times().calendar();
        Period last = origins.get(number);
        return new Origin(
                window.isPresent()
                        ? Optional.of(calendar.at(calendar.indexOf(last) - window.getAsInt() + 1))
                        : Optional.empty(),
                last);
    }

    private Request request(Model then, Origin origin) {
        Calendar calendar = then.times().calendar();
        Timeline times = new Timeline(calendar, calendar.indexOf(origin.last()) + 1, horizon);
        Request request = new Request(
                times, scheme, assumptions.apply(then, origin), Draws.at(origin.last(), seed), workers, false);
        then.recipe().check(request);
        return request;
    }

    /** {@code structure} is the model at the first origin, if its choices are to be kept. */
    private Round round(Model model, Optional<Model> structure, List<Series> variables, Origin origin) {
        Model then = structure.isEmpty() || origin.equals(cut(0))
                ? model.asOf(origin)
                : model.asOf(origin).keeping(structure.get(), Kept.CHOICES);
        Request request = request(then, origin);
        Forecast forecast = then.fitted().forecast(request);
        // The rebuilt model has series of its own, in the same order as the present one.
        BiFunction<Forecast, Optional<List<Double>>, List<List<Trial>>> scored = (made, shown) -> variables.stream()
                .map(actual -> Trial.ofForecast(
                        made.forecastOf(then.recipe().variables().get(model.numberOf(actual))), actual, shown, point))
                .toList();
        Map<String, List<List<Trial>>> members = new HashMap<>();
        forecast.members().forEach((name, own) -> members.put(name, scored.apply(own, Optional.empty())));
        return new Round(
                scored.apply(forecast, Optional.of(levels)),
                members,
                Stream.concat(then.notes().stream(), forecast.notes().stream())
                        .filter(Note::warning)
                        .distinct()
                        .toList());
    }

    /** Each distinct warning once, with the origins at which it arose. */
    private List<Note> warnings(Model model, List<Round> rounds) {
        Map<Note, List<Period>> where = new LinkedHashMap<>();
        for (int i = 0; i < rounds.size(); i++) {
            for (Note note : rounds.get(i).notes) {
                where.computeIfAbsent(note, unused -> new ArrayList<>()).add(origins.get(i));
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

    private static <T> T at(Model model, Origin origin, Supplier<T> work) {
        try {
            return work.get();
        } catch (Failure failure) {
            Problem problem =
                    failure.problem().during("`" + model.name() + "` at the backtest origin " + origin.last());
            throw (problem.argument().equals(Scenario.UNCOVERED)
                            ? problem.hint(
                                    "a backtest cannot see the future: use `assume:`, or list it under `known:` if it is fixed in advance")
                            : problem)
                    .failure();
        }
    }
}
