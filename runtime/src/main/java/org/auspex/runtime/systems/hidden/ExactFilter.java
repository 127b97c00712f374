package org.auspex.runtime.systems.hidden;

import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.auspex.runtime.data.Memo;
import org.auspex.runtime.distribution.Family;
import org.auspex.runtime.model.input.Scenario;
import org.auspex.runtime.numerics.Matrices;
import org.auspex.runtime.numerics.Rows;
import org.auspex.runtime.numerics.Seed;
import org.auspex.runtime.numerics.Statistics;
import org.auspex.runtime.systems.equations.Givens;
import org.auspex.runtime.systems.simulation.Dynamics;
import org.auspex.runtime.systems.simulation.Simulation;
import org.auspex.runtime.systems.solve.Solver;

/**
 * Kalman's filter for a linear system. The solution carries the mean, and each lane of its twins one column of the covariance's
 * root: first one for each cell that is remembered, then one for each shock of the period.
 */
final class ExactFilter extends KalmanFilter {
    /** A state of which nothing is known starts with this many times the size of the data as its sd. */
    private static final double DIFFUSE = 1e5;

    /** A reading that is predicted with this share of that sd only places the state, and is left out of the likelihood. */
    private static final double STILL_DIFFUSE = 1e-3;

    private static final int DOUBLINGS = 24;

    /** The uncertain states that start from their stationary law. */
    final Set<Integer> stationary;

    private final Solver solver;
    private final Dynamics twinned;
    private final Scenario history;
    final int[] remembered;
    final int lanes;
    private final double[][] unit;
    private final double diffuse;
    private final Memo<List<HiddenModel.Reading>> counted;

    /** {@code typical} is a point at which it is seen which readings are counted. */
    ExactFilter(HiddenModel model, Solver solver, Set<Integer> stationary, double[] typical) {
        super(model);
        this.solver = solver;
        this.stationary = stationary;
        twinned = model.tangent.get();
        history = model.historyOf(twinned);
        List<Integer> memory = model.dynamics.memory();
        remembered = IntStream.range(0, cells.size())
                .filter(cell -> memory.contains(cells.get(cell).variable()))
                .toArray();
        lanes = remembered.length + model.text.shocks.size() * model.pieces();
        unit = Matrices.identity(lanes);
        diffuse = DIFFUSE
                * model.observations.stream()
                        .mapToDouble(one -> Statistics.magnitude(one.scaled()) + Double.MIN_NORMAL)
                        .max()
                        .orElseThrow();
        counted = new Memo<>(() -> {
            double[][] table = run(typical, model.steps()).table();
            return model.readings.stream()
                    .filter(one -> !(table[model.firstOf(one.observation()) + 1][one.step()] > STILL_DIFFUSE * diffuse))
                    .toList();
        });
    }

    @Override
    public List<HiddenModel.Reading> readings() {
        return counted.get();
    }

    @Override
    List<HiddenModel.Reading> used() {
        return model.readings;
    }

    @Override
    String title() {
        return "the exact Kalman filter";
    }

    @Override
    boolean isPlaced(double sd) {
        return sd <= STILL_DIFFUSE * diffuse;
    }

    private Simulation opened(double[] point) {
        int params = model.structure.params().size();
        double[] start = Arrays.copyOf(model.starts.at(point), twinned.variableCount());
        double[] constants = Arrays.copyOf(model.paramsAt(point), 2 * params);
        Simulation simulation = model.simulation(twinned, history, solver, lanes)
                .shaken(
                        model.pieces(),
                        model.shocks(
                                twinned,
                                params + model.text.params.size(),
                                (step, shock) -> unit[remembered.length + shock]));
        simulation.open(
                Collections.nCopies(lanes, start).toArray(double[][]::new),
                Collections.nCopies(lanes, constants).toArray(double[][]::new));
        return simulation;
    }

    private double[] base(Simulation simulation, int cell, int step) {
        return simulation.row(cells.get(cell).variable(), step - cells.get(cell).back());
    }

    private double[] twin(Simulation simulation, int cell, int step) {
        return simulation.row(
                model.dynamics.variableCount() + cells.get(cell).variable(),
                step - cells.get(cell).back());
    }

    @Override
    Simulation open(double[] point) {
        Simulation simulation = opened(point);
        Optional<Belief> law = stationary.isEmpty() ? Optional.empty() : Optional.of(stationaryLaw(point));
        for (int k = 0; k < remembered.length; k++) {
            int variable = cells.get(remembered[k]).variable();
            double[] base = base(simulation, remembered[k], 0);
            double[] twin = twin(simulation, remembered[k], 0);
            Givens.Prior prior = model.starts.priors.get(variable);
            if (stationary.contains(variable)) {
                Arrays.fill(base, law.orElseThrow().mean()[k]);
                Rows.add(twin, 1, law.orElseThrow().deviations()[k]);
            } else if (prior != null) {
                Arrays.setAll(base, lane -> base[lane] + prior.median());
                twin[k] = prior.family() == Family.LOGNORMAL ? prior.median() * prior.sd() : prior.sd();
            } else if (model.starts.uncertain.contains(variable)) {
                twin[k] = diffuse;
            }
        }
        simulation.derive();
        return simulation;
    }

