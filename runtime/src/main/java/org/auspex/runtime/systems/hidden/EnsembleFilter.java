package org.auspex.runtime.systems.hidden;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.IntToDoubleFunction;
import java.util.stream.Collectors;
import org.auspex.runtime.data.Numbers;
import org.auspex.runtime.data.problem.Wording;
import org.auspex.runtime.data.series.Calculus;
import org.auspex.runtime.distribution.Family;
import org.auspex.runtime.numerics.Rows;
import org.auspex.runtime.numerics.Seed;
import org.auspex.runtime.numerics.Statistics;
import org.auspex.runtime.systems.equations.Givens;
import org.auspex.runtime.systems.simulation.Simulation;
import org.auspex.runtime.systems.solve.Solver;

/**
 * The ensemble Kalman filter: each lane is a member, and the belief is their mean and spread. Its draws come from a fixed stream
 * and are the same at every point, so the likelihood is smooth, and does not depend on the spec's seed.
 */
final class EnsembleFilter extends KalmanFilter {
    /** Without process noise, nothing else makes up for the spread that a finite ensemble loses. */
    private static final double INFLATION_WITHOUT_NOISE = 1.02;

    /** An update may cut an amount down to this share, but not through zero. */
    private static final double LEAST_LEFT = 0.05;

    private static final double MOST_LOST = 0.25;
    /** The smoother corrects a state by this many later steps' observations. Beyond them, its correlations are mostly chance. */
    private static final int LONGEST_LAG = 20;

    private static final Seed STREAM = new Seed(0).child("filter");

    private final Solver solver;
    private final int members;
    private final Optional<double[][]> tapers;
    private final double inflation;
    private final boolean ofAmounts;
    private final Map<Integer, Starts.Seen> seen = new HashMap<>();
    private final List<HiddenModel.Reading> used;
    private final Map<List<Integer>, double[]> normals = new ConcurrentHashMap<>();

    EnsembleFilter(HiddenModel model, Solver solver, FilterChoice choice) {
        super(model);
        this.solver = solver;
        members = choice.members();
        tapers = choice.localisation().map(own -> own.tapers(model));
        inflation = choice.inflation().orElse(model.text.shocks.isEmpty() ? INFLATION_WITHOUT_NOISE : 1);
        ofAmounts = model.observations.stream().anyMatch(Observation::isOfAmounts);
        model.starts.uncertain.stream()
                .filter(v -> !model.starts.priors.containsKey(v))
                .forEach(v -> seen.put(v, model.starts.seen(v).orElseThrow()));
        Set<HiddenModel.Reading> spent =
                seen.values().stream().map(Starts.Seen::reading).collect(Collectors.toSet());
        used = model.readings.stream()
                .filter(reading -> !spent.contains(reading))
                .toList();
    }

    @Override
    public List<HiddenModel.Reading> readings() {
        return used;
    }

    @Override
    List<HiddenModel.Reading> used() {
        return used;
    }

    @Override
    String title() {
        return "an ensemble Kalman filter of " + Wording.count(members, "member")
                + (inflation > 1 ? ", inflated by " + Numbers.brief(inflation) : "")
                + (tapers.isPresent() ? ", localised" : "");
    }

    /** One for each member, with a mean of exactly 0 and a variance of exactly 1. */
    private double[] normals(int step, int number) {
        return normals.computeIfAbsent(
                List.of(step, number),
                unused -> Arrays.stream(Statistics.centredUnit(
                                STREAM.child(step).child(number).normals(members)))
                        .map(z -> z * Math.sqrt(members - 1.0))
                        .toArray());
    }

    @Override
    Simulation open(double[] point) {
        double[] start = model.starts.at(point);
        double[][] initial = new double[members][];
        Arrays.setAll(initial, member -> start.clone());
        for (int variable : model.starts.uncertain) {
            double[] z = normals(-1, variable);
            for (int member = 0; member < members; member++) {
                initial[member][variable] = startOf(variable, z[member], point);
            }
        }
        Simulation simulation = model.simulation(model.dynamics, model.history, solver, members)
                .shaken(model.pieces(), model.shocks(model.dynamics, model.text.params.size(), this::normals));
        simulation.open(
                initial, Collections.nCopies(members, model.paramsAt(point)).toArray(double[][]::new));
        return simulation;
    }

