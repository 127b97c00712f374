package org.auspex.runtime.numerics.selection;

import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.IntToDoubleFunction;
import java.util.stream.Stream;
import org.auspex.runtime.numerics.LeastSquares;
import org.auspex.runtime.numerics.Matrices;
import org.auspex.runtime.numerics.Statistics;

/**
 * A structure that GMDH found: a sum of products of signals. The signals are the inputs, numbered from 0, and after them
 * the outputs of the hidden nodes, in order.
 *
 * @param products the terms of the output, each a sorted list of signals; their coefficients are left to the caller
 * @param progress the best criterion at each size or layer of the search
 * @param chosenStep the position in {@code progress} of this structure
 * @param models how many were judged
 */
public record Network(
        List<Node> hidden,
        List<List<Integer>> products,
        double criterion,
        double[] progress,
        int chosenStep,
        long models) {
    /** A partial description; its first coefficient is the intercept. */
    public record Node(List<List<Integer>> products, double[] coefficients) {}

    /** The product of some signals, given the inputs. */
    public double product(List<Integer> signals, int inputCount, IntToDoubleFunction input) {
        double product = 1;
        for (int signal : signals) {
            product *= signal < inputCount
                    ? input.applyAsDouble(signal)
                    : output(hidden.get(signal - inputCount), inputCount, input);
        }
        return product;
    }

    private double output(Node node, int inputCount, IntToDoubleFunction input) {
        double sum = node.coefficients[0];
        for (int j = 0; j < node.products.size(); j++) {
            sum += node.coefficients[j + 1] * product(node.products.get(j), inputCount, input);
        }
        return sum;
    }

    /** Every signal that the output depends on, in order. */
    public Set<Integer> signals(int inputCount) {
        Set<Integer> found = new TreeSet<>();
        collect(products, hidden, inputCount, found);
        return found;
    }

    static void collect(List<List<Integer>> products, List<Node> hidden, int inputCount, Set<Integer> found) {
        for (List<Integer> product : products) {
            for (int signal : product) {
                if (found.add(signal) && signal >= inputCount) {
                    collect(hidden.get(signal - inputCount).products, hidden, inputCount, found);
                }
            }
        }
    }

    /** The number of terms inside the hidden nodes that some products depend on. */
    public static int hiddenTerms(List<List<Integer>> products, List<Node> hidden, int inputCount) {
        Set<Integer> found = new HashSet<>();
        collect(products, hidden, inputCount, found);
        return found.stream()
                .filter(signal -> signal >= inputCount)
                .mapToInt(signal -> hidden.get(signal - inputCount).products.size())
                .sum();
    }

    public static double[][] columns(List<List<Integer>> products, List<double[]> signals, int rows) {
        double[][] columns = new double[products.size()][];
        Arrays.setAll(columns, j -> {
            double[] column = Statistics.filled(rows, 1);
            for (int signal : products.get(j)) {
                double[] values = signals.get(signal);
                Arrays.setAll(column, i -> column[i] * values[i]);
            }
            return column;
        });
        return columns;
    }

    /** A node, and its output on every row. */
    record Trained(Node node, double[] values) {}

    /** Fits some products and an intercept to the training part. */
    static Trained fit(List<List<Integer>> products, List<double[]> signals, ExternalCriterion judge) {
        double[][] columns = columns(
                Stream.concat(Stream.of(List.<Integer>of()), products.stream()).toList(), signals, judge.y().length);
        double[] coefficients = new LeastSquares(Arrays.stream(columns)
                        .map(column -> judge.part(column, false))
                        .toArray(double[][]::new))
                .solve(judge.part(judge.y(), false));
        return new Trained(new Node(products, coefficients), Matrices.times(Matrices.transpose(columns), coefficients));
    }

    /** The best subset of the inputs themselves. */
    public static Network combinatorial(double[][] inputs, ExternalCriterion judge, int mostTerms) {
        Subsets search = new Subsets(inputs, judge, mostTerms);
        return new Network(
                List.of(),
                Arrays.stream(search.best()).mapToObj(List::of).toList(),
                search.bestValue(),
                search.bestBySize(),
                search.bestSize(),
                search.visited());
    }
}
