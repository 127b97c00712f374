package org.auspex.runtime.models.automaton;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.auspex.runtime.data.value.Block;
import org.auspex.runtime.data.value.Chart;
import org.auspex.runtime.data.value.Fields;
import org.auspex.runtime.data.value.ListValue;
import org.auspex.runtime.data.value.Table;
import org.auspex.runtime.models.estimate.Estimates;
import org.auspex.runtime.models.forecast.Marginal;
import org.auspex.runtime.models.forecast.ZeroOrSize;
import org.auspex.runtime.models.univariate.Fit;
import org.auspex.runtime.models.univariate.History;
import org.auspex.runtime.models.univariate.Trajectory;
import org.auspex.runtime.numerics.Gaussian;
import org.auspex.runtime.numerics.Statistics;

/**
 * Machines that vote. After each pattern of their predictions, the probability of a 1 is (ones + 1) / (ones + zeros + 2),
 * from what followed that pattern in the history. The machines' arcs form a Markov chain, which gives later steps exactly.
 */
final class Vote implements Fit {
    private final List<Evolution.Result> results;
    private final List<Machine> machines;
    private final double[][] counts;
    private final double[] fitted;
    private final List<Integer> lastArcs;

    Vote(int[] symbols, List<Evolution.Result> results) {
        this.results = results;
        this.machines = results.stream().map(Evolution.Result::machine).toList();
        this.counts = new double[1 << machines.size()][2];
        List<int[]> arcs =
                machines.stream().map(machine -> machine.arcs(symbols)).toList();
        IntFunction<List<Integer>> at = t -> arcs.stream().map(own -> own[t]).toList();
        for (int t = 1; t < symbols.length; t++) {
            if (symbols[t] != Machine.UNKNOWN) {
                counts[pattern(at.apply(t - 1))][symbols[t]]++;
            }
        }
        this.fitted = Statistics.tabulate(symbols.length, t -> t == 0 ? Double.NaN : chance(pattern(at.apply(t - 1))));
        this.lastArcs = at.apply(symbols.length - 1);
    }

    static int[] symbols(History history) {
        return Arrays.stream(history.values())
                .mapToInt(value -> Double.isNaN(value) ? Machine.UNKNOWN : (int) value)
                .toArray();
    }

    @Override
    public Optional<Fit> updated(History other) {
        return Optional.of(new Vote(symbols(other), results));
    }

    private int pattern(List<Integer> arcs) {
        int pattern = 0;
        for (int i = 0; i < arcs.size(); i++) {
            pattern = 2 * pattern + machines.get(i).outputs()[arcs.get(i)];
        }
        return pattern;
    }

    private double chance(int pattern) {
        return (counts[pattern][1] + 1) / (counts[pattern][0] + counts[pattern][1] + 2);
    }

    private List<Integer> after(List<Integer> arcs, int symbol) {
        return IntStream.range(0, arcs.size())
                .mapToObj(i -> 2 * machines.get(i).targets()[arcs.get(i)] + symbol)
                .toList();
    }

    @Override
    public String form() {
        return machines.size() == 1 ? "evolved automaton" : "vote of " + machines.size() + " evolved automata";
    }

    @Override
    public Estimates estimates() {
        return Estimates.NONE;
    }

    @Override
    public double[] fitted() {
        return fitted;
    }

    @Override
    public List<Marginal> marginals(Trajectory control, int steps) {
        List<Marginal> marginals = new ArrayList<>();
        Map<List<Integer>, Double> reached = Map.of(lastArcs, 1.0);
        for (int step = 0; step < steps; step++) {
            Map<List<Integer>, Double> next = new LinkedHashMap<>();
            double ones = 0;
            for (Map.Entry<List<Integer>, Double> entry : reached.entrySet()) {
                double one = entry.getValue() * chance(pattern(entry.getKey()));
                next.merge(after(entry.getKey(), 1), one, Double::sum);
                next.merge(after(entry.getKey(), 0), entry.getValue() - one, Double::sum);
                ones += one;
            }
            marginals.add(new ZeroOrSize(ones, new double[] {1}));
            reached = next;
        }
        return marginals;
    }

    @Override
    public void simulate(Trajectory path, double[] coefficients, double[] shocks) {
        List<Integer> arcs = lastArcs;
        for (int step = 0; step < path.length(); step++) {
            int symbol = shocks[step] > Gaussian.quantile(1 - chance(pattern(arcs))) ? 1 : 0;
            path.set(step, symbol);
            arcs = after(arcs, symbol);
        }
    }

    @Override
    public Fields fields() {
        double wrong = Arrays.stream(counts)
                .mapToDouble(count -> Math.min(count[0], count[1]))
                .sum();
        return Fields.builder()
                .put(
                        "error_rate",
                        wrong
                                / Arrays.stream(counts)
                                        .mapToDouble(Statistics::sum)
                                        .sum())
                .put(
                        "states",
                        ListValue.of(
                                machines.stream().mapToDouble(Machine::states).toArray()))
                .put(
                        "checking_errors",
                        ListValue.of(results.stream()
                                .mapToDouble(Evolution.Result::checkingError)
                                .toArray()))
                .put(
                        "stopped_by",
                        ListValue.ofTexts(results.stream()
                                .map(Evolution.Result::stoppedBy)
                                .toList()))
                .build();
    }

    @Override
    public List<Block> describe() {
        Table.Builder lineages =
                Table.titled("Machines", "machine", "states", "training errors", "checking errors", "stopped by");
        Chart bySize = Chart.overCounts(
                "Least error rate on the checking sequence",
                "states",
                results.get(0).bySize().length);
        List<Block> drawings = new ArrayList<>();
        for (int i = 0; i < results.size(); i++) {
            Evolution.Result result = results.get(i);
            lineages.add(i + 1, result.machine().states(), result.trainingError(), result.checkingError())
                    .add(result.stoppedBy());
            bySize = bySize.with(Chart.Mark.LINE, "machine " + (i + 1), result.bySize());
            drawings.add(result.machine().draw("Machine " + (i + 1) + ": reads / predicts"));
        }
        Table.Builder votes = Table.titled("The vote", "predictions", "then 0", "then 1", "probability of 1");
        for (int pattern = 0; pattern < counts.length; pattern++) {
            votes.add(Integer.toBinaryString(counts.length + pattern).substring(1))
                    .add(counts[pattern][0], counts[pattern][1], chance(pattern));
        }
        return Stream.concat(drawings.stream(), Stream.of(lineages.build(), votes.build(), bySize))
                .toList();
    }
}
