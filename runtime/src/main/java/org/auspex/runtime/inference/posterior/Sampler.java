package org.auspex.runtime.inference.posterior;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.DoubleFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.rng.UniformRandomProvider;
import org.auspex.runtime.numerics.LogWeights;
import org.auspex.runtime.numerics.Matrices;
import org.auspex.runtime.numerics.Rows;
import org.auspex.runtime.numerics.Seed;
import org.auspex.runtime.numerics.Statistics;

/**
 * Draws points in proportion to a {@link Surface}. A population starts from the normal approximation, and is weighted toward the target in
 * stages (sequential Monte Carlo), which finds ridges and tails. A {@link Proposal} is fitted to it. Chains then start from it, and take
 * Metropolis steps of two kinds: to a fresh point of the proposal, and along the difference of two of the population (ter Braak and Vrugt,
 * 2008). Nothing is tuned while they run. If they disagree, the proposal is fitted to their draws, and they start again for twice as long.
 */
public final class Sampler {
    private static final int MOST_STAGES = 30;
    private static final int MOST_ROUNDS = 10;
    private static final int MOST_DOUBLINGS = 2;
    private static final int MOST_LEARNT = 2000;

    /**
     * How much work is done.
     *
     * @param draws at the least; up to four times as many are made while the chains disagree
     */
    public record Effort(int population, int chains, int draws) {
        public static Effort of(int draws) {
            return new Effort(Math.max(150, Math.min(1000, draws / 8)), draws < 2000 ? 8 : 16, draws);
        }
    }

    /** {@code start} is the logarithm of the density that the population was first drawn from. */
    private record Walker(double[] point, double target, double start) {
        double tempered(double reached) {
            return reached == 1 ? target : reached * target + (1 - reached) * start;
        }
    }

    /** The stream is fixed, since a fit must not depend on the spec's seed or names. */
    private final UniformRandomProvider random = new Seed(0).child("sampler").generator();

    private final Surface surface;
    private final Axes firstAxes;
    private final Proposal first;
    private Axes axes;
    private Proposal proposal;
    private double[][] places = new double[0][];
    private double reached;

    /** The share of the fresh points that were lately taken. */
    private double taken = 1;

    private Sampler(Surface surface, double[] peak, double[][] covariance) {
        this.surface = surface;
        double[] sd = Statistics.tabulate(peak.length, j -> Math.sqrt(covariance[j][j]));
        firstAxes = new Axes(surface, peak, Statistics.tabulate(sd.length, j -> 3 * sd[j]));
        double[] centre = firstAxes.inside(peak, Statistics.tabulate(sd.length, j -> sd[j] / 2));
        double[] units = Statistics.tabulate(sd.length, j -> 1 / Math.max(firstAxes.slope(centre, j), sd[j] / 1.5));
        first = Proposal.about(
                firstAxes.of(centre),
                IntStream.range(0, sd.length)
                        .mapToObj(j -> Statistics.tabulate(sd.length, k -> units[j] * covariance[j][k] * units[k]))
                        .toArray(double[][]::new));
        axes = firstAxes;
        proposal = first;
    }

    /** From a peak and the covariance of the normal approximation there; the peak alone if no other point seems possible. */
    public static Chains draw(Surface surface, double[] peak, double[][] covariance, Effort effort) {
        if (peak.length == 0) {
            return Chains.at(peak);
        }
        Sampler sampler = new Sampler(surface, peak, covariance);
        Walker[] population = sampler.fresh(effort.population);
        if (Arrays.stream(population).noneMatch(one -> Double.isFinite(one.target))) {
            return Chains.at(peak);
        }
        return sampler.run(sampler.settled(sampler.tempered(population)), effort);
    }

    private Walker[] walkersAt(Stream<double[]> placed) {
        List<double[]> points = placed.map(axes::pointAt).toList();
        double[] targets = surface.at(points);
        return IntStream.range(0, targets.length)
                .mapToObj(i -> new Walker(
                        points.get(i),
                        targets[i],
                        reached == 1
                                ? 0
                                : first.logDensity(firstAxes.of(points.get(i))) - firstAxes.logVolume(points.get(i))))
                .toArray(Walker[]::new);
    }

    private Walker[] fresh(int count) {
        return walkersAt(IntStream.range(0, count).mapToObj(i -> proposal.draw(random)));
    }

