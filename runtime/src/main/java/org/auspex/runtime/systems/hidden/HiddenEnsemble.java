package org.auspex.runtime.systems.hidden;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.sampling.ListSampler;
import org.auspex.runtime.data.Memo;
import org.auspex.runtime.data.problem.Wording;
import org.auspex.runtime.data.series.Series;
import org.auspex.runtime.data.value.Note;
import org.auspex.runtime.distribution.Family;
import org.auspex.runtime.forecast.Explanation;
import org.auspex.runtime.forecast.Forecast;
import org.auspex.runtime.forecast.Influence;
import org.auspex.runtime.forecast.SeriesForecast;
import org.auspex.runtime.model.Prediction;
import org.auspex.runtime.model.Request;
import org.auspex.runtime.model.input.Scenario;
import org.auspex.runtime.model.scheme.Scheme;
import org.auspex.runtime.numerics.Gaussian;
import org.auspex.runtime.numerics.Matrices;
import org.auspex.runtime.numerics.Seed;
import org.auspex.runtime.numerics.Statistics;
import org.auspex.runtime.perturbation.Members;
import org.auspex.runtime.perturbation.NoiseDraws;
import org.auspex.runtime.perturbation.ParameterDraws;
import org.auspex.runtime.systems.observed.InitialDraws;
import org.auspex.runtime.systems.simulation.Dynamics;
import org.auspex.runtime.systems.simulation.Simulation;
import org.auspex.runtime.systems.simulation.SolverVerdict;

/**
 * The forecast of a system with hidden states: the observed series, then the states. A member's params decide its state at the
 * origin, by a solution from the onset or by a filter. Process noise drives it from there, and errors are added to what is seen.
 */
final class HiddenEnsemble {
    /** Each set of params that a filter runs with costs a pass through the data. */
    private static final int SETS_FOR_FILTERS = 50;

    private static final int DRAWS_FOR_FILTERS = 200;

    private final HiddenFit fit;
    private final HiddenModel model;
    private final Request request;
    private final Dynamics dynamics;
    private final Scenario scenario;
    private final List<Series> shown;

    /** The variables of the states that are shown. */
    private final int[] states;

    /** The last step whose data count. */
    private final int origin;

    private final Collapses collapses;

    private final Memo<Optional<Belief>> estimated;
    private final Memo<Predictor> rough;
    private final List<Note> notes = new ArrayList<>();

    HiddenEnsemble(HiddenFit fit, Request request, boolean withStates) {
        this.fit = fit;
        this.model = fit.model;
        this.request = request;
        dynamics = model.dynamicsFor(request);
        scenario = model.exact.scenario(dynamics, request);
        List<String> hidden = withStates ? model.hidden() : List.of();
        states = IntStream.range(0, model.shownStates())
                .filter(v -> hidden.contains(model.nameOf(v)))
                .toArray();
        List<Series> all = Stream.concat(
                        model.observations.stream().map(Observation::series),
                        Arrays.stream(states).mapToObj(fit.states::get))
                .toList();
        List<String> names = Prediction.withStates(
                model.observations.stream().map(one -> one.series().label()).toList(), hidden);
        shown = IntStream.range(0, all.size())
                .mapToObj(v -> all.get(v).named(names.get(v)))
                .toList();
        origin = Math.min(model.steps(), stepOf(0) - 1);
        rough = new Memo<>(() -> fit.inference.likelihood.roughly().predictor());
        collapses = new Collapses(fit, scenario, request.times(), origin);
        estimated = new Memo<>(() -> beliefAt(fit.inference.point));
    }

    private int stepOf(int lead) {
        return (int) (request.times().first() + lead - scenario.start());
    }

    private Optional<Belief> beliefAt(double[] point) {
        return fit.filter.map(filter -> (Arrays.equals(point, fit.inference.point) ? filter : (Filter) rough.get())
                .run(point, origin)
                .last());
    }

