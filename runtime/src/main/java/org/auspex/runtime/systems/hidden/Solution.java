package org.auspex.runtime.systems.hidden;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.auspex.runtime.data.Memo;
import org.auspex.runtime.data.series.Calculus;
import org.auspex.runtime.data.series.Formula;
import org.auspex.runtime.distribution.Family;
import org.auspex.runtime.model.input.Scenario;
import org.auspex.runtime.numerics.Statistics;
import org.auspex.runtime.systems.simulation.Simulation;
import org.auspex.runtime.systems.solve.Solver;

/** The {@link Predictor} of a system without process noise: its one solution, and the sensitivity equations beside it. */
final class Solution implements Predictor {
    private static final int BLOCK = 200;

    /** Differences of solutions need more digits than the solutions do. */
    private static final double FOR_DIFFERENCES = 1e-9;

    private final HiddenModel model;
    private final Solver solver;
    private final boolean smooth;
    private final Memo<Scenario> tangentHistory;
    private volatile Optional<Map.Entry<double[], double[][]>> latest = Optional.empty();

    Solution(HiddenModel model, Solver solver) {
        this.model = model;
        this.smooth = model.structure.isSmooth();
        this.solver = smooth ? solver : solver.within(FOR_DIFFERENCES);
        this.tangentHistory = new Memo<>(() -> model.historyOf(model.tangent.get()));
    }

    @Override
    public List<HiddenModel.Reading> readings() {
        return model.readings;
    }

    @Override
    public Family familyOf(int observation) {
        return model.observations.get(observation).family();
    }

    @Override
    public List<double[][]> tables(List<double[]> points) {
        List<double[][]> tables = new ArrayList<>();
        for (int first = 0; first < points.size(); first += BLOCK) {
            List<double[]> block = points.subList(first, Math.min(points.size(), first + BLOCK));
            tables.addAll(byLane(
                    new Simulation(model.dynamics, model.history, solver, block.size())
                            .run(
                                    block.stream().map(model.starts::at).toArray(double[][]::new),
                                    block.stream().map(model::paramsAt).toArray(double[][]::new),
                                    new double[0][]),
                    0));
        }
        if (points.size() == 1) {
            latest = Optional.of(Map.entry(points.get(0).clone(), tables.get(0)));
        }
        return tables;
    }

    /** A search asks for the table of a point, and if it moves there, for that table again. */
    @Override
    public double[][] table(double[] point) {
        return latest.filter(known -> Arrays.equals(known.getKey(), point))
                .map(Map.Entry::getValue)
                .orElseGet(() -> tables(List.<double[]>of(point)).get(0));
    }

    private List<double[][]> byLane(double[][][] values, int firstVariable) {
        double[][][] tables = new double[values[0][0].length][model.dynamics.variableCount()][values[0].length];
        for (int v = 0; v < tables[0].length; v++) {
            for (int step = 0; step < values[0].length; step++) {
                for (int lane = 0; lane < tables.length; lane++) {
                    tables[lane][v][step] = values[firstVariable + v][step][lane];
                }
            }
        }
        return List.of(tables);
    }

    /** Each lane carries the derivatives by one coordinate. A power of zero has none, and then differences stand in. */
    @Override
    public List<double[][]> slopes(double[] point, int[] coordinates) {
        if (smooth && coordinates.length > 0) {
            int variables = model.dynamics.variableCount();
            int params = model.structure.params().size();
            double[][] initial = new double[coordinates.length][];
            double[][] directed = new double[coordinates.length][];
            for (int lane = 0; lane < coordinates.length; lane++) {
                Formula.Param moved = new Formula.Param(model.unknowns.names.get(coordinates[lane]));
                initial[lane] = Arrays.copyOf(model.starts.at(point), 2 * variables);
                for (int v = 0; v < variables; v++) {
                    initial[lane][variables + v] =
                            model.unknowns.valueOf(Calculus.derivative(model.starts.formulas.get(v), moved), point);
                }
                directed[lane] = Arrays.copyOf(model.paramsAt(point), 2 * params);
                if (coordinates[lane] < params) {
                    directed[lane][params + coordinates[lane]] = 1;
                }
            }
            List<double[][]> slopes = byLane(
                    new Simulation(model.tangent.get(), tangentHistory.get(), solver, coordinates.length)
                            .run(initial, directed, new double[0][]),
                    variables);
            if (slopes.stream().flatMap(Arrays::stream).allMatch(row -> Double.isFinite(Statistics.sum(row)))) {
                return slopes;
            }
        }
        return differences(point, coordinates, model.unknowns.scoring);
    }
}
