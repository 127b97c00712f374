package org.auspex.runtime.collectives;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.linear.Array2DRowRealMatrix;
import org.apache.commons.math3.linear.SingularValueDecomposition;
import org.auspex.runtime.data.value.Block;
import org.auspex.runtime.data.value.Equations;
import org.auspex.runtime.data.value.Note;
import org.auspex.runtime.methods.gmdh.NetworkText;
import org.auspex.runtime.methods.gmdh.Parts;
import org.auspex.runtime.methods.gmdh.Search;
import org.auspex.runtime.numerics.LeastSquares;
import org.auspex.runtime.numerics.Statistics;
import org.auspex.runtime.numerics.selection.Efroymson;
import org.auspex.runtime.numerics.selection.Network;

/** Rules that regress the actual values on the members' forecasts. */
public final class Stacking {
    private static final int FEWEST = 6;

    private Stacking() {}

    public static Combiner regression() {
        return new Combiner("regression", FEWEST, training -> {
            if (training.rows().size() < training.size() + 3) {
                return Blend.equal(training.size())
                        .showing(
                                Note.warn(
                                        "The training rows are too few for a regression on all members, so they are averaged. Use fewer members, or `combine: average`."));
            }
            return fit(
                    training,
                    new Network(
                            List.of(),
                            IntStream.range(0, training.size())
                                    .mapToObj(List::of)
                                    .toList(),
                            Double.NaN,
                            new double[0],
                            0,
                            0));
        });
    }

    public static Combiner stepwise(boolean withProducts, double enter) {
        return new Combiner("stepwise regression", FEWEST, training -> {
            List<List<Integer>> offered = new ArrayList<>(
                    IntStream.range(0, training.size()).mapToObj(List::of).toList());
            for (int a = 0; withProducts && a < training.size(); a++) {
                for (int b = a; b < training.size(); b++) {
                    offered.add(List.of(a, b));
                }
            }
            Efroymson search = new Efroymson(
                    Network.columns(
                            offered,
                            Arrays.asList(training.forecasts()),
                            training.rows().size()),
                    training.actual(),
                    enter,
                    enter);
            return fit(
                    training,
                    new Network(
                            List.of(),
                            search.chosen().stream().map(offered::get).toList(),
                            Double.NaN,
                            new double[0],
                            0,
                            0));
        });
    }

    /** The book's "model storm". */
    public static Combiner gmdh(Search search) {
        return new Combiner("GMDH", Parts.FEWEST_ROWS, training -> {
            List<Note> notes = new ArrayList<>();
            Network network = search.run(training.forecasts(), Parts.USUAL.judge(training.actual()), notes);
            Blend blend = fit(training, network);
            return blend.showing(
                    Stream.concat(blend.blocks().stream(), notes.stream()).toArray(Block[]::new));
        });
    }

    /** A regression on the leading components: a given number, or as many as hold 95% of the forecasts' variance. */
    public static Combiner principalComponents(Optional<Integer> wanted) {
        return new Combiner("principal-component regression", FEWEST, training -> {
            double[] means = Arrays.stream(training.forecasts())
                    .mapToDouble(Statistics::mean)
                    .toArray();
            double[][] centred = new double[means.length][];
            Arrays.setAll(
                    centred,
                    m -> Arrays.stream(training.forecasts()[m])
                            .map(value -> value - means[m])
                            .toArray());
            SingularValueDecomposition parts =
                    new SingularValueDecomposition(new Array2DRowRealMatrix(centred).transpose());
            double[] sizes = parts.getSingularValues();
            double[] actual = training.actual();
            double[] weights = new double[means.length];
            double left = Statistics.dot(sizes, sizes);
            for (int k = 0;
                    k < sizes.length
                            && sizes[k] > 1e-10 * sizes[0]
                            && (wanted.isPresent() ? k < wanted.get() : left > 0.05 * Statistics.dot(sizes, sizes));
                    k++) {
                double slope = Statistics.dot(parts.getU().getColumn(k), actual) / sizes[k];
                double[] axis = parts.getV().getColumn(k);
                Arrays.setAll(weights, m -> weights[m] + slope * axis[m]);
                left -= sizes[k] * sizes[k];
            }
            return Blend.weighted(weights, Statistics.mean(actual) - Statistics.dot(weights, means));
        });
    }

    private static Blend fit(Training training, Network network) {
        int size = training.size();
        List<List<Integer>> terms = Stream.concat(Stream.of(List.<Integer>of()), network.products().stream())
                .toList();
        double[] coefficients = new LeastSquares(terms.stream()
                        .map(term -> Statistics.tabulate(
                                training.rows().size(),
                                i -> network.product(term, size, m -> training.forecasts()[m][i])))
                        .toArray(double[][]::new))
                .solve(training.actual());
        NetworkText text = new NetworkText(network, training.names(), training.names());
        Equations equations = new Equations(Stream.concat(
                        Stream.of("forecast = "
                                + Equations.linear(
                                        coefficients,
                                        terms.stream().map(text::label).toList())),
                        text.hiddenLines().stream())
                .toList());
        if (network.products().stream().allMatch(term -> term.size() == 1 && term.get(0) < size)) {
            return Blend.weighted(
                            Statistics.tabulate(
                                    size,
                                    m -> terms.contains(List.of(m)) ? coefficients[terms.indexOf(List.of(m))] : 0),
                            coefficients[0])
                    .showing(equations);
        }
        return Blend.of(
                        values -> Statistics.dot(
                                coefficients,
                                Statistics.tabulate(
                                        terms.size(), j -> network.product(terms.get(j), size, m -> values[m]))),
                        false,
                        terms.size() + Network.hiddenTerms(network.products(), network.hidden(), size))
                .showing(equations);
    }
}