    /** The uncertain states, without priors, that have a stationary law at a point. One that a regressor drives has none that is known. */
    Set<Integer> stationaryAt(double[] point) {
        Belief law = stationaryLaw(point);
        return model.starts.uncertain.stream()
                .filter(v -> !model.starts.priors.containsKey(v) && !model.dynamics.isDriven(v))
                .filter(v -> IntStream.range(0, remembered.length)
                        .noneMatch(k -> cells.get(remembered[k]).variable() == v && Double.isNaN(law.mean()[k])))
                .collect(Collectors.toSet());
    }

    /**
     * Of the remembered cells, with NaN for the mean of one that has none. One period is z' = c + A z + B e, and two are the same
     * with c + A c, A A and [B, A B]; so the limit is reached by doubling.
     */
    Belief stationaryLaw(double[] point) {
        int n = remembered.length;
        Simulation simulation = opened(point);
        for (int k = 0; k < n; k++) {
            Arrays.fill(base(simulation, remembered[k], 0), 0);
            twin(simulation, remembered[k], 0)[k] = 1;
        }
        simulation.resume(0);
        simulation.runTo(1);
        double[][] transition = Arrays.stream(remembered)
                .mapToObj(cell -> Arrays.copyOf(twin(simulation, cell, 1), n))
                .toArray(double[][]::new);
        double[][] mean = Arrays.stream(remembered)
                .mapToObj(cell -> new double[] {base(simulation, cell, 1)[0]})
                .toArray(double[][]::new);
        double[][] root = Arrays.stream(remembered)
                .mapToObj(cell -> Arrays.copyOfRange(twin(simulation, cell, 1), n, lanes))
                .toArray(double[][]::new);
        for (int doubling = 0; doubling < DOUBLINGS; doubling++) {
            double[][] moved = product(transition, mean);
            double[][] later = product(transition, root);
            for (int k = 0; k < n; k++) {
                mean[k][0] += moved[k][0];
                root[k] = DoubleStream.concat(Arrays.stream(root[k]), Arrays.stream(later[k]))
                        .map(x -> Math.abs(x) < diffuse ? x : 0)
                        .toArray();
            }
            root = compressed(root, lanes);
            transition = product(transition, transition);
        }
        double[][] limit = transition;
        return new Belief(
                Statistics.tabulate(
                        n, k -> Math.sqrt(Statistics.dot(limit[k], limit[k])) < 1e-6 ? mean[k][0] : Double.NaN),
                root);
    }

    /** It passes zeros by, so that a state that explodes does not spoil one that never reads it. */
    private static double[][] product(double[][] a, double[][] b) {
        double[][] product = new double[a.length][b[0].length];
        for (int i = 0; i < a.length; i++) {
            Rows.add(product[i], 1, a[i], b);
        }
        return product;
    }

    /** Rows of some width with the same products, which fill no more columns than there are rows. */
    static double[][] compressed(double[][] rows, int width) {
        return Arrays.stream(Rows.orthogonalise(Rows.copy(rows)))
                .map(row -> Arrays.copyOf(row, width))
                .toArray(double[][]::new);
    }

    @Override
    Belief read(Simulation simulation, int step, boolean observed) {
        double[] mean = new double[cells.size()];
        double[][] deviations = new double[mean.length][];
        for (int cell = 0; cell < mean.length; cell++) {
            mean[cell] = base(simulation, cell, step)[0];
            deviations[cell] = twin(simulation, cell, step).clone();
        }
        return new Belief(mean, deviations);
    }

    @Override
    void write(Belief belief, Simulation simulation, int step) {
        double[][] rows = new double[remembered.length][];
        Arrays.setAll(rows, k -> belief.deviations()[remembered[k]]);
        double[][] root = compressed(rows, lanes);
        for (int k = 0; k < remembered.length; k++) {
            Arrays.fill(base(simulation, remembered[k], step), belief.mean()[remembered[k]]);
            System.arraycopy(root[k], 0, twin(simulation, remembered[k], step), 0, lanes);
        }
    }

    @Override
    double[] draw(Belief belief, int member, Seed seed) {
        return belief.at(seed.child(member).normals(lanes));
    }

    @Override
    double[][][] paths(double[] point, int count, Seed seed) {
        return new ExactSmoother(this, point).paths(count, seed);
    }
}
