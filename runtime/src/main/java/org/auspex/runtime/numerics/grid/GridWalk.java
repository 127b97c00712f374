package org.auspex.runtime.numerics.grid;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.apache.commons.rng.UniformRandomProvider;
import org.auspex.runtime.numerics.Seed;

/**
 * A hit-and-run walk among admissible vectors: a random direction that keeps every equality, then a uniform draw from the
 * admissible points on that line. Each move is as likely as its reverse, so all vectors are equally likely in the long run.
 */
final class GridWalk {
    private final List<Condition.Whole> inequalities = new ArrayList<>();
    private final UniformRandomProvider random;
    private final int size;

    /** The shares, and after them the value of each other inequality. The first inequalities say that no share is negative. */
    private final long[] state;

    /** The change in the state along each basic direction. */
    private final long[][] directions;

    private final long[] move;

    GridWalk(Polytope polytope, int parts, long[] start, Seed seed) {
        this.size = start.length;
        this.random = seed.generator();
        List<long[]> basis = IntStream.range(0, size)
                .mapToObj(
                        i -> LongStream.range(0, size).map(j -> j == i ? 1 : 0).toArray())
                .collect(Collectors.toCollection(ArrayList::new));
        basis.forEach(unit -> inequalities.add(new Condition.Whole(unit.clone(), 0, Condition.Whole.FAR)));
        for (Condition condition : polytope.all()) {
            if (condition.relation() == Condition.Relation.EQUAL) {
                restrict(basis, condition.onGrid(parts));
            } else {
                inequalities.add(condition.onGrid(parts));
            }
        }
        shorten(basis);
        UnaryOperator<long[]> values = x ->
                inequalities.stream().mapToLong(inequality -> inequality.at(x)).toArray();
        this.state = values.apply(start);
        this.directions = basis.stream().map(values).toArray(long[][]::new);
        this.move = new long[state.length];
    }

    /** Euclid's algorithm leaves one direction that changes the equality; the others span all whole moves that keep it. */
    private static void restrict(List<long[]> basis, Condition.Whole equality) {
        while (true) {
            List<long[]> moving = basis.stream()
                    .filter(direction -> equality.at(direction) != 0)
                    .sorted(Comparator.comparingLong(direction -> Math.abs(equality.at(direction))))
                    .toList();
            if (moving.size() < 2) {
                basis.removeAll(moving);
                return;
            }
            moving.stream()
                    .skip(1)
                    .forEach(other -> subtract(other, equality.at(other) / equality.at(moving.get(0)), moving.get(0)));
        }
    }

    /** Long directions would leave the admissible set in one step. */
    private static void shorten(List<long[]> basis) {
        boolean changed = true;
        while (changed) {
            changed = false;
            for (long[] one : basis) {
                Condition.Whole along = new Condition.Whole(one, 0, 0);
                for (long[] other : basis) {
                    if (!Arrays.equals(one, other) && 2 * Math.abs(along.at(other)) > along.at(one)) {
                        subtract(other, Math.round((double) along.at(other) / (double) along.at(one)), one);
                        changed = true;
                    }
                }
            }
        }
    }

    private static void subtract(long[] target, long times, long[] source) {
        for (int i = 0; i < target.length; i++) {
            target[i] -= times * source[i];
        }
    }

    /** The vector after some more moves. */
    long[] after(int moves) {
        for (int done = 0; done < moves && directions.length > 0; done++) {
            Arrays.fill(move, 0);
            // Mostly differences of two directions, which move between two shares; longer sums get through narrow
            // places.
            int terms = random.nextInt(4) > 0 ? 2 : 1 + random.nextInt(4);
            for (int term = 0; term < terms; term++) {
                long sign = terms == 2 && done % 4 > 0 ? 2L * term - 1 : randomSign(random);
                subtract(move, sign, directions[random.nextInt(directions.length)]);
            }
            GridSearch.Run run = new GridSearch.Run(-Integer.MAX_VALUE, Integer.MAX_VALUE);
            for (int c = 0; c < state.length; c++) {
                if (move[c] != 0) {
                    run.keep(inequalities.get(c), state[c], move[c]);
                }
            }
            if (run.from < run.to) {
                subtract(state, -random.nextLong(run.from, run.to + 1), move);
            }
        }
        return Arrays.copyOf(state, size);
    }

    private static int randomSign(UniformRandomProvider random) {
        return random.nextBoolean() ? 1 : -1;
    }
}