    /** Each stage is as large as leaves half of the possible walkers in play. */
    private Walker[] tempered(Walker[] start) {
        Walker[] population = start;
        for (int stage = 1; reached < 1; stage++) {
            Walker[] before = population;
            double[] gaps = Statistics.tabulate(before.length, i -> before[i].target - before[i].start);
            double possible =
                    (double) Arrays.stream(gaps).filter(Double::isFinite).count();
            DoubleFunction<double[]> weights =
                    step -> LogWeights.ofLogarithms(Statistics.tabulate(gaps.length, i -> step * gaps[i]));
            double step = 1 - reached;
            while (stage < MOST_STAGES
                    && step > 1e-9
                    && LogWeights.effectiveNumber(weights.apply(step)) < possible / 2) {
                step *= 0.7;
            }
            reached = step == 1 - reached ? 1 : reached + step;
            int[] parents = new int[before.length];
            LogWeights.resample(weights.apply(step), random.nextDouble(), parents);
            population =
                    Arrays.stream(parents).mapToObj(parent -> before[parent]).toArray(Walker[]::new);
            learn(population);
            jump(population, 1, moved -> {});
            if (taken < 0.4) {
                stride(population);
            }
        }
        return population;
    }

    /** A tail that the first draws missed fills over several rounds, while the population still spreads. */
    private Walker[] settled(Walker[] population) {
        for (int round = 0; round < MOST_ROUNDS; round++) {
            learn(population);
            double[] before = Arrays.stream(Matrices.transpose(places))
                    .mapToDouble(Statistics::sd)
                    .toArray();
            jump(population, taken < 0.4 ? 2 : 1, moved -> {});
            if (taken < 0.4) {
                stride(population);
            }
            double[][] after = Matrices.transpose(
                    Arrays.stream(population).map(one -> axes.of(one.point)).toArray(double[][]::new));
            double slack = 1 + 1.5 / Math.sqrt(population.length);
            if ((round > 1 || taken > 0.5)
                    && IntStream.range(0, before.length).allMatch(j -> Statistics.sd(after[j]) < slack * before[j])) {
                break;
            }
        }
        learn(population);
        return population;
    }

    private void learn(Walker[] population) {
        learn(Arrays.stream(population).map(Walker::point).toArray(double[][]::new));
    }

    private void learn(double[][] points) {
        if (Arrays.stream(points).distinct().count() > 2 * surface.size() + 2) {
            axes = Axes.among(surface, points);
            proposal = Proposal.like(Arrays.stream(points).map(axes::of).toArray(double[][]::new));
        }
        places = Arrays.stream(points).map(axes::of).toArray(double[][]::new);
    }

    private double height(Walker walker) {
        return walker.tempered(reached) + axes.logVolume(walker.point);
    }

    /** Some steps to fresh points. Those do not depend on where the walkers are, so all are solved at once. */
    private void jump(Walker[] walkers, int steps, Consumer<Walker[]> afterEach) {
        Walker[] trials = fresh(walkers.length * steps);
        ToDoubleFunction<Walker> excess = walker -> height(walker) - proposal.logDensity(axes.of(walker.point));
        double[] held = Arrays.stream(walkers).mapToDouble(excess).toArray();
        int moves = 0;
        for (int k = 0; k < trials.length; k++) {
            int i = k % walkers.length;
            double tried = excess.applyAsDouble(trials[k]);
            if (Math.log(random.nextDouble()) < tried - held[i]) {
                walkers[i] = trials[k];
                held[i] = tried;
                moves++;
            }
            if (i == walkers.length - 1) {
                afterEach.accept(walkers);
            }
        }
        taken = (double) moves / trials.length;
    }

    /** One step along differences. Short ones can follow a bend that long ones leave. */
    private void stride(Walker[] walkers) {
        Walker[] trials = walkersAt(Arrays.stream(walkers).map(walker -> {
            double factor = 2 / Math.sqrt(surface.size()) * Math.pow(0.2, random.nextDouble());
            double[] place = axes.of(walker.point);
            Rows.add(place, factor, places[random.nextInt(places.length)]);
            Rows.add(place, -factor, places[random.nextInt(places.length)]);
            return place;
        }));
        for (int i = 0; i < walkers.length; i++) {
            if (Math.log(random.nextDouble()) < height(trials[i]) - height(walkers[i])) {
                walkers[i] = trials[i];
            }
        }
    }

    private Chains run(Walker[] population, Effort effort) {
        Walker[] walkers = IntStream.range(0, effort.chains)
                .mapToObj(i -> population[i * population.length / effort.chains])
                .toArray(Walker[]::new);
        List<double[][]> steps = new ArrayList<>();
        Consumer<Walker[]> keep =
                all -> steps.add(Arrays.stream(all).map(Walker::point).toArray(double[][]::new));
        for (int doubling = 0; ; doubling++) {
            int jumps = taken > 0.25 ? 12 : 4;
            int strides = taken > 0.1 ? 1 : 4;
            while (steps.size() * walkers.length < effort.draws << doubling) {
                jump(walkers, jumps, keep);
                for (int k = 0; k < strides; k++) {
                    stride(walkers);
                    keep.accept(walkers);
                }
            }
            Chains chains = new Chains(steps);
            if (doubling == MOST_DOUBLINGS || chains.areAmple(effort.draws)) {
                return chains;
            }
            learn(chains.points().stream().limit(MOST_LEARNT).toArray(double[][]::new));
            steps.clear();
        }
    }
}
