package org.auspex.runtime.systems.observed;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.auspex.runtime.data.series.Calculus;
import org.auspex.runtime.data.series.Formula;
import org.auspex.runtime.data.series.Series;
import org.auspex.runtime.data.value.Finding;
import org.auspex.runtime.model.Assumptions;
import org.auspex.runtime.numerics.Seed;
import org.auspex.runtime.numerics.Statistics;
import org.auspex.runtime.systems.estimation.Specification;
import org.auspex.runtime.systems.kernel.Assignment;
import org.auspex.runtime.systems.simulation.Dynamics;
import org.auspex.runtime.systems.solve.UnrolledNewton;
import org.auspex.runtime.systems.stability.Equilibria;
import org.auspex.runtime.systems.stability.Flow;
import org.auspex.runtime.systems.stability.Stability;

/**
 * The stability of a system about where its forecast starts.
 *
 * @param history of each variable, as observed or as estimated
 * @param start each variable's value at the index {@code now}
 * @param draws the params of the members of a stream
 */
public record SystemStability(
        Specification recipe,
        double[] params,
        List<Series> history,
        long now,
        double[] start,
        Function<Seed, IntFunction<double[]>> draws,
        UnaryOperator<Map<String, Double>> errorsByState)
        implements Stability {

    @Override
    public Flow flow() {
        Dynamics dynamics = recipe.dynamics(Assumptions.NONE);
        double[] registers = new double[dynamics.registerCount()];
        dynamics.states().forEach(state -> registers[state] = start[state]);
        System.arraycopy(params, 0, registers, dynamics.param(0), params.length);
        for (int i = 0; i < dynamics.drivers().size(); i++) {
            registers[dynamics.driver(i)] =
                    dynamics.inputs().onHistory().at(dynamics.drivers().get(i), now);
        }
        return new Flow(
                dynamics.layout(),
                dynamics.rates().assignments(),
                dynamics.switches(),
                registers,
                recipe.solver(),
                recipe.times().calendar());
    }

    @Override
    public Finding equilibria(Seed seed) {
        Dynamics dynamics = recipe.dynamics(Assumptions.NONE);
        if (dynamics.states().isEmpty()) {
            return equilibriaOfMap(dynamics, seed);
        }
        return new Equilibria(
                        flow(),
                        params,
                        dynamics.states().stream().mapToDouble(this::magnitude).toArray(),
                        false)
                .find(draws.apply(seed));
    }

    private double magnitude(int variable) {
        return Statistics.magnitude(history.get(variable).present());
    }

    /** A difference system as the flow of its changes over a period. Its states are the variables' lags, as in a companion matrix. */
    private Finding equilibriaOfMap(Dynamics dynamics, Seed seed) {
        List<Formula.Lag> lags = dynamics.memory().stream()
                .flatMap(v -> IntStream.rangeClosed(1, dynamics.depth(v))
                        .mapToObj(back -> new Formula.Lag(new Formula.Slot(v), back)))
                .toList();
        int[] states = IntStream.range(0, lags.size())
                .map(k -> dynamics.registerCount() + k)
                .toArray();
        int[] changes = Arrays.stream(states).map(state -> state + lags.size()).toArray();
        List<Assignment> assignments = new ArrayList<>();
        for (int i = 0; i < dynamics.drivers().size(); i++) {
            assignments.add(new Assignment(
                    dynamics.driver(i),
                    inStates(Dynamics.lagged(dynamics.drivers().get(i), 0), lags, dynamics)));
        }
        UnrolledNewton levels = new UnrolledNewton(
                dynamics.levels(), dynamics.registerCount() + 2 * lags.size(), variable -> start[variable]);
        assignments.addAll(levels.assignments());
        double[] registers = new double[levels.registerCount()];
        List<String> names = new ArrayList<>();
        for (int k = 0; k < lags.size(); k++) {
            int variable = variableOf(lags.get(k));
            int back = lags.get(k).steps() - 1;
            assignments.add(new Assignment(
                    changes[k],
                    Calculus.minus(
                            new Formula.Slot(back == 0 ? variable : states[k - 1]), new Formula.Slot(states[k]))));
            registers[states[k]] = start[variable];
            names.add(history.get(variable).label() + (back == 0 ? "" : "_lag" + back));
        }
        Flow map = new Flow(
                new Flow.Layout(names, states, changes, dynamics.param(0)),
                assignments,
                dynamics.switches(),
                registers,
                recipe.solver(),
                recipe.times().calendar());
        return new Equilibria(
                        map,
                        params,
                        lags.stream()
                                .mapToDouble(lag -> magnitude(variableOf(lag)))
                                .toArray(),
                        true)
                .find(draws.apply(seed));
    }

    private static int variableOf(Formula.Lag lag) {
        return ((Formula.Slot) lag.operand()).number();
    }

    /** A driver whose lags stand at its leaves, with the regressors held at their last values. */
    private Formula inStates(Formula driver, List<Formula.Lag> lags, Dynamics dynamics) {
        if (driver instanceof Formula.Lag lag) {
            return lags.contains(lag)
                    ? new Formula.Slot(dynamics.registerCount() + lags.indexOf(lag))
                    : Calculus.constant(dynamics.inputs().onHistory().at(lag.operand(), now));
        }
        return driver.mapParts(part -> inStates(part, lags, dynamics));
    }

    @Override
    public List<double[]> pastStates() {
        List<Integer> states = recipe.dynamics().states();
        return LongStream.rangeClosed(history.get(0).times().first(), now)
                .mapToObj(index -> states.stream()
                        .mapToDouble(v -> history.get(v).atIndex(index))
                        .toArray())
                .filter(state -> Double.isFinite(Statistics.sum(state)))
                .toList();
    }

    @Override
    public Map<String, Double> bySite(Map<String, Double> errors) {
        return errorsByState.apply(errors);
    }
}