    Forecast forecast() {
        Scheme scheme = request.scheme().orElse(Scheme.usual(model.unknowns.free().length > 0));
        Simulation simulation = new Simulation(dynamics, scenario, model.exact.solver(), 1);
        double[][] control = control(simulation, fit.inference.point, estimated.get());
        notes.addAll(SolverVerdict.on(simulation.integrator(), dynamics, control));
        double[][][] course = simulation.runTo(scenario.steps());
        collapses.requireNone(course);
        if (followsLikelihood(scheme) && !fit.inference.hasPriors()) {
            notes.addAll(fit.inference.doubts());
        }
        IntStream.range(0, control.length)
                .forEach(v -> Members.requireFinite(shown.get(v), request.times(), control[v]));
        List<String> undetermined = fit.inference.unidentified();
        if (!undetermined.isEmpty()) {
            notes.add(Note.warn(
                    "This forecast takes one of many equally good values of " + Wording.joined(undetermined, "and")
                            + ", so it may be far off and its bands far too narrow. Give a prior with `given`."));
        }
        Influence influence = new Influence(
                model.unknowns.names.subList(0, model.unknowns.written),
                fit.inference.point,
                () -> points(scheme),
                shown.stream().map(Series::label).toList(),
                point -> control(
                        new Simulation(dynamics, scenario, model.exact.solver().within(Influence.TOLERANCE), 1),
                        point,
                        beliefAt(point)));
        Forecast made = new Members(shown, control, request).forecast(scheme, scenario.isUncertain(), this::simulator);
        return explained(made, course)
                .withNotes(collapses.notesOn(made))
                .influencedBy(influence)
                .withNotes(scenario.notes().stream()
                        .filter(note -> !model.history.notes().contains(note))
                        .toList())
                .withNotes(dynamics.steering().notes())
                .withNotes(List.copyOf(notes));
    }

    /** With the states' pasts, and the parts of a structural model. */
    private Forecast explained(Forecast forecast, double[][][] control) {
        List<SeriesForecast> all = new ArrayList<>(forecast.seriesForecasts());
        StructuralParts.of(fit)
                .ifPresent(parts -> all.set(
                        0,
                        all.get(0)
                                .madeOf(() -> Optional.of(parts.along(
                                        control,
                                        IntStream.range(0, request.times().length())
                                                .map(this::stepOf)
                                                .toArray())))));
        for (int k = 0; k < states.length; k++) {
            int state = states[k];
            int position = model.observations.size() + k;
            all.set(
                    position,
                    all.get(position)
                            .explainedBy(Explanation.ofHidden(new Memo<>(() -> fit.past(state).stream()
                                    .map(values -> Series.of(model.nameOf(state), model.times(), values))
                                    .toList()))));
        }
        return forecast.withSeriesForecasts(all);
    }

    private double[][] control(Simulation simulation, double[] point, Optional<Belief> belief) {
        reachOrigin(
                simulation.restarting(model.following(dynamics, origin)),
                List.<double[]>of(point),
                lane -> belief.orElseThrow().mean());
        double[][] cells = cells(simulation.runTo(scenario.steps()), (k, step, lane, a, b, c) -> centre(k, a, b));
        int leads = request.times().length();
        return IntStream.range(0, shown.size())
                .mapToObj(v -> Statistics.tabulate(leads, lead -> cells[v * leads + lead][0]))
                .toArray(double[][]::new);
    }

    /** {@code filtered} gives the cells of each lane, where there is a filter. */
    private void reachOrigin(Simulation simulation, List<double[]> points, IntFunction<double[]> filtered) {
        simulation.open(
                points.stream().map(model.starts::at).toArray(double[][]::new),
                points.stream().map(model::paramsAt).toArray(double[][]::new));
        if (fit.filter.isEmpty()) {
            simulation.runTo(origin);
            return;
        }
        List<Belief.Cell> cells = fit.filter.get().cells;
        for (int lane = 0; lane < points.size(); lane++) {
            double[] values = filtered.apply(lane);
            for (int cell = 0; cell < values.length; cell++) {
                simulation
                        .row(
                                cells.get(cell).variable(),
                                origin - cells.get(cell).back())[lane] = values[cell];
            }
        }
        simulation.resume(origin);
    }

    /** Whether the members' params come from the likelihood itself, as they do unless a scheme asks for normal draws. */
    private boolean followsLikelihood(Scheme scheme) {
        return request.scheme().isEmpty() && scheme.parameters().isPresent() && fit.inference.isSampled();
    }

    /** How many different points the members of a filter have. */
    private int sets(Scheme scheme) {
        if (followsLikelihood(scheme)) {
            return Math.min(
                    fit.inference.draws().size(), fit.filter.isPresent() ? DRAWS_FOR_FILTERS : Integer.MAX_VALUE);
        }
        return scheme.parameters().isEmpty() && scheme.ranges().isEmpty() ? 1 : SETS_FOR_FILTERS;
    }

