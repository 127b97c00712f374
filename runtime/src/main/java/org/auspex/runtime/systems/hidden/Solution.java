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
    public HiddenModel model() {
        return model;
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
            tables.addAll(byLane(byLanes(block), 0));
        }
        if (points.size() == 1) {
            latest = Optional.of(Map.entry(points.get(0).clone(), tables.get(0)));
        }
        return tables;
    }

    private Simulation opened(List<double[]> points) {
        Simulation simulation = model.simulation(model.dynamics, model.history, solver, points.size());
        simulation.open(
                points.stream().map(model.starts::at).toArray(double[][]::new),
                points.stream().map(model::paramsAt).toArray(double[][]::new));
        return simulation;
    }

    /** By variable, step and point. */
    double[][][] byLanes(List<double[]> points) {
        return opened(points).runTo(model.steps());
    }

    /** Many points need no tables: each reading is weighed in all lanes as they reach it. */
    @Override
    public double[] logLikelihoods(List<double[]> points, List<HiddenModel.Reading> some) {
        if (points.size() == 1) {
            return Predictor.super.logLikelihoods(points, some);
        }
        int blocks = (points.size() + BLOCK / 2 - 1) / (BLOCK / 2);
        return model
                .options
                .workers()
                .map(blocks, block -> {
                    List<double[]> own =
                            points.subList(block * points.size() / blocks, (block + 1) * points.size() / blocks);
                    Simulation simulation = opened(own);
                    double[] sums = new double[own.size()];
                    for (HiddenModel.Reading reading : some) {
                        simulation.runTo(reading.step());
                        model.addLogDensities(reading, simulation, sums);
                    }
                    return sums;
                })
                .stream()
                .flatMapToDouble(Arrays::stream)
                .toArray();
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
                    model.simulation(model.tangent.get(), tangentHistory.get(), solver, coordinates.length)
                            .run(initial, directed, new double[0][]),
                    variables);
            if (slopes.stream().flatMap(Arrays::stream).allMatch(row -> Double.isFinite(Statistics.sum(row)))) {
                return slopes;
            }
        }
        return differences(point, coordinates, model.unknowns.scoring);
    }
}
