package org.auspex.runtime.model.computed;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.TreeMap;
import java.util.function.DoubleUnaryOperator;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.auspex.runtime.data.Memo;
import org.auspex.runtime.data.problem.Problem;
import org.auspex.runtime.data.problem.Wording;
import org.auspex.runtime.data.series.Series;
import org.auspex.runtime.data.series.Term;
import org.auspex.runtime.data.time.Timeline;
import org.auspex.runtime.data.value.Note;
import org.auspex.runtime.data.value.Value;
import org.auspex.runtime.distribution.Capped;
import org.auspex.runtime.distribution.Marginal;
import org.auspex.runtime.distribution.Sample;
import org.auspex.runtime.distribution.Uncovered;
import org.auspex.runtime.forecast.Forecast;
import org.auspex.runtime.forecast.Provenance;
import org.auspex.runtime.forecast.SeriesForecast;
import org.auspex.runtime.model.input.Futures;
import org.auspex.runtime.numerics.Statistics;

/**
 * A rule applied to some values at each time, member by member. Where only one of them is uncertain and the rule is monotone in it,
 * the quantiles carry over exactly; otherwise they are those of the members.
 */
final class Pathwise {
    /** What is known of a rule. */
    enum Shape {
        LINEAR,
        /** It gives its second value or its third, as its first says. */
        CHOICE,
        /** It turns at one point at most, so a few values tell whether it is monotone over a distribution. */
        MOSTLY_MONOTONE,
        ANY
    }

    private static final double[] PROBED_SCORES = {-8, -4, -2, -1, 0, 1, 2, 4, 8};

    private final String label;
    private final Shape shape;
    private final ToDoubleFunction<double[]> rule;
    private final List<Value> values;
    private final List<Forecast> forecasts;
    private final Series history;
    private final Provenance provenance;
    private final Timeline times;
    private final List<Operand> operands;
    private final Memo<double[][]> paths = new Memo<>(this::paths);

    Pathwise(List<Value> values, String label, Shape shape, ToDoubleFunction<double[]> rule) {
        this.values = values;
        this.label = label;
        this.shape = shape;
        this.rule = rule;
        forecasts = values.stream()
                .filter(Forecast.class::isInstance)
                .map(Forecast.class::cast)
                .toList();
        history = forecasts.get(0).single().history();
        provenance =
                Provenance.joined(forecasts.stream().map(Forecast::provenance).toList());
        times = sharedTimes();
        operands = values.stream()
                .<Operand>map(value -> value instanceof Forecast forecast
                        ? new Operand.Uncertain(forecast, (int)
                                (times.first() - forecast.times().first()))
                        : new Operand.Certain(over(value, times)))
                .toList();
    }

    /** For a forecast, its history. */
    private double[] over(Value value, Timeline at) {
        return value instanceof Forecast forecast
                ? forecast.single().history().over(at)
                : Futures.of(value, history, at);
    }

    private Timeline sharedTimes() {
        forecasts.forEach(forecast -> history.requireAligned(forecast.single().history()));
        Timeline shared = forecasts.stream()
                .map(Forecast::times)
                .reduce(Timeline::overlap)
                .orElseThrow();
        if (shared.length() == 0) {
            throw Problem.inSpec("these forecasts have no time in common")
                    .hint("they cover "
                            + Wording.joined(
                                    forecasts.stream()
                                            .map(one -> one.times().span())
                                            .toList(),
                                    "and"))
                    .failure();
        }
        for (Value value : values) {
            if (value instanceof Term term) {
                shared = covered(term, shared);
            }
        }
        return shared;
    }

    private Timeline covered(Term term, Timeline wanted) {
        Series own = Series.of(term.label(), wanted, over(term, wanted));
        Timeline covered = own.observedTimes();
        if (covered.length() == 0 || own.present().length < covered.length()) {
            long missing = LongStream.rangeClosed(
                            covered.length() == 0 ? wanted.first() : covered.first(), wanted.last())
                    .filter(index -> Double.isNaN(own.atIndex(index)))
                    .findFirst()
                    .orElseThrow();
            throw Problem.inData("`" + term.label() + "` has no value at "
                            + wanted.calendar().at(missing) + ", where the forecast needs one")
                    .hint("add its future to the data, forecast it too, or use a number such as `last(...)` of it")
                    .failure();
        }
        return covered;
    }

