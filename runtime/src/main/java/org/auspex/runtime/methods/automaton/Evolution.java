package org.auspex.runtime.methods.automaton;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.apache.commons.rng.UniformRandomProvider;
import org.auspex.runtime.numerics.Seed;
import org.auspex.runtime.numerics.Statistics;

/**
 * Evolves one machine on a training sequence. A child that is no worse replaces its parent; the best of all is the result.
 *
 * @param penalty what each state adds to an error rate
 * @param chances of each {@link Machine.Mutation} at first, in proportion; empty for equal ones
 * @param adaptive whether mutations that have helped become likelier (Lbov, 1965)
 * @param goodEnough the search stops when the error rate is at most this, or after {@code mostMutations} children, or
 *     after {@code mostSuccesses} improvements
 */
public record Evolution(
        int mostStates,
        double penalty,
        List<Double> chances,
        boolean adaptive,
        double goodEnough,
        int mostMutations,
        int mostSuccesses) {
    /** A lineage that has not improved for this long starts afresh, since one parent is easily trapped. */
    private static final int PATIENCE = 1500;

    private static final int MOST_MUTATIONS_A_CHILD = 4;
    private static final double REWARD = 0.05;
    private static final double LEAST_RATE = 0.05;

    /** The best machine, and the least error rate that was seen for each number of states, from 1. */
    record Result(Machine machine, String stoppedBy, double[] bySize) {}

    /** A given machine is the first parent, has no ring for a rival, and is where a lineage starts afresh. */
    Result run(int alphabet, int[] symbols, Optional<Machine> given, Seed seed) {
        UniformRandomProvider random = seed.generator();
        double[] first = firstRates();
        double[] rates = first.clone();
        double[] bySize = Statistics.filled(mostStates, Double.NaN);
        Machine parent = given.orElseGet(() -> Machine.echo(alphabet));
        Machine best = given.orElseGet(() -> bestRing(alphabet, symbols));
        double bestError = best.errorRate(symbols, 0, symbols.length);
        double parentCost = Double.POSITIVE_INFINITY;
        int successes = 0;
        int stale = 0;
        for (int trial = 0; trial < mostMutations; trial++) {
            if (++stale > PATIENCE) {
                parent = given.orElseGet(() -> Machine.random(alphabet, 1 + random.nextInt(mostStates), random));
                parentCost = Double.POSITIVE_INFINITY;
            }
            int[] moves = IntStream.range(0, trial == 0 ? 0 : 1 + random.nextInt(MOST_MUTATIONS_A_CHILD))
                    .map(i -> pick(rates, random))
                    .toArray();
            Machine child = parent;
            for (int move : moves) {
                child = child.mutated(Machine.Mutation.values()[move], mostStates, random);
            }
            double error = child.errorRate(symbols, 0, symbols.length);
            double cost = cost(child, error);
            if (cost > parentCost) {
                continue;
            }
            if (cost < parentCost) {
                stale = 0;
                successes += Double.isFinite(parentCost) ? 1 : 0;
                Arrays.stream(moves).forEach(move -> reward(rates, first, move));
            }
            parent = child;
            parentCost = cost;
            if (!(error >= bySize[child.states() - 1])) {
                bySize[child.states() - 1] = error;
            }
            if (cost < cost(best, bestError)) {
                best = child.ignoringSurprises(symbols);
                bestError = error;
            }
            if (bestError <= goodEnough) {
                return new Result(best, "the target error", bySize);
            } else if (successes >= mostSuccesses) {
                return new Result(best, "the number of successes", bySize);
            }
        }
        return new Result(best, "the number of mutations", bySize);
    }

    private double[] firstRates() {
        double[] weights =
                Statistics.tabulate(Machine.Mutation.values().length, i -> chances.isEmpty() ? 1 : chances.get(i));
        return Statistics.tabulate(weights.length, i -> weights[i] / Statistics.sum(weights));
    }

    /** Mutation seldom closes a long ring, and the machines that it finds instead are thrown out of step by noise. */
    private Machine bestRing(int alphabet, int[] symbols) {
        return IntStream.rangeClosed(1, mostStates)
                .mapToObj(states -> Machine.cycle(alphabet, states, symbols))
                .min(Comparator.comparingDouble(ring -> cost(ring, ring.errorRate(symbols, 0, symbols.length))))
                .orElseThrow();
    }

    private double cost(Machine machine, double error) {
        return error + penalty * machine.size();
    }

    private static int pick(double[] rates, UniformRandomProvider random) {
        double left = random.nextDouble() * Statistics.sum(rates);
        int move = 0;
        while (move < rates.length - 1 && left >= rates[move]) {
            left -= rates[move++];
        }
        return move;
    }

    private void reward(double[] rates, double[] first, int move) {
        for (int i = 0; adaptive && i < rates.length; i++) {
            rates[i] = Math.max(Math.min(LEAST_RATE, first[i]), (1 - REWARD) * rates[i] + (i == move ? REWARD : 0));
        }
    }
}
