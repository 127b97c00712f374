package org.auspex.runtime.systems.stability;

import java.util.Arrays;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.auspex.runtime.data.problem.Problem;
import org.auspex.runtime.data.problem.Wording;
import org.auspex.runtime.numerics.Matrices;
import org.auspex.runtime.numerics.Seed;
import org.auspex.runtime.numerics.Statistics;

/** Lyapunov exponents by the method of Benettin and others (1980): a basis is carried and kept orthonormal. */
public final class Lyapunov {
    private static final double MOST_INTERVALS = 2e6;

    /** A tenth of the span is first run and not counted, while the solution and the basis settle. */
    private static final int SETTLING_SHARE = 10;

    private Lyapunov() {}

    /** The {@code wanted} largest, for each unit of time. {@code watch} sees each bundle that counts. */
    static double[] exponents(
            Evolution system, double span, double longestInterval, int wanted, Consumer<Evolution.Bundle> watch) {
        if (span / longestInterval > MOST_INTERVALS) {
            throw Problem.inSpec("this span holds more than 2 million intervals")
                    .hint("shorten it, or give a longer `interval:`")
                    .about("span")
                    .failure();
        }
        if (wanted > system.size()) {
            throw Problem.inSpec(
                            "a system of " + Wording.count(system.size(), "state") + " has no " + wanted + " exponents")
                    .about("exponents")
                    .failure();
        }
        int count = (int) Math.ceil(span / longestInterval * (1 - 1e-12));
        double[] sums = new double[wanted];
        Evolution.Bundle bundle = new Evolution.Bundle(system.start(), basis(system.size(), wanted), 0);
        int settling = count / SETTLING_SHARE;
        for (int i = -settling; i < count; i++) {
            bundle = system.carry(bundle, span / count);
            double[] lengths = GrowingVectors.orthonormalise(bundle.vectors());
            revive(bundle.vectors(), lengths);
            // A sum of intervals would drift off the ends of periods.
            bundle = new Evolution.Bundle(bundle.state(), bundle.vectors(), (i + 1 + settling) * (span / count));
            if (i >= 0) {
                watch.accept(bundle);
                Arrays.setAll(sums, k -> sums[k] + StrictMath.log(lengths[k]));
            }
        }
        double[] rising = Statistics.sorted(sums);
        return Statistics.tabulate(rising.length, k -> rising[rising.length - 1 - k] / span);
    }

    /** Some of the axes could miss the fastest direction, so a part of a basis is scattered. */
    private static double[][] basis(int size, int wanted) {
        if (wanted == size) {
            return Matrices.identity(size);
        }
        double[][] vectors = new double[wanted][];
        Arrays.setAll(vectors, k -> new Seed(0).child(k).normals(size));
        GrowingVectors.orthonormalise(vectors);
        return vectors;
    }

    /** A step of a map can flatten a direction wholly, and later steps must still be measured along it. */
    private static void revive(double[][] vectors, double[] lengths) {
        int[] flat = IntStream.range(0, lengths.length)
                .filter(k -> !(lengths[k] > 0))
                .toArray();
        if (flat.length > 0) {
            Arrays.stream(flat).forEach(k -> vectors[k] = new Seed(0).child(k).normals(vectors[k].length));
            GrowingVectors.orthonormalise(vectors);
        }
    }
}
