package org.auspex.runtime.collectives;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.auspex.runtime.data.time.Period;
import org.auspex.runtime.evaluation.backtest.Trial;
import org.auspex.runtime.numerics.Statistics;
import org.auspex.runtime.numerics.optimise.SumToOneWeights;

/**
 * The members' forecasts on the rows that all of them have, oldest first.
 *
 * @param rows they hold the actual values; their points are the first member's
 * @param forecasts by member, then row
 * @param means present if any forecast was discrete: the same, with the means of those in place of their medians
 */
public record Training(List<String> names, List<Trial> rows, double[][] forecasts, Optional<double[][]> means) {
    Training(List<String> names, List<Trial> rows, double[][] forecasts) {
        this(names, rows, forecasts, Optional.empty());
    }

    private record Row(Period origin, int lead) {}

    static Training of(List<String> names, List<List<Trial>> trials) {
        List<Map<Row, Trial>> byRow = trials.stream()
                .map(own -> own.stream()
                        .collect(Collectors.toMap(trial -> new Row(trial.origin(), trial.lead()), trial -> trial)))
                .toList();
        List<Trial> rows = trials.get(0).stream()
                .filter(trial -> byRow.stream().allMatch(own -> own.containsKey(new Row(trial.origin(), trial.lead()))))
                .toList();
        Function<ToDoubleFunction<Trial>, double[][]> table = figure -> byRow.stream()
                .map(own -> rows.stream()
                        .map(trial -> Objects.requireNonNull(own.get(new Row(trial.origin(), trial.lead()))))
                        .mapToDouble(figure)
                        .toArray())
                .toArray(double[][]::new);
        boolean discrete = trials.stream()
                .flatMap(List::stream)
                .anyMatch(trial -> trial.discreteMean().isPresent());
        return new Training(
                names,
                rows,
                table.apply(Trial::point),
                discrete
                        ? Optional.of(table.apply(trial -> trial.discreteMean().orElse(trial.point())))
                        : Optional.empty());
    }

    /** Several with the same members and times as one, still oldest first. */
    static Training interleaved(List<Training> parts) {
        int count = parts.size();
        Training first = parts.get(0);
        int length = count * first.rows.size();
        return new Training(
                first.names,
                IntStream.range(0, length)
                        .mapToObj(i -> parts.get(i % count).rows.get(i / count))
                        .toList(),
                IntStream.range(0, first.size())
                        .mapToObj(m -> Statistics.tabulate(length, i -> parts.get(i % count).forecasts[m][i / count]))
                        .toArray(double[][]::new));
    }

    int size() {
        return names.size();
    }

    double[] actual() {
        return rows.stream().mapToDouble(Trial::actual).toArray();
    }

    /** By member, then row. */
    double[][] errors() {
        double[] actual = actual();
        return Arrays.stream(forecasts)
                .map(own -> Statistics.tabulate(own.length, i -> actual[i] - own[i]))
                .toArray(double[][]::new);
    }

    /** The trials of a rule that makes one forecast of the members'. */
    List<Trial> trialsOf(ToDoubleFunction<double[]> rule) {
        return IntStream.range(0, rows.size())
                .mapToObj(i ->
                        rows.get(i).withPoint(rule.applyAsDouble(Statistics.tabulate(size(), m -> forecasts[m][i]))))
                .toList();
    }

    /**
     * Lets a rule learn, sparing it the cases that every rule should treat alike. Members without error share all the
     * weight. Identical members are shown as one and share its weight. The rest are put in an order that depends only on
     * their forecasts, so the order in which they were listed cannot matter.
     */
    Blend teach(Combiner combiner) {
        double tolerance = 1e-11 * Statistics.magnitude(actual());
        double[] perfect = Arrays.stream(errors())
                .mapToDouble(own -> Statistics.magnitude(own) <= tolerance ? 1 : 0)
                .toArray();
        if (Statistics.sum(perfect) > 0) {
            return Blend.weighted(SumToOneWeights.normalised(perfect), 0);
        }
        Map<double[], List<Integer>> alike = new TreeMap<>(Arrays::compare);
        IntStream.range(0, size())
                .forEach(m -> alike.computeIfAbsent(forecasts[m], unused -> new ArrayList<>())
                        .add(m));
        List<List<Integer>> groups = List.copyOf(alike.values());
        List<String> labels = groups.stream()
                .map(group -> group.stream().map(names::get).sorted().collect(Collectors.joining(" & ")))
                .toList();
        return combiner.learn(new Training(labels, rows, alike.keySet().toArray(double[][]::new)))
                .spreadOver(groups, size());
    }
}
