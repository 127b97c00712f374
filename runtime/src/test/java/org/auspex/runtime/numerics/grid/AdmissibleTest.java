package org.auspex.runtime.numerics.grid;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.stream.IntStream;
import org.auspex.runtime.numerics.Seed;
import org.auspex.runtime.numerics.Statistics;
import org.junit.jupiter.api.Test;

class AdmissibleTest {
    /** Orders, equalities and sums with small whole factors, and limits in tenths. */
    private static Polytope randomPolytope(Random random, int size) {
        return new Polytope(
                new int[] {size},
                IntStream.range(0, random.nextInt(4))
                        .mapToObj(line -> {
                            double[] factors = new double[size];
                            IntStream.range(0, 2 + random.nextInt(2))
                                    .forEach(term -> factors[random.nextInt(size)] +=
                                            (term % 2 == 0 ? 1 : -1) * (1 + random.nextInt(4) / 3));
                            return new Condition(
                                    factors,
                                    Condition.Relation.values()[random.nextInt(5) / 2],
                                    random.nextInt(3) / 10.0);
                        })
                        .toList());
    }

    private static List<double[]> bruteForce(Polytope polytope) {
        int size = polytope.size();
        return IntStream.range(0, (int) Math.pow(11, size))
                .mapToObj(code -> Statistics.tabulate(size, i -> code / (int) Math.pow(11, i) % 11))
                .filter(x -> Statistics.sum(x) == 10)
                .filter(x -> polytope.conditions().stream().allMatch(condition -> {
                    double gap = Statistics.dot(condition.factors(), x) - Math.rint(10 * condition.limit());
                    return condition.relation() == Condition.Relation.EQUAL
                            ? gap == 0
                            : condition.relation() == Condition.Relation.BELOW ? gap < 0 : gap <= 0;
                }))
                .toList();
    }

    @Test
    void countingAgreesWithBruteForce() {
        Random random = new Random(2007);
        for (int trial = 0; trial < 200; trial++) {
            int size = 2 + trial % 4;
            Polytope polytope = randomPolytope(random, size);
            List<double[]> all = bruteForce(polytope);
            Optional<Admissible> found = Admissible.of(polytope, 10, new Seed(0));
            assertThat(found.map(Admissible::count).orElse(0.0))
                    .as(
                            "%s",
                            polytope.conditions().stream()
                                    .map(one -> Arrays.toString(one.factors()) + one.relation() + one.limit())
                                    .toList())
                    .isEqualTo(all.size());
            found.ifPresent(counted -> {
                for (int i = 0; i < size * size; i++) {
                    int row = i / size;
                    int column = i % size;
                    double[] shares = all.stream().mapToDouble(x -> x[row] / 10).toArray();
                    assertThat(counted.mean()[row]).isCloseTo(Statistics.mean(shares), within(1e-12));
                    assertThat(counted.sd()[row])
                            .isCloseTo(Math.sqrt(Statistics.centredSquares(shares) / shares.length), within(1e-7));
                    assertThat(counted.above()[row][column] * all.size())
                            .isCloseTo(
                                    (double) all.stream()
                                            .filter(x -> x[row] > x[column])
                                            .count(),
                                    within(1e-9));
                }
                double[] values = new Seed(size).normals(size);
                assertThat(counted.greatest(new double[][] {values})[0])
                        .isCloseTo(
                                all.stream()
                                        .mapToDouble(x -> Statistics.dot(x, values) / 10)
                                        .max()
                                        .orElseThrow(),
                                within(1e-12));
            });
        }
    }

    @Test
    void samplingAgreesWithCountingWithinItsStatedError() {
        Random random = new Random(7);
        List<Double> scores = new ArrayList<>();
        for (int trial = 0; trial < 30; trial++) {
            Polytope polytope = randomPolytope(random, 5 + trial % 2);
            Seed seed = new Seed(trial);
            Admissible.anyVector(polytope, 30).ifPresent(start -> {
                Admissible counted = Admissible.counted(polytope, 30).orElseThrow();
                Admissible sampled = Admissible.sampled(polytope, 30, start, seed);
                IntStream.range(0, start.length)
                        .forEach(i -> scores.add(
                                Math.abs(sampled.mean()[i] - counted.mean()[i]) / (sampled.error()[i] + 1e-12)));
            });
        }
        assertThat(scores).hasSizeGreaterThan(100).allMatch(score -> score < 4.5);
        assertThat(scores.stream().mapToDouble(score -> score * score).average().orElseThrow())
                .isBetween(0.6, 1.5);
    }
}
