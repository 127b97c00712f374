package org.auspex.runtime.numerics.grid;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.auspex.runtime.numerics.Statistics;

/** A linear condition on shares: {@code factors . p} is at most, below or equal to a limit. */
public record Condition(double[] factors, Relation relation, double limit) {
    private static final int MOST_MULTIPLIER = 100_000;

    /** How the two sides compare. */
    public enum Relation {
        AT_MOST,
        BELOW,
        EQUAL
    }

    /** In whole numbers: {@code low <= factors . x <= high} for x = parts * p. */
    record Whole(long[] factors, long low, long high) {
        static final long FAR = Long.MAX_VALUE / 8;

        long at(long[] x) {
            long sum = 0;
            for (int i = 0; i < x.length; i++) {
                sum += factors[i] * x[i];
            }
            return sum;
        }
    }

    /** Factors are taken as fractions with a small common denominator, so that ties on the grid are decided exactly. */
    Whole onGrid(int parts) {
        double largest = Statistics.magnitude(factors) > 0 ? Statistics.magnitude(factors) : 1;
        int multiplier = IntStream.range(1, MOST_MULTIPLIER)
                .filter(m -> Arrays.stream(factors).allMatch(factor -> isWhole(factor / largest * m)))
                .findFirst()
                .orElse(MOST_MULTIPLIER);
        long[] whole = Arrays.stream(factors)
                .mapToLong(factor -> Math.round(factor / largest * multiplier))
                .toArray();
        double bound = Math.max(-1e15, Math.min(1e15, limit / largest * multiplier * parts));
        long floor = isWhole(bound) ? Math.round(bound) : (long) Math.floor(bound);
        return switch (relation) {
            case AT_MOST -> new Whole(whole, -Whole.FAR, floor);
            case BELOW -> new Whole(whole, -Whole.FAR, isWhole(bound) ? floor - 1 : floor);
            case EQUAL -> new Whole(whole, isWhole(bound) ? floor : floor + 1, floor);
        };
    }

    private static boolean isWhole(double x) {
        return Math.abs(x - Math.rint(x)) <= 1e-11 * Math.max(1, Math.abs(x));
    }
}
