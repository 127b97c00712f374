package org.auspex.runtime.systems.hidden;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.rng.UniformRandomProvider;
import org.auspex.runtime.inference.likelihood.Scoring;
import org.auspex.runtime.numerics.AffineSpace;
import org.auspex.runtime.numerics.Matrices;
import org.auspex.runtime.numerics.Rows;
import org.auspex.runtime.numerics.Seed;
import org.auspex.runtime.numerics.Statistics;

/**
 * Draws of a point in proportion to its likelihood, by sequential Monte Carlo. Normal draws would stray from the data wherever a
 * ridge of the likelihood bends. They are only the start: they are weighted toward the likelihood in stages, each as large as
 * leaves half of them in play, and spread out again by Metropolis moves along their own differences (ter Braak, 2006).
 *
 * <p>A particle is a vector z of the normal approximation, in which a spread counts by its logarithm.
 */
final class Posterior {
    private static final int MOST_STAGES = 12;

    /** The sd of the first draws, and that of a prior which keeps the particles finite where the likelihood is flat. */
    private static final double FIRST = 1.15;

    private static final double WIDEST = 20;

    /** The fit must not depend on the spec's seed or names. */
    private final UniformRandomProvider random = new Seed(0).child("moves").generator();

    private final Likelihood likelihood;
    private final Scoring scoring;
    private final double[] centre;
    private final double[][] root;
    private double[][] particles;

    /** For each particle, the logarithm of the target's density over that of the first draws. */
    private double[] gaps;

    private Posterior(Likelihood likelihood, Scoring scoring, double[] centre, double[][] covariance, int count) {
        this.likelihood = likelihood;
        this.scoring = scoring;
        this.centre = centre;
        root = Matrices.root(covariance);
        scoring.positive().stream().forEach(j -> {
            double unit = Math.max(centre[j], Math.sqrt(covariance[j][j]));
            root[j] = Arrays.stream(root[j]).map(x -> x / unit).toArray();
        });
        particles = new double[count][];
        Arrays.setAll(
                particles,
                i -> Arrays.stream(
                                new Seed(0).child("particles").child(i).normals(root.length == 0 ? 0 : root[0].length))
                        .map(z -> FIRST * z)
                        .toArray());
        gaps = gapsOf(particles);
    }

    static List<double[]> draws(
            Likelihood likelihood, Scoring scoring, double[] centre, double[][] covariance, int count) {
        Posterior sampler = new Posterior(likelihood, scoring, centre, covariance, count);
        if (sampler.particles[0].length == 0 || Arrays.stream(sampler.gaps).noneMatch(Double::isFinite)) {
            return List.<double[]>of(centre);
        }
        double reached = 0;
        for (int stage = 1; reached < 1; stage++) {
            double step = 1 - reached;
            while (stage < MOST_STAGES && step > 1e-9 && sampler.inPlay(step) < 0.5) {
                step *= 0.7;
            }
            reached = step == 1 - reached ? 1 : reached + step;
            sampler.resample(step);
            for (int sweep = 0; sweep < (stage == 1 ? 2 : 4); sweep++) {
                sampler.move(reached);
            }
        }
        return Arrays.stream(sampler.particles).map(sampler::pointOf).toList();
    }

    private double[] pointOf(double[] z) {
        double[] move = Matrices.times(root, z);
        double[] point = Statistics.tabulate(
                centre.length, j -> scoring.positive().get(j) ? centre[j] * Math.exp(move[j]) : centre[j] + move[j]);
        AffineSpace space = scoring.region().space();
        return space.directions().length == point.length ? point : space.at(space.coordinates(point));
    }

    private static double logNormal(double[] z, double sd) {
        return -Statistics.dot(z, z) / (2 * sd * sd);
    }

    private double[] gapsOf(double[][] some) {
        List<double[]> points = Arrays.stream(some).map(this::pointOf).toList();
        int[] allowed = IntStream.range(0, some.length)
                .filter(i -> likelihood.givens().region().contains(points.get(i)))
                .toArray();
        double[] values =
                likelihood.values(Arrays.stream(allowed).mapToObj(points::get).toList());
        double[] all = Statistics.filled(some.length, Double.NEGATIVE_INFINITY);
        for (int k = 0; k < allowed.length; k++) {
            all[allowed[k]] = values[k] + logNormal(some[allowed[k]], WIDEST) - logNormal(some[allowed[k]], FIRST);
        }
        return all;
    }

    private double[] weights(double step) {
        double greatest = Arrays.stream(gaps).max().orElseThrow();
        return Arrays.stream(gaps).map(gap -> Math.exp(step * (gap - greatest))).toArray();
    }

    /** The effective number of particles, as a share of those that are possible. */
    private double inPlay(double step) {
        double[] weights = weights(step);
        return Math.pow(Statistics.sum(weights), 2)
                / Statistics.dot(weights, weights)
                / (double) Arrays.stream(gaps).filter(Double::isFinite).count();
    }

    private void resample(double step) {
        double[] weights = weights(step);
        double spacing = Statistics.sum(weights) / weights.length;
        int[] parents = new int[weights.length];
        double passed = weights[0];
        for (int i = 0, parent = 0; i < parents.length; i++) {
            while (passed < (i + 0.5) * spacing) {
                passed += weights[++parent];
            }
            parents[i] = parent;
        }
        double[][] before = particles;
        double[] old = gaps;
        particles = Arrays.stream(parents).mapToObj(parent -> before[parent]).toArray(double[][]::new);
        gaps = Arrays.stream(parents).mapToDouble(parent -> old[parent]).toArray();
    }

    private void move(double reached) {
        double[][] trials = new double[particles.length][];
        for (int i = 0; i < trials.length; i++) {
            // Short moves can follow a bend that long ones leave.
            double factor = 1.7 / Math.sqrt(particles[i].length) * Math.pow(0.15, random.nextDouble());
            trials[i] = particles[i].clone();
            Rows.add(trials[i], factor, particles[random.nextInt(trials.length)]);
            Rows.add(trials[i], -factor, particles[random.nextInt(trials.length)]);
        }
        double[] tried = gapsOf(trials);
        for (int i = 0; i < trials.length; i++) {
            if (Math.log(random.nextDouble())
                    < reached * (tried[i] - gaps[i]) + logNormal(trials[i], FIRST) - logNormal(particles[i], FIRST)) {
                particles[i] = trials[i];
                gaps[i] = tried[i];
            }
        }
    }
}
