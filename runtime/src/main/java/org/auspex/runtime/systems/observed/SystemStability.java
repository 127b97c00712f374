package org.auspex.runtime.systems.observed;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.auspex.runtime.data.series.Calculus;
import org.auspex.runtime.data.series.Series;
import org.auspex.runtime.data.value.Finding;
import org.auspex.runtime.model.Assumptions;
import org.auspex.runtime.numerics.Seed;
import org.auspex.runtime.numerics.Statistics;
import org.auspex.runtime.systems.estimation.Specification;
import org.auspex.runtime.systems.estimation.SystemChecks;
import org.auspex.runtime.systems.simulation.Dynamics;
import org.auspex.runtime.systems.stability.Equilibria;
import org.auspex.runtime.systems.stability.Evolution;
import org.auspex.runtime.systems.stability.Flow;
import org.auspex.runtime.systems.stability.Forcing;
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
        return new Flow(
                dynamics.layout(),
                dynamics.rates().assignments(),
                Optional.of(dynamics.switches()),
                registers(dynamics),
                Forcing.NONE,
                recipe.solver(),
                recipe.times().calendar());
    }

    @Override
    public Evolution evolution(boolean knownRegressors) {
        new SystemChecks(recipe).requireTangent("system");
        return new Evolutions(this, knownRegressors).evolution();
    }

    List<String> labels() {
        return history.stream().map(Series::label).toList();
    }

    /** Those of differential equations at the start. */
    double[] registers(Dynamics dynamics) {
        double[] registers = new double[dynamics.registerCount()];
        dynamics.states().forEach(state -> registers[state] = start[state]);
        System.arraycopy(params, 0, registers, dynamics.param(0), params.length);
        for (int i = 0; i < dynamics.drivers().size(); i++) {
            registers[dynamics.driver(i)] =
                    dynamics.inputs().onHistory().at(dynamics.drivers().get(i), now);
        }
        return registers;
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

    /** A difference system as the flow of its changes over a period, with the regressors held at their last values. */
    private Finding equilibriaOfMap(Dynamics dynamics, Seed seed) {
        Companion map = new Companion(dynamics, start);
        double[] registers = new double[map.registerCount()];
        IntStream.range(0, map.size()).forEach(k -> registers[map.state(k)] = start[map.variable(k)]);
        Flow changes = new Flow(
                map.layout(labels()),
                map.assignments(
                        lag -> Calculus.constant(dynamics.inputs().onHistory().at(lag.operand(), now)),
                        Calculus::minus),
                Optional.empty(),
                registers,
                Forcing.NONE,
                recipe.solver(),
                recipe.times().calendar());
        return new Equilibria(changes, params, Statistics.tabulate(map.size(), k -> magnitude(map.variable(k))), true)
                .find(draws.apply(seed));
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