    Forecast forecast() {
        List<Marginal> marginals =
                IntStream.range(0, times.length()).mapToObj(this::marginal).toList();
        double[] control = Statistics.tabulate(times.length(), lead -> rule.applyAsDouble(controls(lead)));
        SeriesForecast result = new SeriesForecast(pastOfResult(), times, control, marginals, paths);
        return forecasts
                .get(0)
                .giving(result, label)
                .drawnAs(provenance)
                .withNotes(notes(marginals))
                .jointlyBy(this::jointly);
    }

    private Optional<Forecast> jointly(int count) {
        List<Value> drawn = values.stream()
                .flatMap(value -> value instanceof Forecast one ? one.jointly(count).stream() : Stream.of(value))
                .toList();
        return drawn.size() == values.size()
                ? Optional.of(new Pathwise(drawn, label, shape, rule).forecast())
                : Optional.empty();
    }

    private double[] controls(int lead) {
        return Statistics.tabulate(operands.size(), i -> operands.get(i).at(lead));
    }

    private Series pastOfResult() {
        List<double[]> pasts =
                values.stream().map(value -> over(value, history.times())).toList();
        return Series.of(label, history.times(), Statistics.tabulate(history.length(), t -> {
            double value = rule.applyAsDouble(Statistics.tabulate(pasts.size(), i -> pasts.get(i)[t]));
            return Double.isFinite(value) ? value : Double.NaN;
        }));
    }

    /** The positions of the uncertain operands that bear on the result. */
    private int[] uncertainAt(int lead) {
        int chosen = operands.get(0).at(lead) != 0 ? 1 : 2;
        return IntStream.range(0, operands.size())
                .filter(i -> operands.get(i) instanceof Operand.Uncertain && (shape != Shape.CHOICE || i == chosen))
                .toArray();
    }

    private Operand.Uncertain uncertain(int position) {
        return (Operand.Uncertain) operands.get(position);
    }

    /** The rule as a function of one operand. */
    private DoubleUnaryOperator in(int position, int lead) {
        double[] others = controls(lead);
        return value -> {
            double[] all = others.clone();
            all[position] = value;
            return rule.applyAsDouble(all);
        };
    }

    private Marginal marginal(int lead) {
        int[] positions = uncertainAt(lead);
        List<Marginal> parts = Arrays.stream(positions)
                .mapToObj(i -> uncertain(i).marginal(lead))
                .toList();
        Optional<Uncovered> gap = Uncovered.among(parts);
        if (gap.isPresent()) {
            return gap.get();
        } else if (parts.isEmpty()) {
            return Marginal.normal(rule.applyAsDouble(controls(lead)), 0);
        } else if (shape == Shape.CHOICE) {
            return parts.get(0);
        }
        return (parts.size() == 1 ? exact(parts.get(0), in(positions[0], lead)) : Optional.<Marginal>empty())
                .orElseGet(() -> sampled(lead));
    }

    private Optional<Marginal> exact(Marginal part, DoubleUnaryOperator function) {
        if (shape == Shape.LINEAR && Double.isFinite(function.applyAsDouble(1))) {
            return Optional.of(part.mapLinear(function));
        }
        if (shape != Shape.MOSTLY_MONOTONE || part instanceof Sample) {
            return Optional.empty();
        }
        double[] probes =
                Arrays.stream(PROBED_SCORES).map(part::atScore).map(function).toArray();
        long ways = IntStream.range(1, probes.length)
                .mapToDouble(i -> Math.signum(probes[i] - probes[i - 1]))
                .filter(way -> way != 0)
                .distinct()
                .count();
        return ways <= 1 && Double.isFinite(Statistics.sum(probes))
                ? Optional.of(capped(part.through(function), probes))
                : Optional.empty();
    }

