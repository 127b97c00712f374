package org.auspex.runtime.methods.regression;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.auspex.runtime.data.value.Equations;
import org.auspex.runtime.numerics.Matrices;
import org.auspex.runtime.numerics.Statistics;

/** The multinomial logit: each class but the first has a line for its log odds against the first. The lines' coefficients follow one another. */
public record UnorderedClasses() implements ClassLikelihood {

    @Override
    public String word() {
        return "multinomial";
    }

    @Override
    public String form() {
        return "multinomial logistic regression";
    }

    @Override
    public List<String> names(List<String> classes, List<Column> columns) {
        return classes.stream()
                .skip(1)
                .flatMap(name -> columns.stream().map(column -> name + ": " + column.name()))
                .toList();
    }

    private static double[] line(double[] coefficients, int ofClass, int size) {
        return Arrays.copyOfRange(coefficients, (ofClass - 1) * size, ofClass * size);
    }

    @Override
    public List<String> equations(String label, List<String> classes, List<Column> columns, double[] coefficients) {
        return IntStream.range(1, classes.size())
                .mapToObj(k ->
                        "log(P(" + label + " = " + classes.get(k) + ") / P(" + label + " = " + classes.get(0) + ")) = "
                                + Equations.linear(
                                        line(coefficients, k, columns.size()),
                                        columns.stream().map(Column::label).toList()))
                .toList();
    }

    @Override
    public double[] start(double[] counts, int columns) {
        return Statistics.tabulate(
                (counts.length - 1) * columns,
                j -> j % columns == 0 ? Math.log(counts[j / columns + 1] / counts[0]) : 0);
    }

    @Override
    public double[] restated(double[] coefficients, double[][] factor, int classes) {
        return IntStream.range(1, classes)
                .mapToObj(k -> Matrices.times(factor, line(coefficients, k, factor[0].length)))
                .flatMapToDouble(Arrays::stream)
                .toArray();
    }

    @Override
    public double[] chances(double[] coefficients, double[] row, int classes) {
        double[] logOdds =
                Statistics.tabulate(classes, k -> k == 0 ? 0 : Statistics.dot(line(coefficients, k, row.length), row));
        double largest = Arrays.stream(logOdds).max().orElseThrow();
        double[] odds = Statistics.tabulate(classes, k -> Math.exp(logOdds[k] - largest));
        double total = Statistics.sum(odds);
        return Statistics.tabulate(classes, k -> odds[k] / total);
    }

    @Override
    public void accumulate(
            double[] coefficients, double[] row, int classes, int observed, double[] gradient, double[][] information) {
        double[] chances = chances(coefficients, row, classes);
        for (int a = 0; a < gradient.length; a++) {
            int k = a / row.length + 1;
            double x = row[a % row.length];
            gradient[a] += (Matrices.kronecker(k, observed) - chances[k]) * x;
            for (int l = 1; l < classes; l++) {
                double weight = x * chances[k] * (Matrices.kronecker(k, l) - chances[l]);
                for (int j = 0; j < row.length; j++) {
                    information[a][(l - 1) * row.length + j] += weight * row[j];
                }
            }
        }
    }
}
