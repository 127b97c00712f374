package org.auspex.runtime.methods.automaton;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.auspex.runtime.data.value.Block;
import org.auspex.runtime.data.value.Chart;
import org.auspex.runtime.data.value.Fields;
import org.auspex.runtime.data.value.ListValue;
import org.auspex.runtime.data.value.Note;
import org.auspex.runtime.data.value.Table;
import org.auspex.runtime.distribution.Classes;
import org.auspex.runtime.distribution.Discrete;
import org.auspex.runtime.distribution.Marginal;
import org.auspex.runtime.distribution.ZeroOrSize;
import org.auspex.runtime.methods.univariate.Fit;
import org.auspex.runtime.methods.univariate.Trajectory;
import org.auspex.runtime.model.History;
import org.auspex.runtime.model.estimate.Estimates;
import org.auspex.runtime.numerics.Statistics;

/**
 * Machines that vote. Each pattern of their predictions gives the classes their chances, from its {@link Outcomes}. The machines'
 * arcs form a Markov chain, which gives later steps exactly.
 */
final class Vote implements Fit {
    private final List<Evolution.Result> results;
    private final List<Machine> machines;
    private final List<Integer> codes;
    private final long checkedFrom;

    /** By pattern, then symbol. */
    private final double[][] chances;

    private final Outcomes outcomes;
    private final double[] trainingErrors;
    private final double[] checkingErrors;
    private final double[] fitted;
    private final List<double[]> pastChances;
    private final List<Integer> lastArcs;

    /** {@code checkedFrom} is the first calendar index that evolution did not see. */
    Vote(History history, List<Integer> codes, List<Evolution.Result> results, long checkedFrom) {
        this.codes = codes;
        this.results = results;
        this.machines = results.stream().map(Evolution.Result::machine).toList();
        this.checkedFrom = checkedFrom;
        int[] symbols = symbols(history, codes);
        int seen = (int) Math.max(
                0, Math.min(symbols.length, checkedFrom - history.times().first()));
        List<int[]> arcs =
                machines.stream().map(machine -> machine.arcs(symbols)).toList();
        IntFunction<List<Integer>> at = t -> arcs.stream().map(own -> own[t]).toList();
        int patterns = (int) Math.pow(codes.size(), machines.size());
        double[][] evolved = new double[patterns][codes.size()];
        double[][] checked = new double[patterns][codes.size()];
        for (int t = 1; t < symbols.length; t++) {
            if (symbols[t] != Machine.UNKNOWN) {
                (t < seen ? evolved : checked)[pattern(at.apply(t - 1))][symbols[t]]++;
            }
        }
        this.outcomes = new Outcomes(machines.size(), evolved, checked);
        this.chances = IntStream.range(0, patterns).mapToObj(outcomes::chances).toArray(double[][]::new);
        this.trainingErrors =
                Statistics.tabulate(machines.size(), i -> machines.get(i).errorRate(symbols, 0, seen));
        this.checkingErrors = outcomes.isChecked()
                ? Statistics.tabulate(machines.size(), i -> machines.get(i).errorRate(symbols, seen, symbols.length))
                : trainingErrors;
        this.pastChances = IntStream.range(1, symbols.length)
                .mapToObj(t -> chances(at.apply(t - 1)))
                .toList();
        this.fitted = Statistics.tabulate(symbols.length, t -> t == 0 ? Double.NaN : centre(pastChances.get(t - 1)));
        this.lastArcs = at.apply(symbols.length - 1);
    }

    static int[] symbols(History history, List<Integer> codes) {
        history.requireEach(
                value -> value == (int) value && codes.contains((int) value),
                codes.equals(Automaton.BINARY)
                        ? "`automaton` needs the zeros and ones that `binarize` gives, or `classes:`"
                        : "`automaton` was given the classes " + codes);
        return Arrays.stream(history.values())
                .mapToInt(value -> Double.isNaN(value) ? Machine.UNKNOWN : codes.indexOf((int) value))
                .toArray();
    }

    private double[] values() {
        return codes.stream().mapToDouble(code -> code).toArray();
    }

    private boolean isBinary() {
        return codes.equals(Automaton.BINARY);
    }

    private boolean isNominal() {
        return codes.size() > 2;
    }

    /** The mean of two classes, or the likeliest of more. */
    private double centre(double[] own) {
        return isNominal() ? codes.get(Classes.likeliest(own)) : Statistics.dot(own, values());
    }

    @Override
    public double[] classes() {
        return isBinary() ? new double[0] : values();
    }