    /** From its prior, or about its first observation by that one's error. */
    private double startOf(int variable, double z, double[] point) {
        Givens.Prior prior = model.starts.priors.get(variable);
        if (prior != null) {
            return prior.family().unscaled(prior.centre() + prior.sd() * z);
        }
        Starts.Seen first = Objects.requireNonNull(seen.get(variable));
        Observation observation = model.observations.get(first.reading().observation());
        Family family = observation.family();
        double centre = observation.centre(first.reading().value());
        double sd = Math.sqrt(family.variance(centre, model.unknowns.valueOf(observation.second(), point)));
        double mean = family.counts() ? centre * Math.exp(Math.min(1, sd / centre) * z) : centre + sd * z;
        return model.unknowns.valueOf(
                first.state().mapLeaves(leaf -> leaf.equals(Observation.SEEN) ? Calculus.constant(mean) : leaf), point);
    }

    private double[] row(Simulation simulation, int cell, int step) {
        return simulation.row(cells.get(cell).variable(), step - cells.get(cell).back());
    }

    @Override
    Belief read(Simulation simulation, int step, boolean observed) {
        double[][] rows = new double[cells.size()][];
        Arrays.setAll(rows, cell -> row(simulation, cell, step));
        replaceLost(rows);
        double factor = (observed ? inflation : 1) / Math.sqrt(members - 1.0);
        double[] mean = new double[rows.length];
        double[][] deviations = new double[rows.length][members];
        for (int cell = 0; cell < rows.length; cell++) {
            mean[cell] = Statistics.mean(rows[cell]);
            for (int i = 0; i < members; i++) {
                deviations[cell][i] = factor * (rows[cell][i] - mean[cell]);
            }
        }
        return new Belief(mean, deviations);
    }

    /** A few members that have left the equations' domain take the place of the next that has not. */
    private void replaceLost(double[][] rows) {
        double[] sums = new double[members];
        for (double[] row : rows) {
            Rows.add(sums, 0, row);
        }
        if (Double.isFinite(Statistics.sum(sums)) || Statistics.present(sums).length < (1 - MOST_LOST) * members) {
            return;
        }
        for (int member = 0; member < members; member++) {
            int donor = member;
            while (Double.isNaN(sums[donor])) {
                donor = (donor + 1) % members;
            }
            for (double[] row : rows) {
                row[member] = row[donor];
            }
        }
    }

    /** The belief is made to agree with what is written, since a forecast's members are drawn from it. */
    @Override
    void write(Belief belief, Simulation simulation, int step) {
        double scale = Math.sqrt(members - 1.0);
        for (int cell = 0; cell < cells.size(); cell++) {
            double[] row = row(simulation, cell, step);
            double[] deviations = belief.deviations()[cell];
            boolean positive = ofAmounts && row[Statistics.leastIndex(row)] > 0;
            for (int i = 0; i < members; i++) {
                double value = belief.mean()[cell] + scale * deviations[i];
                row[i] = positive ? Math.max(LEAST_LEFT * row[i], value) : value;
            }
            belief.mean()[cell] = Statistics.mean(row);
            for (int i = 0; i < members; i++) {
                deviations[i] = (row[i] - belief.mean()[cell]) / scale;
            }
        }
    }

    @Override
    double[] draw(Belief belief, int member, Seed seed) {
        int own = seed.child(member).generator().nextInt(members);
        return Statistics.tabulate(
                cells.size(), cell -> belief.mean()[cell] + Math.sqrt(members - 1.0) * belief.deviations()[cell][own]);
    }

    @Override
    IntToDoubleFunction taper(int observation) {
        return tapers.<IntToDoubleFunction>map(all -> variable -> all[observation][variable])
                .orElse(variable -> 1);
    }

    /** The ensemble smoother of Evensen and van Leeuwen (2000): the members' own pasts are corrected with their present. */
    @Override
    double[][][] paths(double[] point, int count, Seed seed) {
        int states = model.stateCount();
        List<double[]> rows = new ArrayList<>();
        double[] means = new double[states * (model.steps() + 1)];
        run(point, model.steps(), new Memory() {
            private int from;

            @Override
            public Belief open() {
                from = Math.max(0, rows.size() - LONGEST_LAG * states);
                return new Belief(
                        Arrays.copyOfRange(means, from, rows.size()),
                        rows.subList(from, rows.size()).toArray(double[][]::new));
            }

            @Override
            public void close(Belief present, Belief past) {
                System.arraycopy(past.mean(), 0, means, from, past.mean().length);
                System.arraycopy(present.mean(), 0, means, rows.size(), states);
                rows.addAll(Arrays.asList(present.deviations()).subList(0, states));
            }
        });
        int first = seed.generator().nextInt(members);
        double[][][] paths = new double[states][model.steps() + 1][];
        for (int row = 0; row < rows.size(); row++) {
            double mean = means[row];
            double[] deviations = rows.get(row);
            paths[row % states][row / states] = Statistics.tabulate(
                    Math.min(count, members), i -> mean + Math.sqrt(members - 1.0) * deviations[(first + i) % members]);
        }
        return paths;
    }
}
