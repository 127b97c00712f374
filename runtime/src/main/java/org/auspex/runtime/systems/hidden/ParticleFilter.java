package org.auspex.runtime.systems.hidden;

import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.sampling.distribution.ZigguratSampler;
import org.auspex.runtime.data.Memo;
import org.auspex.runtime.data.problem.Wording;
import org.auspex.runtime.distribution.Family;
import org.auspex.runtime.distribution.Sample;
import org.auspex.runtime.numerics.LogWeights;
import org.auspex.runtime.numerics.Rows;
import org.auspex.runtime.numerics.Seed;
import org.auspex.runtime.numerics.Statistics;
import org.auspex.runtime.systems.simulation.Simulation;
import org.auspex.runtime.systems.solve.Solver;

/**
 * The bootstrap filter of Gordon, Salmond and Smith (1993): each lane is a particle, which is weighted by how likely it makes an
 * observation, and all are then drawn anew by their weights. It needs no update to be normal. Its likelihood is unbiased but noisy; each
 * point has random numbers of its own, named by its value, so that neither threads nor the spec's seed change it.
 */
final class ParticleFilter extends Filter {
    static final int USUAL = 1000;
    static final int FEWEST = 200;
    static final int MOST_CHOSEN = 20_000;

    /** The logarithm of the likelihood of an observation that no particle can give. It is finite, so that a search can leave such a point. */
    private static final double MISSED = -60;

    /** One run's whole paths go back to few ancestors, so each run gives only a few. */
    private static final int PATHS_A_RUN = 10;

    private static final int MOST_FOR_PATHS = 4000;
    private static final int REPLICATES = 10;
    private static final Seed STREAM = new Seed(0).child("particles");

    /**
     * A log-likelihood from several runs.
     *
     * @param sd of one run's
     * @param fewest the least effective number of particles after any observation, and {@code step} is where that was; 0 if none could give it
     */
    record Estimate(double value, double error, double sd, double fewest, int step) {}

    final int count;
    private final Solver solver;
    /** The first pass through all the data, which is at the estimates and is asked for again. */
    private volatile Optional<Map.Entry<double[], Pass>> whole = Optional.empty();

    private final Memo<ExactFilter> linear;

    /** The cells that the next step reads; a rate also reads each lag at the step's start. */
    private final List<Belief.Cell> carried;

    ParticleFilter(HiddenModel model, Solver solver, int count) {
        super(model);
        this.solver = solver;
        this.count = count;
        this.linear = new Memo<>(() -> new ExactFilter(model, solver, Set.of(), model.unknowns.guess));
        int beyond = model.dynamics.states().isEmpty() ? 0 : 1;
        this.carried = model.dynamics.memory().stream()
                .flatMap(v -> IntStream.range(0, Math.max(1, model.dynamics.depth(v) + beyond))
                        .mapToObj(back -> new Belief.Cell(v, back)))
                .toList();
    }

    ParticleFilter with(int particles) {
        return new ParticleFilter(model, solver, particles);
    }

    @Override
    String title() {
        return "a filter of " + Wording.count(count, "particle");
    }

    @Override
    public List<HiddenModel.Reading> readings() {
        return model.readings;
    }

    /** Its tables have each observation's mean and sd. */
    @Override
    public Family familyOf(int observation) {
        return model.observations.get(observation).family() == Family.LOGNORMAL ? Family.LOGNORMAL : Family.NORMAL;
    }

    /** Differences of its runs would show only their noise. */
    @Override
    public List<double[][]> slopes(double[] point, int[] coordinates) {
        return Collections.nCopies(coordinates.length, new double[model.dynamics.variableCount()][model.steps() + 1]);
    }

    private static Seed streamOf(double[] point) {
        Seed seed = STREAM;
        for (double coordinate : point) {
            seed = seed.child(Double.doubleToLongBits(coordinate));
        }
        return seed;
    }

    @Override
    public double[] logLikelihoods(List<double[]> points, List<HiddenModel.Reading> unused) {
        return model
                .options
                .workers()
                .map(
                        points.size(),
                        i -> new Sweep(points.get(i), count, streamOf(points.get(i))).to(model.steps()).logLikelihood)
                .stream()
                .mapToDouble(value -> value)
                .toArray();
    }

    Estimate estimate(double[] point) {
        List<Sweep> runs = model.options
                .workers()
                .map(REPLICATES, i -> new Sweep(point, count, streamOf(point).child(i)).to(model.steps()));
        double[] values = runs.stream().mapToDouble(run -> run.logLikelihood).toArray();
        Sweep middling = runs.stream()
                .sorted(Comparator.comparingDouble(run -> run.fewest))
                .toList()
                .get(REPLICATES / 2);
        double sd = Statistics.sd(values);
        return new Estimate(
                LogWeights.logSum(values) - Math.log(REPLICATES),
                sd / Math.sqrt(REPLICATES),
                sd,
                middling.fewest,
                middling.worstStep);
    }

