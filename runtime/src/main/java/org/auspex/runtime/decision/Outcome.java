package org.auspex.runtime.decision;

import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.auspex.runtime.data.series.Operator;
import org.auspex.runtime.numerics.Statistics;

/** What one choice leads to.
 * @param gain the aim, with its sign turned if it is to be least; NaN if the trial failed
 * @param uses what it takes of each budget */
record Outcome(double gain, List<Condition> conditions, List<Double> uses) {
    static final Outcome FAILED = new Outcome(Double.NaN, List.of(), List.of());

    boolean failed() {
        return Double.isNaN(gain);
    }
    /** Less what it uses, at some prices. */
    Outcome charged(double[] prices) {
        return failed()
                ? this
                : new Outcome(
                        gain - Statistics.dot(prices, Statistics.tabulate(prices.length, b -> uses.get(b))),
                        conditions,
                        uses);
    }
    /** With conditions that it use no more than some amounts. */
    Outcome capped(double[] amounts) {
        return failed()
                ? this
                : new Outcome(
                        gain,
                        Stream.concat(
                                        conditions.stream(),
                                        IntStream.range(0, amounts.length)
                                                .mapToObj(b ->
                                                        new Condition("", Operator.AT_MOST, uses.get(b), amounts[b])))
                                .toList(),
                        uses);
    }
}