    private static Marginal capped(Marginal mapped, double[] probes) {
        int last = probes.length - 1;
        return probes[0] != probes[last] && (probes[0] == probes[1] || probes[last] == probes[last - 1])
                ? new Capped(mapped)
                : mapped;
    }

    private Marginal sampled(int lead) {
        double[] members = paths.get()[lead];
        Sample sample = new Sample(members);
        if (shape != Shape.LINEAR || Double.isNaN(Statistics.sum(members))) {
            return sample;
        }
        return sample.withMean(rule.applyAsDouble(Statistics.tabulate(
                operands.size(),
                i -> operands.get(i) instanceof Operand.Uncertain own
                        ? own.marginal(lead).mean()
                        : operands.get(i).at(lead))));
    }

    private double[][] paths() {
        boolean mixed = provenance.families().size() > 1;
        Map<Integer, double[][]> given = new TreeMap<>();
        // Beside a sum across keys, a key's own forecast must be the one that went into it.
        OptionalInt joint = forecasts.stream()
                .filter(one -> one.provenance().joint())
                .mapToInt(one -> one.single().paths().get()[0].length)
                .min();
        IntStream.range(0, operands.size())
                .filter(i -> operands.get(i) instanceof Operand.Uncertain)
                .forEach(i -> given.put(i, uncertain(i).paths(mixed, joint)));
        int[] counts = given.values().stream()
                .mapToInt(own -> own[0].length)
                .distinct()
                .sorted()
                .toArray();
        if (counts.length > 1 && joint.isEmpty()) {
            throw Problem.inSpec("paired forecasts need the same number of members, and these have " + counts[0]
                            + " and " + counts[1])
                    .hint("give their perturbations the same `members:`")
                    .failure();
        }
        return IntStream.range(0, times.length())
                .mapToObj(lead -> members(lead, given, counts[0]))
                .toArray(double[][]::new);
    }

    /** A member that has diverged stays so; but one that the rule is not defined for must not drop out unnoticed. */
    private double[] members(int lead, Map<Integer, double[][]> given, int count) {
        double[] inputs = controls(lead);
        double[] members = new double[count];
        int undefined = 0;
        for (int member = 0; member < count; member++) {
            for (Map.Entry<Integer, double[][]> own : given.entrySet()) {
                inputs[own.getKey()] = own.getValue()[lead][member];
            }
            members[member] = rule.applyAsDouble(inputs);
            undefined += !Double.isFinite(members[member]) && Double.isFinite(Statistics.sum(inputs)) ? 1 : 0;
        }
        if (undefined > 0) {
            throw Problem.inData("`" + label + "` is not defined for " + undefined + " of "
                            + Wording.count(count, "path") + " at " + times.label(lead))
                    .hint("keep the forecast within range, with `lower:` or with a model of its logarithm")
                    .failure();
        }
        return members;
    }

    private List<Note> notes(List<Marginal> marginals) {
        List<Note> notes = new ArrayList<>();
        forecasts.forEach(forecast -> notes.addAll(forecast.warnings()));
        if (forecasts.stream()
                .anyMatch(one -> !one.provenance()
                        .families()
                        .keySet()
                        .equals(provenance.families().keySet()))) {
            notes.add(Note.of("These forecasts are not paired by `like:`, so their errors count as independent."));
        }
        if (forecasts.stream().anyMatch(one -> one.times().length() > times.length())) {
            notes.add(Note.of("It covers " + times.span() + ", the times at which all its parts have values."));
        }
        IntStream.range(0, times.length())
                .filter(lead ->
                        shape != Shape.LINEAR && marginals.get(lead) instanceof Sample sample && sample.restsOnFew())
                .findFirst()
                .ifPresent(
                        lead -> notes.add(
                                Note.warn(
                                        "At " + times.label(lead)
                                                + ", a few paths make most of the variance, as when a divisor nears zero. The mean and sd are unreliable; use the median and the bands.")));
        return notes;
    }
}
