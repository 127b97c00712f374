package org.auspex.runtime.inference.posterior;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.auspex.runtime.data.Numbers;
import org.auspex.runtime.data.value.Block;
import org.auspex.runtime.data.value.Chart;
import org.auspex.runtime.data.value.Fields;
import org.auspex.runtime.data.value.Finding;
import org.auspex.runtime.data.value.Note;
import org.auspex.runtime.data.value.Plane;
import org.auspex.runtime.data.value.Rounding;
import org.auspex.runtime.data.value.Scalar;
import org.auspex.runtime.data.value.Table;
import org.auspex.runtime.data.value.Value;
import org.auspex.runtime.distribution.Sample;
import org.auspex.runtime.forecast.Provenance;
import org.auspex.runtime.forecast.Total;
import org.auspex.runtime.numerics.Matrices;
import org.auspex.runtime.numerics.Statistics;

/**
 * The language's {@code .posterior}: for each param a distribution that reads as a total does. Their members are the same draws, so
 * arithmetic on them keeps their correlation.
 *
 * @param priors the densities of those that have one, by name
 */
public record Posterior(
        List<String> names, Chains chains, Map<String, DoubleUnaryOperator> priors, List<Note> remarks) {
    private static final int MOST_DRAWN = 8;
    private static final int MOST_PAIRS = 6;
    private static final int BINS = 40;
    private static final int DOTS = 600;

    /** Says which of some coordinates the chains disagree on. */
    public static Optional<Note> doubt(List<String> names, Chains chains) {
        return IntStream.range(0, names.size())
                .boxed()
                .filter(j -> !chains.diagnosis(j).isSound())
                .min(Comparator.comparingDouble(j -> chains.diagnosis(j).effective()))
                .map(j -> Note.warn(
                        "The draws of the params have not settled: for " + names.get(j) + ", R-hat is "
                                + Numbers.rounded(chains.diagnosis(j).rhat(), 3) + " and they are worth "
                                + Math.round(chains.diagnosis(j).effective()) + " independent ones.",
                        "Bands and quantiles may be too narrow. Give priors with `given`, or raise `draws:`."));
    }

    public Value value() {
        List<double[]> points = chains.points();
        double[][] columns = Matrices.transpose(points.toArray(double[][]::new));
        Provenance family = Provenance.of("posterior " + Arrays.deepHashCode(columns), Set.of());
        Fields.Builder fields = Fields.builder();
        for (int j = 0; j < names.size(); j++) {
            Chains.Diagnosis diagnosis = chains.diagnosis(j);
            fields.put(
                    names.get(j),
                    Total.ofDraws(names.get(j), columns[j], family, Fields.of(List.of("rhat", "ess"), new double[] {
                        diagnosis.rhat(), diagnosis.effective()
                    })));
        }
        return Finding.of(fields.build(), blocks())
                .withRows(new Table(
                        "",
                        names,
                        points.stream()
                                .map(point -> Arrays.stream(point)
                                        .<Scalar>mapToObj(Scalar::of)
                                        .toList())
                                .toList(),
                        false))
                .withNotes(Stream.concat(doubt(names, chains).stream(), remarks.stream())
                        .toList());
    }

    public List<Block> blocks() {
        double[][] columns = Matrices.transpose(chains.points().toArray(double[][]::new));
        int[] moving = IntStream.range(0, names.size())
                .filter(j -> !Double.isNaN(chains.diagnosis(j).rhat()))
                .toArray();
        Table.Builder table =
                Table.titled("The posterior", "name", "median", "95% from", "to", "R-hat", "effective draws");
        for (int j : moving) {
            Sample sample = new Sample(columns[j]);
            table.add(names.get(j))
                    .add(
                            Rounding.ofForecast(sample.median(), sample.quantile(0.1), sample.quantile(0.9)),
                            sample.median(),
                            sample.quantile(0.025),
                            sample.quantile(0.975))
                    .add(Rounding.toDecimals(3), chains.diagnosis(j).rhat())
                    .add(Rounding.toDecimals(0), chains.diagnosis(j).effective());
        }
        List<Block> blocks = new ArrayList<>(List.of(table.build()));
        Arrays.stream(moving).limit(MOST_DRAWN).forEach(j -> blocks.add(density(names.get(j), new Sample(columns[j]))));
        Arrays.stream(moving)
                .boxed()
                .flatMap(j -> Arrays.stream(moving).filter(k -> k > j).mapToObj(k -> new int[] {j, k}))
                .map(pair -> Map.entry(pair, Math.abs(Statistics.correlation(columns[pair[0]], columns[pair[1]]))))
                .sorted(Map.Entry.comparingByValue(Comparator.reverseOrder()))
                .limit(MOST_PAIRS)
                .map(Map.Entry::getKey)
                .forEach(pair -> blocks.add(Plane.ofDots(
                        "",
                        names.get(pair[0]),
                        names.get(pair[1]),
                        Arrays.stream(columns[pair[0]]).limit(DOTS).toArray(),
                        Arrays.stream(columns[pair[1]]).limit(DOTS).toArray())));
        return blocks;
    }

    private Chart density(String name, Sample sample) {
        double margin = priors.containsKey(name) ? 0.25 * (sample.quantile(0.995) - sample.quantile(0.005)) : 0;
        double low = sample.quantile(0.005) - margin;
        double width = (sample.quantile(0.995) + margin - low) / BINS;
        Rounding rounding = Rounding.ofEstimate(10 * width);
        Chart chart = Chart.over(
                        (priors.containsKey(name) ? "Prior and posterior of " : "Posterior of ") + name,
                        name,
                        IntStream.range(0, BINS)
                                .mapToObj(bin -> rounding.of(low + (bin + 0.5) * width))
                                .toList())
                .with(
                        Chart.Mark.BARS,
                        "posterior",
                        Statistics.tabulate(
                                BINS,
                                bin -> (sample.cdf(low + (bin + 1) * width) - sample.cdf(low + bin * width)) / width));
        DoubleUnaryOperator prior = priors.get(name);
        return prior == null
                ? chart
                : chart.with(
                        Chart.Mark.LINE,
                        "prior",
                        Statistics.tabulate(BINS, bin -> prior.applyAsDouble(low + (bin + 0.5) * width)));
    }
}
