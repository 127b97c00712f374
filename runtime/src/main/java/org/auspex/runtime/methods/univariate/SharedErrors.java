package org.auspex.runtime.methods.univariate;

import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.auspex.runtime.data.time.Timeline;
import org.auspex.runtime.model.Request;
import org.auspex.runtime.model.estimate.Estimates;
import org.auspex.runtime.model.scheme.Scheme;
import org.auspex.runtime.numerics.Matrices;
import org.auspex.runtime.numerics.Statistics;
import org.auspex.runtime.perturbation.ParameterDraws;

/**
 * Draws a fit's {@link Uncounted} errors for each member. They take the place of as much noise, so the paths still agree with the
 * marginals: a score z becomes a z + L u, with L the loadings, u the draws, and a² = 1 - L L'.
 */
final class SharedErrors {
    /** Noise keeps this share of its variance at least. Two scenarios must have nearly the same noise, or their difference has some. */
    private static final double LEAST_NOISE = 0.5;

    /** By step, then error. */
    private final double[][] loadings;

    private final double[] noise;
    private final ParameterDraws draws;

    SharedErrors(List<Uncounted> errors, int steps, Request request) {
        int count = errors.size();
        loadings = IntStream.range(0, steps)
                .mapToObj(step -> errors.stream()
                        .mapToDouble(error -> error.loading().applyAsDouble(step))
                        .map(loading -> Double.isFinite(loading) ? loading : 0)
                        .toArray())
                .toArray(double[][]::new);
        noise = Statistics.tabulate(
                steps, step -> Math.sqrt(Math.max(LEAST_NOISE, 1 - Statistics.dot(loadings[step], loadings[step]))));
        draws = new ParameterDraws(
                        Estimates.withCovariance(
                                Collections.nCopies(count, ""), new double[count], Matrices.identity(count)),
                        List.of(),
                        Optional.empty(),
                        Scheme.usual(true),
                        request.seed().child("uncounted"),
                        request.workers())
                .joined(request.draws(), () -> influences(errors));
    }

    private static SortedMap<Long, double[]> influences(List<Uncounted> errors) {
        SortedMap<Long, double[]> all = new TreeMap<>();
        Timeline times = errors.get(0).influence().times();
        double[] sizes = errors.stream()
                .mapToDouble(error -> Math.max(
                        Double.MIN_NORMAL,
                        Statistics.magnitude(error.influence().present())))
                .toArray();
        LongStream.rangeClosed(times.first(), times.last())
                .forEach(time -> all.put(
                        time,
                        Statistics.tabulate(
                                sizes.length, k -> errors.get(k).influence().atIndex(time) / sizes[k])));
        return all;
    }

    /** What becomes of one member's scores. */
    Trajectory.Scores of(int member) {
        double[] own = draws.coefficients(member);
        return (step, score) -> noise[step] * score + Statistics.dot(loadings[step], own);
    }
}