    /** One run, a step at a time. */
    class Sweep {
        final Simulation simulation;
        final double[] weights;
        final int[] parents;
        private final UniformRandomProvider random;
        private final double[] spare;
        private double logLikelihood;
        private double fewest = Double.POSITIVE_INFINITY;
        private int worstStep;

        Sweep(double[] point, int lanes, Seed seed) {
            random = seed.generator();
            weights = new double[lanes];
            parents = new int[lanes];
            spare = new double[lanes];
            ZigguratSampler.NormalizedGaussian normal = ZigguratSampler.NormalizedGaussian.of(random);
            int firstShock = model.dynamics.param(model.text.params.size());
            simulation = model.simulation(model.dynamics, model.history, solver, lanes)
                    .keeping(2
                            + carried.stream().mapToInt(Belief.Cell::back).max().orElse(0))
                    .shaken(model.pieces(), (step, piece, length, registers) -> {
                        for (int k = 0; k < model.text.shocks.size(); k++) {
                            HiddenText.Shock shock = model.text.shocks.get(k);
                            if (shock.counts()) {
                                fillUniform(registers[firstShock + k]);
                            } else if (shock.continuous() || piece == 0) {
                                fillNormal(
                                        registers[firstShock + k],
                                        normal,
                                        shock.continuous() ? 1 / Math.sqrt(length) : 1);
                            }
                        }
                    });
            simulation.open(
                    Collections.nCopies(lanes, model.starts.at(point)).toArray(double[][]::new),
                    Collections.nCopies(lanes, model.paramsAt(point)).toArray(double[][]::new));
            start(point, seed.child("start"));
        }

        private void fillUniform(double[] register) {
            for (int lane = 0; lane < register.length; lane++) {
                register[lane] = Family.uniform(random);
            }
        }

        private void fillNormal(double[] register, ZigguratSampler.NormalizedGaussian normal, double sd) {
            for (int lane = 0; lane < register.length; lane++) {
                register[lane] = sd * normal.sample();
            }
        }

        /** From their priors, or else from their stationary law. */
        private void start(double[] point, Seed seed) {
            int lanes = weights.length;
            model.starts.priors.forEach((variable, prior) -> {
                double[] z = seed.child(variable).normals(lanes);
                Arrays.setAll(
                        simulation.row(variable, 0),
                        lane -> prior.family().unscaled(prior.centre() + prior.sd() * z[lane]));
            });
            if (model.starts.uncertain.size() > model.starts.priors.size()) {
                Belief law = linear.get().stationaryLaw(point);
                double[][] z = IntStream.range(0, law.deviations()[0].length)
                        .mapToObj(k -> seed.child("law").child(k).normals(lanes))
                        .toArray(double[][]::new);
                for (int k = 0; k < law.mean().length; k++) {
                    Belief.Cell cell = cells.get(linear.get().remembered[k]);
                    if (model.starts.uncertain.contains(cell.variable())
                            && !model.starts.priors.containsKey(cell.variable())) {
                        double[] row = simulation.row(cell.variable(), -cell.back());
                        Arrays.fill(row, law.mean()[k]);
                        Rows.add(row, 1, law.deviations()[k], z);
                        // Without a stationary law the point is impossible.
                        logLikelihood = Double.isNaN(law.mean()[k]) ? Double.NEGATIVE_INFINITY : logLikelihood;
                    }
                }
            }
            simulation.derive();
        }

        /** Is told when the particles have reached a step, as {@link #weighed} is before they are drawn anew. */
        void arrived(int step) {}

        void weighed(int step, boolean observed) {}

        /** Those that must follow their particles. */
        List<Belief.Cell> followed(int step) {
            return carried;
        }

        Sweep to(int lastStep) {
            for (int step = 0, next = 0; step <= lastStep; step++) {
                simulation.runTo(step);
                arrived(step);
                int first = next;
                Arrays.fill(weights, 0);
                for (; next < model.readings.size() && model.readings.get(next).step() == step; next++) {
                    model.addLogDensities(model.readings.get(next), simulation, weights);
                }
                if (next > first) {
                    weigh(step);
                }
                weighed(step, next > first);
                if (next > first) {
                    resample(step);
                    simulation.resume(step);
                }
            }
            return this;
        }

        private void weigh(int step) {
            double gained = LogWeights.normalise(weights) - Math.log(weights.length);
            double effective = Double.isFinite(gained) ? LogWeights.effectiveNumber(weights) : 0;
            logLikelihood += Double.isFinite(gained) ? gained : MISSED;
            if (effective < fewest) {
                fewest = effective;
                worstStep = step;
            }
            LogWeights.resample(weights, random.nextDouble(), parents);
        }

        private void resample(int step) {
            for (Belief.Cell cell : followed(step)) {
                double[] row = simulation.row(cell.variable(), step - cell.back());
                System.arraycopy(row, 0, spare, 0, spare.length);
                for (int lane = 0; lane < row.length; lane++) {
                    row[lane] = spare[parents[lane]];
                }
            }
        }
    }

