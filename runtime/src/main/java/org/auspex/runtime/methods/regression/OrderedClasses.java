package org.auspex.runtime.methods.regression;

import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.auspex.runtime.data.value.Equations;
import org.auspex.runtime.model.Model;
import org.auspex.runtime.numerics.Gaussian;
import org.auspex.runtime.numerics.Matrices;
import org.auspex.runtime.numerics.Rows;
import org.auspex.runtime.numerics.Statistics;

/** P(y &lt;= class k) = F(cut k - x b) (McCullagh, 1980). The coefficients are the slopes, then the cuts, which take the constant's place. */
public record OrderedClasses(Link link) implements ClassLikelihood {

    /** The distribution F, which is symmetric about 0. */
    public enum Link {
        LOGIT,
        PROBIT;

        double cdf(double z) {
            return this == LOGIT ? 1 / (1 + Math.exp(-z)) : Gaussian.cdf(z);
        }

        double quantile(double chance) {
            return this == LOGIT ? Math.log(chance / (1 - chance)) : Gaussian.quantile(chance);
        }

        double density(double z) {
            return this == LOGIT ? cdf(z) * cdf(-z) : Math.exp(-z * z / 2) / Math.sqrt(2 * Math.PI);
        }

        /** The derivative of the density. */
        double bend(double z) {
            return density(z) * (this == LOGIT ? 1 - 2 * cdf(z) : -z);
        }

        /** From the nearer tail, where small chances keep their digits. */
        double between(double low, double high) {
            return low > 0 ? cdf(-low) - cdf(-high) : cdf(high) - cdf(low);
        }
    }

    @Override
    public String word() {
        return "ordered";
    }

    private String linkName() {
        return link.name().toLowerCase(Locale.ROOT);
    }

    @Override
    public String form() {
        return "ordered " + linkName() + " regression";
    }

    @Override
    public List<String> names(List<String> classes, List<Column> columns) {
        return Model.distinctNames(Stream.concat(
                        columns.stream().skip(1).map(Column::name),
                        IntStream.range(1, classes.size()).mapToObj(k -> "cut" + k))
                .toList());
    }

    @Override
    public List<String> equations(String label, List<String> classes, List<Column> columns, double[] coefficients) {
        int slopes = columns.size() - 1;
        return IntStream.range(0, classes.size() - 1)
                .mapToObj(k -> linkName() + "(P(" + label + " <= " + classes.get(k) + ")) = "
                        + Equations.linear(
                                Statistics.tabulate(
                                        columns.size(), j -> j == 0 ? coefficients[slopes + k] : -coefficients[j - 1]),
                                columns.stream().map(Column::label).toList()))
                .toList();
    }

    @Override
    public double[] start(double[] counts, int columns) {
        double[] start = new double[columns + counts.length - 2];
        double below = 0;
        for (int k = 0; k < counts.length - 1; k++) {
            below += counts[k];
            start[columns - 1 + k] = link.quantile(below / Statistics.sum(counts));
        }
        return start;
    }

    @Override
    public double[] restated(double[] coefficients, double[][] factor, int classes) {
        int kept = factor[0].length - 1;
        int slopes = factor.length - 1;
        double[] line = Matrices.times(factor, Statistics.tabulate(kept + 1, j -> j == 0 ? 0 : coefficients[j - 1]));
        return Statistics.tabulate(
                slopes + classes - 1, j -> j < slopes ? line[j + 1] : coefficients[kept + j - slopes] - line[0]);
    }

    private static double predictor(double[] coefficients, double[] row) {
        double sum = 0;
        for (int j = 1; j < row.length; j++) {
            sum += coefficients[j - 1] * row[j];
        }
        return sum;
    }

    @Override
    public double[] chances(double[] coefficients, double[] row, int classes) {
        double predictor = predictor(coefficients, row);
        double[] chances = new double[classes];
        double low = Double.NEGATIVE_INFINITY;
        for (int k = 0; k < classes; k++) {
            // Cuts that were drawn at random may cross, which leaves the class between them no chance.
            double high = k == classes - 1
                    ? Double.POSITIVE_INFINITY
                    : Math.max(low, coefficients[row.length - 1 + k] - predictor);
            chances[k] = link.between(low, high);
            low = high;
        }
        return chances;
    }

    @Override
    public void accumulate(
            double[] coefficients, double[] row, int classes, int observed, double[] gradient, double[][] information) {
        int slopes = row.length - 1;
        double chance = chances(coefficients, row, classes)[observed];
        double[] score = new double[gradient.length];
        for (int cut = Math.max(0, observed - 1); cut <= Math.min(observed, classes - 2); cut++) {
            double z = coefficients[slopes + cut] - predictor(coefficients, row);
            double sign = cut == observed ? 1 : -1;
            double[] change = Statistics.tabulate(gradient.length, j -> j < slopes ? -row[j + 1] : 0);
            change[slopes + cut] = 1;
            Rows.add(score, sign * link.density(z) / chance, change);
            addSquare(information, -sign * link.bend(z) / chance, change);
        }
        Rows.add(gradient, 1, score);
        addSquare(information, 1, score);
    }

    private static void addSquare(double[][] matrix, double factor, double[] vector) {
        for (int j = 0; j < vector.length; j++) {
            Rows.add(matrix[j], factor * vector[j], vector);
        }
    }
}
