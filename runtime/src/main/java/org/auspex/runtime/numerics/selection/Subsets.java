package org.auspex.runtime.numerics.selection;

import java.util.Arrays;
import java.util.stream.Stream;
import org.auspex.runtime.numerics.Statistics;

/** Judges every subset of some columns, always with an intercept, by a depth-first walk that updates one factorisation. */
public final class Subsets {
    private final ExternalCriterion judge;
    private final int count;
    private final int mostTerms;
    private final double[][] checking;
    private final double[][] whole;
    private final GrowingFit onTraining;
    private final GrowingFit onChecking;
    private final int[] terms;
    private final double[] difference;
    private final double[] bestBySize;
    private final int[][] bestTerms;
    private long visited;

    /** Runs the search. */
    public Subsets(double[][] columns, ExternalCriterion judge, int mostTerms) {
        this.judge = judge;
        this.count = columns.length;
        this.mostTerms = Math.max(0, Math.min(mostTerms, Math.min(count, judge.mostTerms())));
        int n = judge.y().length;
        double[][] units = Stream.concat(
                        Stream.of(Statistics.filled(n, 1 / Math.sqrt(n))),
                        Stream.concat(Arrays.stream(columns), Stream.of(judge.y()))
                                .map(Statistics::centredUnit))
                .toArray(double[][]::new);
        double[][] training = new double[units.length][units.length];
        this.checking = new double[units.length][units.length];
        this.whole = new double[units.length][units.length];
        crossProducts(units, training);
        this.onTraining = new GrowingFit(training, this.mostTerms + 1);
        this.onChecking = new GrowingFit(checking, this.mostTerms + 1);
        this.terms = new int[this.mostTerms + 1];
        this.difference = new double[terms.length];
        this.bestBySize = Statistics.filled(terms.length, Double.NaN);
        this.bestTerms = new int[terms.length][0];
        visit(0, 0);
    }

    private void crossProducts(double[][] units, double[][] training) {
        boolean[] inChecking = judge.checking();
        for (int i = 0; i < units.length; i++) {
            for (int j = 0; j <= i; j++) {
                double all = 0;
                double part = 0;
                for (int row = 0; row < inChecking.length; row++) {
                    double product = units[i][row] * units[j][row];
                    all += product;
                    part += inChecking[row] ? product : 0;
                }
                whole[i][j] = whole[j][i] = all;
                checking[i][j] = checking[j][i] = part;
                training[i][j] = training[j][i] = all - part;
            }
        }
    }

    /** How many subsets of at most some size there are. */
    public static double number(int columns, int mostTerms) {
        double total = 1;
        double ofSize = 1;
        for (int k = 1; k <= Math.min(columns, mostTerms); k++) {
            ofSize *= (columns - k + 1.0) / k;
            total += ofSize;
        }
        return total;
    }

    private void visit(int size, int term) {
        terms[size] = term;
        boolean both = judge.criterion() != ExternalCriterion.Criterion.REGULARITY;
        if (!onTraining.add(terms, size) || (both && !onChecking.add(terms, size))) {
            return;
        }
        visited++;
        double value = switch (judge.criterion()) {
            case REGULARITY -> regularity(size);
            case CONSISTENCY -> consistency(size);
            case COMBINED -> Math.sqrt(Math.pow(regularity(size), 2) + Math.pow(consistency(size), 2));
        };
        if (!(value >= bestBySize[size] - ExternalCriterion.EXACT / 100)) {
            bestBySize[size] = value;
            bestTerms[size] = Arrays.copyOfRange(terms, 1, size + 1);
        }
        for (int next = term + 1; size < mostTerms && next <= count; next++) {
            visit(size + 1, next);
        }
    }

    private double regularity(int size) {
        double[] b = onTraining.coefficients(size);
        double[] response = checking[count + 1];
        double squares = response[count + 1] + quadratic(checking, b, size);
        for (int p = 0; p <= size; p++) {
            squares -= 2 * b[p] * response[terms[p]];
        }
        // The intercept's column has unit length, so its cross product on B is B's share of the rows.
        return Math.max(0, squares) / checking[0][0];
    }

    private double consistency(int size) {
        for (int p = 0; p <= size; p++) {
            difference[p] = onTraining.coefficients(size)[p] - onChecking.coefficients(size)[p];
        }
        return Math.max(0, quadratic(whole, difference, size));
    }

    private double quadratic(double[][] gram, double[] b, int size) {
        double sum = 0;
        for (int i = 0; i <= size; i++) {
            double[] row = gram[terms[i]];
            double inner = row[terms[i]] * b[i] / 2;
            for (int p = 0; p < i; p++) {
                inner += row[terms[p]] * b[p];
            }
            sum += 2 * inner * b[i];
        }
        return sum;
    }

    public long visited() {
        return visited;
    }

    /** The least criterion for each number of terms, from 0; NaN where there is no model. */
    public double[] bestBySize() {
        return bestBySize.clone();
    }

    /** The size that wins once terms are charged for. The bare mean is always consistent, so that criterion excludes it. */
    public int bestSize() {
        boolean needsTerm = judge.criterion() == ExternalCriterion.Criterion.CONSISTENCY;
        return Statistics.leastIndex(Statistics.tabulate(
                bestBySize.length, k -> k == 0 && needsTerm ? Double.NaN : judge.penalised(bestBySize[k], k)));
    }

    public double bestValue() {
        return bestBySize[bestSize()];
    }

    /** The winner's columns, counted from 0. */
    public int[] best() {
        return Arrays.stream(bestTerms[bestSize()]).map(term -> term - 1).toArray();
    }
}
