package org.auspex.runtime.collectives.experts;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.auspex.runtime.data.Memo;
import org.auspex.runtime.data.Numbers;
import org.auspex.runtime.data.series.Series;
import org.auspex.runtime.data.time.Timeline;
import org.auspex.runtime.data.value.Block;
import org.auspex.runtime.data.value.Facts;
import org.auspex.runtime.data.value.Fields;
import org.auspex.runtime.data.value.Note;
import org.auspex.runtime.data.value.Table;
import org.auspex.runtime.distribution.Binned;
import org.auspex.runtime.distribution.Marginal;
import org.auspex.runtime.distribution.Uncovered;
import org.auspex.runtime.forecast.Forecast;
import org.auspex.runtime.forecast.SeriesForecast;
import org.auspex.runtime.model.Fitted;
import org.auspex.runtime.model.Request;
import org.auspex.runtime.model.scheme.Scheme;
import org.auspex.runtime.numerics.Statistics;
import org.auspex.runtime.numerics.grid.Admissible;

/**
 * An expert's densities.
 *
 * @param solved the unknown probabilities, in order; empty when they were stated
 */
record Opinion(Expert expert, List<Admissible> solved) implements Fitted {
    private double[] all(Function<Admissible, double[]> part) {
        return solved.stream().map(part).flatMapToDouble(Arrays::stream).toArray();
    }

    /** One time's stretch of numbers that run through the intervals of every time, or that are shared by all times. */
    private double[] ofTime(double[] all, int time) {
        int count = expert.edges().get(time).length - 1;
        int from = all.length == count
                ? 0
                : expert.edges().subList(0, time).stream()
                        .mapToInt(edges -> edges.length - 1)
                        .sum();
        return Arrays.copyOfRange(all, from, from + count);
    }

    private Binned density(int time) {
        return new Binned(
                expert.edges().get(time),
                solved.isEmpty() ? expert.stated().get(time) : ofTime(all(Admissible::mean), time));
    }

    @Override
    public Series fittedValues(Series variable) {
        return Series.of(
                "fitted " + variable.label(), variable.times(), Statistics.filled(variable.length(), Double.NaN));
    }

    /** A simulated member keeps its quantile from one time to the next, since nothing else is known of their dependence. */
    @Override
    public Forecast forecast(Request request) {
        Timeline times = request.times();
        List<Marginal> marginals = LongStream.rangeClosed(times.first(), times.last())
                .<Marginal>mapToObj(index -> expert.indices().contains(index)
                        ? density(expert.indices().indexOf(index))
                        : new Uncovered(expert.silence(index)))
                .toList();
        Memo<double[][]> paths = new Memo<>(() -> {
            double[] scores = request.seed().child("expert").normals(Scheme.USUAL_MEMBERS);
            return marginals.stream()
                    .map(marginal ->
                            Arrays.stream(scores).map(marginal::atScore).toArray())
                    .toArray(double[][]::new);
        });
        return Forecast.of(
                List.of(new SeriesForecast(
                        expert.variable(),
                        times,
                        marginals.stream().mapToDouble(Marginal::mean).toArray(),
                        marginals,
                        paths)),
                request.scheme().isPresent()
                        ? List.of(
                                Note.warn(
                                        "A perturbation leaves an expert's density as it is. Leave `under:` out, or widen the expert's intervals."))
                        : List.of());
    }

    private String form() {
        return solved.isEmpty() ? "expert's probabilities" : "expert's judgements";
    }

    @Override
    public Fields fields() {
        List<String> names = expert.judgements().map(Judgements::names).orElse(List.of());
        return Fields.builder()
                .put("form", form())
                .put("coef", Fields.of(names, all(Admissible::mean)))
                .put("se", Fields.of(names, all(Admissible::sd)))
                .put("sampling_error", Fields.of(names, all(Admissible::error)))
                .put("vectors", solved.stream().mapToDouble(Admissible::count).reduce(1, (a, b) -> a * b))
                .build();
    }

    @Override
    public List<Block> describe() {
        Facts facts = Facts.titled("")
                .with("Model", form())
                .with("Of", expert.variable().label());
        List<Block> blocks = new ArrayList<>(List.of(
                solved.isEmpty()
                        ? facts
                        : facts.with(
                                "Estimated by",
                                solved.stream()
                                        .map(Judgements::method)
                                        .distinct()
                                        .collect(Collectors.joining("; ")))));
        expert.judgements().ifPresent(judgements -> blocks.addAll(judgements.describe()));
        for (int time = 0; time < expert.indices().size(); time++) {
            Binned density = density(time);
            double[] sd = solved.isEmpty()
                    ? Statistics.filled(density.probabilities().length, Double.NaN)
                    : ofTime(all(Admissible::sd), time);
            String title = expert.variable().label() + " at "
                    + expert.label(expert.indices().get(time));
            List<String> intervals = IntStream.range(0, sd.length)
                    .mapToObj(bin ->
                            Numbers.brief(density.edges()[bin]) + " to " + Numbers.brief(density.edges()[bin + 1]))
                    .toList();
            Table.Builder table = Table.titled(title, "interval", "probability", "sd");
            IntStream.range(0, sd.length)
                    .forEach(bin -> table.add(intervals.get(bin)).add(density.probabilities()[bin], sd[bin]));
            blocks.add(table.build());
        }
        return blocks;
    }
}
