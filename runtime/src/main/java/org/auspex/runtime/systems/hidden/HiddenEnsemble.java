package org.auspex.runtime.systems.hidden;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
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
import org.auspex.runtime.forecast.Forecast;
import org.auspex.runtime.forecast.Influence;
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

    private final Memo<Optional<Belief>> estimated;
    private final List<Note> notes = new ArrayList<>();

    HiddenEnsemble(HiddenFit fit, Request request, boolean withStates) {
        this.fit = fit;
        this.model = fit.model;
        this.request = request;
        dynamics = model.dynamicsFor(request);
        scenario = model.exact.scenario(dynamics, request);
        List<String> hidden = withStates ? model.hidden() : List.of();
        states = IntStream.range(0, model.stateCount())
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
        estimated = new Memo<>(() -> beliefAt(fit.inference.point));
    }

    private int stepOf(int lead) {
        return (int) (request.times().first() + lead - scenario.start());
    }

    private Optional<Belief> beliefAt(double[] point) {
        return fit.filter.map(filter -> filter.run(point, origin).last());
    }

    Forecast forecast() {
        Scheme scheme = request.scheme().orElse(Scheme.usual(model.unknowns.free().length > 0));
        Simulation simulation = new Simulation(dynamics, scenario, model.exact.solver(), 1);
        double[][] control = control(simulation, fit.inference.point, estimated.get());
        notes.addAll(SolverVerdict.on(simulation.integrator(), dynamics, control));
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
        return new Members(shown, control, request)
                .forecast(scheme, scenario.isUncertain(), this::simulator)
                .influencedBy(influence)
                .withNotes(scenario.notes().stream()
                        .filter(note -> !model.history.notes().contains(note))
                        .toList())
                .withNotes(dynamics.steering().notes())
                .withNotes(List.copyOf(notes));
    }

    private double[][] control(Simulation simulation, double[] point, Optional<Belief> belief) {
        reachOrigin(
                simulation,
                List.<double[]>of(point),
                lane -> belief.orElseThrow().mean());
        double[][] cells = cells(simulation.runTo(scenario.steps()), (k, step, lane, a, b) -> centre(k, a, b));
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
        return request.scheme().isEmpty() && scheme.parameters().isPresent() && fit.inference.isProfiled();
    }

    /** How many different points the members of a filter have. */
    private int sets(Scheme scheme) {
        if (followsLikelihood(scheme)) {
            return fit.inference.draws().size();
        }
        return scheme.parameters().isEmpty() && scheme.ranges().isEmpty() ? 1 : SETS_FOR_FILTERS;
    }

    private IntFunction<double[]> points(Scheme scheme) {
        if (followsLikelihood(scheme)) {
            List<double[]> draws = request.draws().joint().isPresent() ? dealt() : fit.inference.draws();
            return member -> draws.get(member % sets(scheme));
        }
        ParameterDraws draws = fit.normalDraws(scheme, request.seed());
        return member -> draws.coefficients(fit.filter.isPresent() ? member % sets(scheme) : member);
    }

    /** Every key's draws come from one fixed stream. Jointly, each takes them in an order of its own, or in that of a param that they share. */
    private List<double[]> dealt() {
        List<double[]> draws = new ArrayList<>(fit.inference.draws());
        fit.shared
                .map(sharing -> model.unknowns.names.indexOf(sharing.params().get(0)))
                .ifPresent(j -> draws.sort(Comparator.comparingDouble(point -> point[j])));
        ListSampler.shuffle(
                (fit.shared.isPresent() ? request.draws().panel() : request.seed())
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

    private Members.Simulator simulator(Scheme scheme, boolean regressorsVary) {
        IntFunction<double[]> points = points(scheme);
        List<Optional<Belief>> beliefs = fit.filter.isEmpty() || sets(scheme) == 1
                ? List.of(estimated.get())
                : request.workers().map(sets(scheme), set -> beliefAt(points.apply(set)));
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
        return (first, lanes) -> {
            Simulation simulation = new Simulation(
                    dynamics,
                    scenario,
                    model.roughSolver(),
                    regressorsVary ? first : Scenario.CONTROL,
                    lanes,
                    Optional.empty());
            reachOrigin(
                    simulation,
                    IntStream.range(first, first + lanes).mapToObj(points).toList(),
                    lane -> {
                        Belief belief =
                                beliefs.get((first + lane) % beliefs.size()).orElseThrow();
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
            Seed errors = noise.child("seen");
            List<Optional<double[][]>> scores = ofSeen.stream()
                    .map(joint -> joint.map(own -> IntStream.range(first, first + lanes)
                            .mapToObj(member -> own.errors(member, ahead))
                            .toArray(double[][]::new)))
                    .toList();
            return cells(simulation.runTo(scenario.steps()), (k, step, lane, a, b) -> {
                if (!scheme.hasNoise()) {
                    return centre(k, a, b);
                }
                Family family = model.observations.get(k).family();
                UniformRandomProvider random =
                        errors.child(first + lane).child(k).child(step).generator();
                return scores.get(k).isPresent()
                        ? family.draw(a, b, Gaussian.cdf(scores.get(k).get()[lane][step - origin - 1]), random)
                        : family.draw(a, b, random);
            });
        };
    }

    /** An observation's left side at a step in a lane, given its family's two arguments. */
    private interface Seen {
        double at(int observation, int step, int lane, double a, double b);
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
            Observation observation = model.observations.get(k);

            double[] a = values[model.firstOf(k)][step];
            double[] b = values[model.firstOf(k) + 1][step];
            return Statistics.tabulate(a.length, lane -> observation.undo(seen.at(k, step, lane, a[lane], b[lane])));
        });
        return cells;
    }
}