    @Override
    Pass run(double[] point, int lastStep) {
        Pass pass = whole.filter(known -> lastStep == model.steps() && Arrays.equals(known.getKey(), point))
                .map(Map.Entry::getValue)
                .orElseGet(() -> pass(point, lastStep));
        if (whole.isEmpty() && lastStep == model.steps()) {
            whole = Optional.of(Map.entry(point.clone(), pass));
        }
        return pass;
    }

    private Pass pass(double[] point, int lastStep) {
        double[][] table = new double[model.dynamics.variableCount()][lastStep + 1];
        double[][] sd = new double[model.stateCount()][lastStep + 1];
        Sweep sweep = new Sweep(point, count, streamOf(point)) {
            @Override
            void arrived(int step) {
                IntStream.range(0, model.observations.size()).forEach(k -> expect(simulation, k, step, table));
            }

            @Override
            void weighed(int step, boolean observed) {
                for (int v = 0; v < sd.length; v++) {
                    double[] row = simulation.row(v, step);
                    Sample state = new Sample(observed ? Statistics.tabulate(count, lane -> row[parents[lane]]) : row);
                    table[v][step] = state.mean();
                    sd[v][step] = state.sd();
                }
            }

            @Override
            List<Belief.Cell> followed(int step) {
                return step == lastStep ? cells : carried;
            }
        }.to(lastStep);
        double[][] rows = cells.stream()
                .map(cell -> sweep.simulation.row(cell.variable(), lastStep - cell.back()))
                .toArray(double[][]::new);
        return new Pass(
                table,
                sd,
                new Belief(
                        Arrays.stream(rows)
                                .mapToDouble(row -> Statistics.mean(Statistics.present(row)))
                                .toArray(),
                        rows));
    }

    /** Enters an observation's mean and sd, over the particles and its own errors. */
    private void expect(Simulation simulation, int observation, int step, double[][] table) {
        Family family = model.observations.get(observation).family();
        int first = model.firstOf(observation);
        double[] a = simulation.row(first, step);
        double[] b = simulation.row(first + 1, step);
        Sample means = new Sample(Statistics.tabulate(count, lane -> family.mean(a[lane], b[lane])));
        table[first][step] = means.mean();
        table[first + 1][step] = Math.sqrt(means.sd() * means.sd()
                + new Sample(Statistics.tabulate(count, lane -> family.variance(a[lane], b[lane]))).mean());
    }

    /** Its belief holds the particles themselves in place of their deviations, so that whole numbers stay whole. */
    @Override
    double[] draw(Belief belief, int member, Seed seed) {
        int own = seed.child(member).generator().nextInt(belief.deviations()[0].length);
        return Statistics.tabulate(cells.size(), cell -> belief.deviations()[cell][own]);
    }

    /** The lines of descent of some last particles, from many runs. A run counts by its likelihood, which removes the bias of a finite one. */
    @Override
    double[][][] paths(double[] point, int wanted, Seed seed) {
        int runs = (wanted + PATHS_A_RUN - 1) / PATHS_A_RUN;
        List<Map.Entry<Double, double[][][]>> found =
                model.options.workers().map(runs, run -> lineages(point, seed.child(run)));
        int[] picks = new int[runs];
        LogWeights.resample(
                LogWeights.ofLogarithms(
                        found.stream().mapToDouble(Map.Entry::getKey).toArray()),
                0.5,
                picks);
        return Smoothed.sideBySide(
                Arrays.stream(picks).mapToObj(run -> found.get(run).getValue()).toList());
    }

    private Map.Entry<Double, double[][][]> lineages(double[] point, Seed seed) {
        int lanes = Math.min(count, MOST_FOR_PATHS);
        int states = model.stateCount();
        double[][][] rows = new double[model.steps() + 1][][];
        int[][] ancestors = new int[rows.length][];
        Sweep sweep = new Sweep(point, lanes, seed) {
            @Override
            void weighed(int step, boolean observed) {
                rows[step] = IntStream.range(0, states)
                        .mapToObj(v -> simulation.row(v, step).clone())
                        .toArray(double[][]::new);
                ancestors[step] =
                        observed ? parents.clone() : IntStream.range(0, lanes).toArray();
            }
        }.to(model.steps());
        double[][][] paths = new double[states][rows.length][PATHS_A_RUN];
        UniformRandomProvider random = seed.child("ends").generator();
        for (int member = 0; member < PATHS_A_RUN; member++) {
            for (int step = rows.length - 1, lane = random.nextInt(lanes); step >= 0; step--) {
                lane = ancestors[step][lane];
                for (int v = 0; v < states; v++) {
                    paths[v][step][member] = rows[step][v][lane];
                }
            }
        }
        return Map.entry(sweep.logLikelihood, paths);
    }
}
