package org.auspex.runtime.methods.automaton;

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
import org.auspex.runtime.data.value.Note;
import org.auspex.runtime.data.value.Table;
import org.auspex.runtime.distribution.Marginal;
import org.auspex.runtime.distribution.ZeroOrSize;
import org.auspex.runtime.methods.univariate.Fit;
import org.auspex.runtime.methods.univariate.Trajectory;
import org.auspex.runtime.model.History;
import org.auspex.runtime.model.estimate.Estimates;
import org.auspex.runtime.numerics.Gaussian;
import org.auspex.runtime.numerics.Statistics;

/**
 * Machines that vote. Each pattern of their predictions has a probability of a 1, from its {@link Outcomes}. The machines'
 * arcs form a Markov chain, which gives later steps exactly.
 */
final class Vote implements Fit {
    private final List<Evolution.Result> results;
    private final List<Machine> machines;
    private final long checkedFrom;
    private final Outcomes outcomes;
    private final double[] trainingErrors;
    private final double[] checkingErrors;
    private final double[] fitted;
    private final List<Integer> lastArcs;

    /** {@code checkedFrom} is the first calendar index that evolution did not see. */
    Vote(History history, List<Evolution.Result> results, long checkedFrom) {
        this.results = results;
        this.machines = results.stream().map(Evolution.Result::machine).toList();
        this.checkedFrom = checkedFrom;
        int[] symbols = symbols(history);
        int seen = (int) Math.max(
                0, Math.min(symbols.length, checkedFrom - history.times().first()));
        List<int[]> arcs =
                machines.stream().map(machine -> machine.arcs(symbols)).toList();
        IntFunction<List<Integer>> at = t -> arcs.stream().map(own -> own[t]).toList();
        double[][] evolved = new double[1 << machines.size()][2];
        double[][] checked = new double[1 << machines.size()][2];
        for (int t = 1; t < symbols.length; t++) {
            if (symbols[t] != Machine.UNKNOWN) {
                (t < seen ? evolved : checked)[pattern(at.apply(t - 1))][symbols[t]]++;
            }
        }
        this.outcomes = new Outcomes(evolved, checked);
        this.trainingErrors =
                Statistics.tabulate(machines.size(), i -> machines.get(i).errorRate(symbols, 0, seen));
        this.checkingErrors = outcomes.isChecked()
                ? Statistics.tabulate(machines.size(), i -> machines.get(i).errorRate(symbols, seen, symbols.length))
                : trainingErrors;
        this.fitted = Statistics.tabulate(symbols.length, t -> t == 0 ? Double.NaN : chance(at.apply(t - 1)));
        this.lastArcs = at.apply(symbols.length - 1);
    }

    static int[] symbols(History history) {
        return Arrays.stream(history.values())
                .mapToInt(value -> Double.isNaN(value) ? Machine.UNKNOWN : (int) value)
                .toArray();
    }

    @Override
    public Optional<Fit> updated(History other) {
        return Optional.of(new Vote(other, results, checkedFrom));
    }

    /** The counts of what followed each vote are its state. */
    @Override
    public Optional<Fit> observe(History longer) {
        return updated(longer);
    }

    private int pattern(List<Integer> arcs) {
        int pattern = 0;
        for (int i = 0; i < arcs.size(); i++) {
            pattern = 2 * pattern + machines.get(i).outputs()[arcs.get(i)];
        }
        return pattern;
    }

    private double chance(List<Integer> arcs) {
        return outcomes.chance(pattern(arcs));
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
                double one = entry.getValue() * chance(entry.getKey());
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
            int symbol = shocks[step] > Gaussian.quantile(1 - chance(arcs)) ? 1 : 0;
            path.set(step, symbol);
            arcs = after(arcs, symbol);
        }
    }

    @Override
    public Fields fields() {
        return Fields.builder()
                .put("error_rate", outcomes.errorRate())
                .put(
                        "states",
                        ListValue.of(
                                machines.stream().mapToDouble(Machine::states).toArray()))
                .put("checking_errors", ListValue.of(checkingErrors))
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
                "Least error rate on the training sequence",
                "states",
                results.get(0).bySize().length);
        List<Block> drawings = new ArrayList<>();
        for (int i = 0; i < results.size(); i++) {
            Evolution.Result result = results.get(i);
            lineages.add(i + 1, result.machine().states(), trainingErrors[i], checkingErrors[i])
                    .add(result.stoppedBy());
            bySize = bySize.with(Chart.Mark.LINE, "machine " + (i + 1), result.bySize());
            drawings.add(result.machine().draw("Machine " + (i + 1) + ": reads / predicts"));
        }
        Table.Builder votes = Table.titled("The vote", "predictions", "then 0", "then 1", "probability of 1");
        for (int pattern = 0; pattern < outcomes.patterns(); pattern++) {
            votes.add(Integer.toBinaryString(outcomes.patterns() + pattern).substring(1))
                    .add(outcomes.counted(pattern))
                    .add(outcomes.chance(pattern));
        }
        return Stream.concat(drawings.stream(), Stream.of(lineages.build(), votes.build(), bySize))
                .toList();
    }

    @Override
    public List<Note> notes() {
        if (!outcomes.isChecked()) {
            return List.of(
                    Note.warn("Without a checking sequence, the probabilities and error rates come from the values that"
                            + " the machines were evolved on, so they are too confident. Raise `checking:`."));
        }
        return outcomes.skill() < 0.5
                ? List.of(Note.of(
                        "The machines show no clear skill on the checking sequence, so the probabilities stay near"
                                + " the series' share of ones."))
                : List.of();
    }
}