    @Override
    public double[] innovations(double[] observed) {
        if (!isNominal()) {
            return Fit.super.innovations(observed);
        }
        return Statistics.tabulate(
                observed.length,
                t -> t == 0 ? Double.NaN : Classes.surprise(values(), pastChances.get(t - 1), observed[t]));
    }

    @Override
    public boolean addsShocks() {
        return isBinary();
    }

    @Override
    public boolean mayBeExact() {
        return !isNominal();
    }

    @Override
    public List<Note> cautions(Trajectory control) {
        return isNominal() ? List.of(Classes.NO_ORDER) : List.of();
    }

    @Override
    public Optional<Fit> updated(History other) {
        return Optional.of(new Vote(other, codes, results, checkedFrom));
    }

    /** The counts of what followed each vote are its state. */
    @Override
    public Optional<Fit> observe(History longer) {
        return updated(longer);
    }

    private int pattern(List<Integer> arcs) {
        int pattern = 0;
        for (int i = 0; i < arcs.size(); i++) {
            pattern = codes.size() * pattern + machines.get(i).outputs()[arcs.get(i)];
        }
        return pattern;
    }

    private double[] chances(List<Integer> arcs) {
        return chances[pattern(arcs)];
    }

    private List<Integer> after(List<Integer> arcs, int symbol) {
        return IntStream.range(0, arcs.size())
                .mapToObj(i -> codes.size() * machines.get(i).targets()[arcs.get(i)] + symbol)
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
            double[] totals = new double[codes.size()];
            for (Map.Entry<List<Integer>, Double> entry : reached.entrySet()) {
                double[] own = chances(entry.getKey());
                double rest = entry.getValue();
                // The first symbol takes what is left, so that rounding loses no probability over many steps.
                for (int symbol = own.length - 1; symbol >= 0; symbol--) {
                    double part = symbol == 0 ? rest : entry.getValue() * own[symbol];
                    next.merge(after(entry.getKey(), symbol), part, Double::sum);
                    totals[symbol] += part;
                    rest -= part;
                }
            }
            marginals.add(isBinary() ? new ZeroOrSize(totals[1], new double[] {1}) : Discrete.on(values(), totals));
            reached = next;
        }
        return marginals;
    }

    @Override
    public void simulate(Trajectory path, double[] coefficients, double[] shocks) {
        List<Integer> arcs = lastArcs;
        for (int step = 0; step < path.length(); step++) {
            int symbol = shocks[step] == 0 && isNominal()
                    ? Classes.likeliest(chances(arcs))
                    : Classes.drawn(chances(arcs), shocks[step]);
            path.set(step, codes.get(symbol));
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
            drawings.add(result.machine().draw("Machine " + (i + 1) + ": reads / predicts", Classes.labels(values())));
        }
        return Stream.concat(drawings.stream(), Stream.of(lineages.build(), votes(), bySize))
                .toList();
    }

    @Override
    public List<Note> notes() {
        if (!outcomes.isChecked()) {
            return List.of(
                    Note.warn("Without a checking sequence, the probabilities and error rates come from the values that"
                            + " the machines were evolved on, so they are too confident. Raise `checking:`."));
        }
        String shares = isBinary() ? " the series' share of ones." : " the shares of the classes.";
        return outcomes.skill() < 0.5
                ? List.of(Note.of(
                        "The machines show no clear skill on the checking sequence, so the probabilities stay near"
                                + shares))
                : List.of();
    }

    /** Of the many patterns of more than two classes, only those that were counted. */
    private Table votes() {
        List<String> labels = Classes.labels(values());
        int firstShown = isNominal() ? 0 : 1;
        Table.Builder votes = Table.titled(
                "The vote",
                Stream.of(
                                Stream.of("predictions"),
                                labels.stream().map(label -> "then " + label),
                                labels.stream().skip(firstShown).map(label -> "probability of " + label))
                        .flatMap(names -> names)
                        .toArray(String[]::new));
        for (int pattern = 0; pattern < outcomes.patterns(); pattern++) {
            if (!isNominal() || Statistics.sum(outcomes.counted(pattern)) > 0) {
                votes.add(Arrays.stream(outcomes.predictions(pattern))
                                .mapToObj(labels::get)
                                .collect(Collectors.joining(isBinary() ? "" : " ")))
                        .add(outcomes.counted(pattern))
                        .add(Arrays.copyOfRange(chances[pattern], firstShown, labels.size()));
            }
        }
        return votes.build();
    }
}
