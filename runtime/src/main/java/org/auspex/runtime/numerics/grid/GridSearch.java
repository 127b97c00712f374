package org.auspex.runtime.numerics.grid;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Walks the admissible vectors of a grid depth first. Each choice narrows the others' bounds through every condition, which
 * prunes most dead ends. The last two shares have a fixed sum, so their admissible values are one run, found directly.
 */
final class GridSearch {
    /** Receives a run: {@code first}, and the vectors made from it by moving 1 from its last share to the one before. */
    @FunctionalInterface
    interface Visitor {
        /** False stops the search. */
        boolean run(long[] first, long length);
    }

    private final List<Condition.Whole> conditions;

    /** For each condition, the shares that it involves. */
    private final int[][] involved;

    private final int size;
    private final int parts;
    private final int lastGroup;
    private final double[] guide;
    private long budget;

    /**
     * Prepares a search.
     *
     * @param guide values near it are tried first
     * @param budget in terms of conditions evaluated
     */
    GridSearch(Polytope polytope, int parts, double[] guide, long budget) {
        this.conditions = polytope.all().stream()
                .map(condition -> condition.onGrid(parts))
                .toList();
        this.size = polytope.size();
        this.involved = conditions.stream()
                .map(condition -> IntStream.range(0, size)
                        .filter(i -> condition.factors()[i] != 0)
                        .toArray())
                .toArray(int[][]::new);
        this.parts = parts;
        this.lastGroup = polytope.groups()[polytope.groups().length - 1];
        this.guide = guide;
        this.budget = budget;
    }

    /** True if every vector was visited. */
    boolean visit(Visitor visitor) {
        long[] high = new long[size];
        Arrays.fill(high, parts);
        return descend(0, new long[size], high, visitor);
    }

    private boolean descend(int depth, long[] low, long[] high, Visitor visitor) {
        if (budget < 0) {
            return false;
        } else if (depth == size - 2) {
            return finish(low, visitor);
        } else if (!narrow(low, high)) {
            return true;
        }
        long start = Math.max(low[depth], Math.min(high[depth], Math.round(guide[depth] * parts)));
        for (long turn = 0; turn <= 2 * Math.max(high[depth] - start, start - low[depth]); turn++) {
            long value = turn % 2 == 0 ? start + turn / 2 : start - (turn + 1) / 2;
            if (value >= low[depth] && value <= high[depth]) {
                long[] lower = low.clone();
                long[] higher = high.clone();
                lower[depth] = value;
                higher[depth] = value;
                if (!descend(depth + 1, lower, higher, visitor)) {
                    return false;
                }
            }
        }
        return true;
    }

    /** False if some share has no value left. */
    private boolean narrow(long[] low, long[] high) {
        boolean changed = true;
        while (changed && budget >= 0) {
            changed = false;
            for (int c = 0; c < involved.length; c++) {
                Condition.Whole condition = conditions.get(c);
                long[] factors = condition.factors();
                long least = 0;
                long most = 0;
                for (int i : involved[c]) {
                    least += factors[i] * (factors[i] > 0 ? low[i] : high[i]);
                    most += factors[i] * (factors[i] > 0 ? high[i] : low[i]);
                }
                budget -= 2L * involved[c].length + 1;
                long rise = condition.high() - least;
                long fall = most - condition.low();
                if (rise < 0 || fall < 0 || condition.low() > condition.high()) {
                    return false;
                }
                for (int i : involved[c]) {
                    long width = (high[i] - low[i]) * Math.abs(factors[i]);
                    if (width > rise || width > fall) {
                        long top = Math.min(high[i], low[i] + (factors[i] > 0 ? rise : fall) / Math.abs(factors[i]));
                        low[i] = Math.max(low[i], high[i] - (factors[i] > 0 ? fall : rise) / Math.abs(factors[i]));
                        high[i] = top;
                        if (low[i] > top) {
                            return false;
                        }
                        changed = true;
                    }
                }
            }
        }
        return true;
    }

    private boolean finish(long[] x, Visitor visitor) {
        x[size - 2] = 0;
        x[size - 1] = parts;
        for (int i = size - lastGroup; i < size - 2; i++) {
            x[size - 1] -= x[i];
        }
        Run run = new Run(0, x[size - 1]);
        for (Condition.Whole condition : conditions) {
            run.keep(
                    condition,
                    condition.at(x),
                    condition.factors()[size - 2] - condition.factors()[size - 1]);
        }
        budget -= (long) size * (conditions.size() + size);
        x[size - 2] += run.from;
        x[size - 1] -= run.from;
        return run.from > run.to || visitor.run(x, run.to - run.from + 1);
    }

    /** The whole numbers of steps along a line that are still allowed. */
    static final class Run {
        long from;
        long to;

        Run(long from, long to) {
            this.from = from;
            this.to = to;
        }

        /** Keeps those at which {@code value + steps * slope} meets a condition. */
        void keep(Condition.Whole condition, long value, long slope) {
            long up = condition.high() - value;
            long down = value - condition.low();
            if (slope != 0) {
                to = Math.min(to, Math.floorDiv(slope > 0 ? up : down, Math.abs(slope)));
                from = Math.max(from, -Math.floorDiv(slope > 0 ? down : up, Math.abs(slope)));
            } else if (up < 0 || down < 0) {
                to = from - 1;
            }
        }
    }
}
