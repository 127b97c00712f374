package org.auspex.runtime.numerics.selection;

import java.util.Arrays;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.auspex.runtime.numerics.LeastSquares;
import org.auspex.runtime.numerics.Rows;
import org.auspex.runtime.numerics.Statistics;
import org.auspex.runtime.numerics.Tails;

/** Judges every subset of some columns, always with an intercept, by a depth-first walk that updates one factorisation. */
public final class Subsets {
    /** The level at which omitted terms count as missed. */
    private static final double SIGNIFICANCE = 0.05;

    private final ExternalCriterion judge;
    private final int count;
    private final int mostTerms;
    private final double[][] checking;
    private final double[][] whole;
    private final GrowingFit onTraining;
    private final GrowingFit onChecking;
    private final GrowingFit onWhole;

    /** Of each column, and last of y: its mean, and its length about that. */
    private final double[][] scales;

    /** The fit of all the columns, for the criterion that compares with it. */
    private final Optional<Fullest> fullest;

    private final int[] terms;
    private final double[] difference;
    private final double[] bestBySize;
    private final int[][] bestTerms;
    private long visited;

    /** What the structure with every term leaves of y's squares, and its number of coefficients. */
    private record Fullest(double squares, int rank) {
        static Fullest of(double[][] units) {
            double[][] columns = Arrays.copyOf(units, units.length - 1);
            double[] left = units[columns.length].clone();
            LeastSquares design = new LeastSquares(columns);
            Rows.add(left, -1, design.solve(left), columns);
            return new Fullest(Statistics.dot(left, left), design.rank());
        }
    }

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
        this.onWhole = new GrowingFit(whole, this.mostTerms + 1);
        this.scales = judge.course().isEmpty()
                ? new double[0][]
                : Stream.concat(Arrays.stream(columns), Stream.of(judge.y()))
                        .map(column ->
                                new double[] {Statistics.mean(column), Math.sqrt(Statistics.centredSquares(column))})
                        .toArray(double[][]::new);
        this.fullest = judge.criterion() == ExternalCriterion.Criterion.DISCRIMINATING
                ? Optional.of(Fullest.of(units))
                : Optional.empty();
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
        boolean both = judge.criterion().fitsBothParts();
        boolean balanced = judge.criterion() == ExternalCriterion.Criterion.BALANCE;
        if (!onTraining.add(terms, size)
                || (both && !onChecking.add(terms, size))
                || (balanced && !onWhole.add(terms, size))) {
            return;
        }
        visited++;
        double value = switch (judge.criterion()) {
            case REGULARITY -> regularity(size);
            case CONSISTENCY -> consistency(size);
            case COMBINED -> Math.sqrt(Math.pow(regularity(size), 2) + Math.pow(consistency(size), 2));
            case ALL_ROWS -> residualSquares(size) * rows() / (rows() - size - 1);
            case CORRELATION -> 1 - correlation(size);
            case INTEGRATION -> miss(onTraining, size);
            case BALANCE -> Math.hypot(regularity(size), miss(onWhole, size));
            case DISCRIMINATING -> lackOfFit(size);
        };
        // A model that runs off to infinity is no candidate, though one with more terms may be.
        if (Double.isFinite(value) && !(value >= bestBySize[size] - ExternalCriterion.EXACT / 100)) {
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

    private int rows() {
        return judge.y().length;
    }

    /** Where no row is set aside for checking. */
    private double residualSquares(int size) {
        double squares = whole[count + 1][count + 1];
        for (int p = 0; p <= size; p++) {
            squares -= onTraining.coefficients(size)[p] * whole[count + 1][terms[p]];
        }
        return Math.max(0, squares);
    }

    /** 0 where the predictions or the values are constant on B. */
    private double correlation(int size) {
        double[] b = onTraining.coefficients(size);
        double spread = 0;
        double shared = 0;
        for (int p = 1; p <= size; p++) {
            shared += b[p] * centred(terms[p], count + 1);
            for (int q = 1; q <= size; q++) {
                spread += b[p] * b[q] * centred(terms[p], terms[q]);
            }
        }
        double own = centred(count + 1, count + 1);
        return Math.min(spread, own) > ExternalCriterion.EXACT ? Math.min(1, shared / Math.sqrt(spread * own)) : 0;
    }

    /** A cross product on B, about B's own means. */
    private double centred(int i, int j) {
        return checking[i][j] - checking[0][i] * checking[0][j] / checking[0][0];
    }

    /** A model runs in the data's own units. */
    private double miss(GrowingFit fit, int size) {
        double[] b = fit.coefficients(size);
        double[] raw = new double[size + 1];
        int[] columns = new int[size];
        raw[0] = scales[count][0] + scales[count][1] * b[0] / Math.sqrt(rows());
        for (int p = 1; p <= size; p++) {
            columns[p - 1] = terms[p] - 1;
            double[] scale = scales[columns[p - 1]];
            raw[p] = b[p] * scales[count][1] / scale[1];
            raw[0] -= raw[p] * scale[0];
        }
        return judge.course().orElseThrow().miss(columns, raw);
    }

    /** The residual variance of the structure with every term. */
    private double noise() {
        Fullest all = fullest.orElseThrow();
        return all.squares * rows() / (rows() - all.rank);
    }

    /**
     * Against a structure that holds this one, the optimal matrix is the difference of their projections over its trace. Where
     * nothing is omitted, the residual variance has the same expectation.
     */
    private double lackOfFit(int size) {
        Fullest all = fullest.orElseThrow();
        int omitted = all.rank - size - 1;
        return omitted > 0 ? Math.max(0, residualSquares(size) - all.squares) * rows() / omitted : noise();
    }

    /** Every unbiased structure has the same expected criterion, so the least is an accident, and the smallest that passes is taken. */
    private OptionalInt smallestUnbiased() {
        int rank = fullest.orElseThrow().rank;
        return IntStream.range(0, bestBySize.length)
                .filter(size -> !Double.isNaN(bestBySize[size]))
                .filter(size -> size + 1 >= rank
                        || bestBySize[size] <= ExternalCriterion.EXACT
                        || (noise() > ExternalCriterion.EXACT
                                && Tails.fisher(bestBySize[size] / noise(), rank - size - 1, rows() - rank)
                                        > SIGNIFICANCE))
                .findFirst();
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
        OptionalInt unbiased = fullest.isPresent() && judge.parsimony() > 0 ? smallestUnbiased() : OptionalInt.empty();
        if (unbiased.isPresent()) {
            return unbiased.getAsInt();
        }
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