    private IntFunction<double[]> points(Scheme scheme) {
        if (followsLikelihood(scheme)) {
            List<double[]> draws = request.draws().joint().isPresent() ? dealt(sets(scheme)) : fit.inference.draws();
            int sets = sets(scheme);
            return member -> draws.get(member % sets);
        }
        ParameterDraws draws = fit.normalDraws(scheme, request.seed());
        return member -> draws.coefficients(fit.filter.isPresent() ? member % sets(scheme) : member);
    }

    /** Every key's draws come from one fixed stream. Jointly, each takes them in an order of its own, or in that of a param that they share. */
    private List<double[]> dealt(int count) {
        List<double[]> draws = new ArrayList<>(fit.inference.draws().subList(0, count));
        fit.shared
                .filter(SharedParams.class::isInstance)
                .map(sharing -> model.unknowns.names.indexOf(sharing.params().get(0)))
                .ifPresent(j -> draws.sort(Comparator.comparingDouble(point -> point[j])));
        ListSampler.shuffle(
                (fit.shared.filter(SharedParams.class::isInstance).isPresent()
                                ? request.draws().panel()
                                : request.seed())
                        .child("params")
                        .generator(),
                draws);
        return draws;
    }

    /** Shocks that go with other keys' as the errors of an observed series did; empty unless the draws are joint. */
    private Optional<NoiseDraws> jointShocks(int observation, int part) {
        return request.draws().joint().isEmpty()
                ? Optional.empty()
                : Optional.of(
                        new NoiseDraws(Scheme.Noise.NORMAL, request.draws().forPart(part), new double[][] {{1}}, () ->
                                new double[][] {fit.standardised(observation).values()}));
    }

    private Optional<Belief> beliefUnder(Scheme scheme, double[] point) {
        return followsLikelihood(scheme) ? fit.beliefOfDraw(point, origin, this::beliefAt) : beliefAt(point);
    }

    private Members.Simulator simulator(Scheme scheme, boolean regressorsVary) {
        IntFunction<double[]> points = points(scheme);
        List<Optional<Belief>> beliefs = fit.filter.isEmpty() || sets(scheme) == 1
                ? List.of(estimated.get())
                : request.workers().map(sets(scheme), set -> beliefUnder(scheme, points.apply(set)));
        InitialDraws nudges = new InitialDraws(
                scheme,
                request.seed(),
                () -> fit.stability(origin),
                fit.states.stream().map(Series::label).toList());
        notes.addAll(nudges.notes());
        Seed noise = request.seed().child("noise");
        int ahead = scenario.steps() - origin;
        int each = model.text.shocks.size() * model.pieces();
        List<Optional<NoiseDraws>> ofSeen = IntStream.range(0, model.observations.size())
                .mapToObj(k -> jointShocks(k, k))
                .toList();
        List<Optional<NoiseDraws>> ofStates = IntStream.range(0, each)
                .mapToObj(shock -> jointShocks(0, -1 - shock))
                .toList();
        // Keys whose errors go together are also wrong together about where they stand.
        Optional<NoiseDraws> ofOrigin = jointShocks(0, -1 - each);
        return (first, lanes, spent) -> {
            Simulation simulation = new Simulation(
                    dynamics,
                    scenario,
                    model.roughSolver(),
                    regressorsVary ? first : Scenario.CONTROL,
                    lanes,
                    Optional.empty());
            Seed errors = noise.child("seen");
            List<Optional<double[][]>> scores = ofSeen.stream()
                    .map(joint -> joint.map(own -> IntStream.range(first, first + lanes)
                            .mapToObj(member -> own.errors(member, ahead))
                            .toArray(double[][]::new)))
                    .toList();
            Map<Integer, double[]> strata = new HashMap<>();
            Seen seen = (k, step, lane, a, b, c) -> {
                if (!scheme.hasNoise()) {
                    return centre(k, a, b);
                }
                Family family = model.observations.get(k).family();
                UniformRandomProvider random =
                        errors.child(first + lane).child(k).child(step).generator();
                if (scores.get(k).isPresent() && step > origin) {
                    return family.draw(a, b, c, Gaussian.cdf(scores.get(k).get()[lane][step - origin - 1]), random);
                }
                // Draws that are fed back would pile their sampling errors up, so they are spread evenly.
                double chance = model.text.fed.containsKey(k)
                        ? strata.computeIfAbsent(
                                        step * model.observations.size() + k,
                                        cell -> errors.child("strata")
                                                .child(first)
                                                .child(cell)
                                                .strata(lanes))[lane]
                        : Double.NaN;
                return family.draw(a, b, c, chance, random);
            };
            simulation.restarting((step, variables) -> {
                int v = model.shownStates();
                for (int k : model.text.fed.keySet()) {
                    double known = step > origin
                            ? Double.NaN
                            : model.observations.get(k).series().atIndex(scenario.start() + step);
                    System.arraycopy(
                            Double.isNaN(known)
                                    ? valuesOf(k, step, argument -> variables[argument], seen)
                                    : Statistics.filled(lanes, known),
                            0,
                            variables[v++],
                            0,
                            lanes);
                }
            });
            reachOrigin(
                    simulation,
                    IntStream.range(first, first + lanes).mapToObj(points).toList(),
                    lane -> {
                        Belief belief =
                                beliefs.get((first + lane) % beliefs.size()).orElseThrow();
                        if (scheme.hasNoise()
                                && ofOrigin.isPresent()
                                && fit.filter.orElseThrow() instanceof ExactFilter exact) {
                            return belief.at(ofOrigin.get().errors(first + lane, exact.lanes));
                        }
                        return scheme.hasNoise()
                                ? fit.filter.orElseThrow().draw(belief, first + lane, noise.child("state"))
                                : belief.mean();
                    });
            if (scheme.initial().isPresent()) {
                nudge(simulation, nudges, first, lanes);
            }
            if (scheme.hasNoise() && !model.text.shocks.isEmpty()) {
                double[][] draws = Matrices.transpose(IntStream.range(first, first + lanes)
                        .mapToObj(member -> {
                            double[] own = noise.child(member).normals(each * ahead);
                            IntStream.range(0, each)
                                    .forEach(shock -> ofStates.get(shock)
                                            .map(joint -> joint.errors(member, ahead))
                                            .ifPresent(drawn -> IntStream.range(0, ahead)
                                                    .forEach(step -> own[step * each + shock] = drawn[step])));
                            return own;
                        })
                        .toArray(double[][]::new));
                simulation.shaken(
                        model.pieces(),
                        model.shocks(
                                dynamics,
                                model.text.params.size(),
                                (step, shock) -> draws[(step - origin) * each + shock]));
            }
            double[][][] values = simulation.runTo(scenario.steps());
            double[][] cells = cells(values, seen);
            collapses.hold(cells, states, values);
            return cells;
        };
    }

    /** A series' values by lane at a step, from the rows of its arguments. A draw depends on its member and step alone, so what is fed back is what is shown. */
    private double[] valuesOf(int k, int step, IntFunction<double[]> rows, Seen seen) {
        double[] a = rows.apply(model.firstOf(k));
        double[] b = rows.apply(model.firstOf(k) + 1);
        double[] c = rows.apply(model.firstOf(k) + model.text.arguments() - 1);
        return Statistics.tabulate(
                a.length, lane -> model.observations.get(k).undo(seen.at(k, step, lane, a[lane], b[lane], c[lane])));
    }

    /** An observation's left side at a step in a lane, given its family's arguments. */
    private interface Seen {
        double at(int observation, int step, int lane, double a, double b, double c);
    }

    private double centre(int observation, double a, double b) {
        Family family = model.observations.get(observation).family();
        return family.unscaled(family.mean(a, b));
    }

    private void nudge(Simulation simulation, InitialDraws nudges, int first, int lanes) {
        for (int lane = 0; lane < lanes; lane++) {
            double[] change = nudges.state(first + lane, new double[model.stateCount()]);
            for (int v = 0; v < change.length; v++) {
                simulation.row(v, origin)[lane] += change[v];
            }
        }
        simulation.resume(origin);
    }

    /** By variable and lead, then lane.  */
    private double[][] cells(double[][][] values, Seen seen) {
        int leads = request.times().length();
        int observed = model.observations.size();
        double[][] cells = new double[shown.size() * leads][];
        Arrays.setAll(cells, cell -> {
            int k = cell / leads;
            int step = stepOf(cell % leads);
            if (k >= observed) {
                return values[states[k - observed]][step];
            }
            return valuesOf(k, step, argument -> values[argument][step], seen);
        });
        return cells;
    }
}
