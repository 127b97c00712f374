package org.auspex.runtime.methods.boosting;

import java.util.Arrays;
import java.util.List;
import java.util.function.ToIntFunction;
import java.util.stream.IntStream;
import org.auspex.runtime.numerics.Rows;
import org.auspex.runtime.numerics.Statistics;

/**
 * Three ridge regressions, each of what those before it left: for all rows, for each group of leads, and for each series. Each
 * takes the penalty with the least error out of fold, or is left out.
 *
 * <p>Its rates, sizes and penalties were tuned on the thirteen tasks that {@code docs/benchmarks.md} sets apart.
 *
 * @param stages for each, the coefficients by group and by the fold that is left out; a stage that is left out has no groups
 */
record Ridge(int terms, List<double[][][]> stages) {
    private static final float FAR_OUT = 15;
    private static final double WORST_ERROR = 20;
    private static final double[] FOR_ALL = {3, 10, 30, 100, 300, 1000, 3000, 10_000};
    private static final double[] FOR_LEADS = {10, 40, 160, 640, 2500};
    private static final double[] FOR_SERIES = {30, 150, 750};

    /** Series shorter than this get no coefficients of their own. */
    private static final int LONG_SERIES = 100;

    /** Writes each row's forecast, out of fold, into the last place of its features. */
    static Ridge learn(Examples examples, Design design) {
        Fitting fitting = new Fitting(examples);
        boolean bySeries = design.keys() > 1 && design.length() >= LONG_SERIES;
        Ridge ridge = new Ridge(
                examples.linear + 1,
                List.of(
                        fitting.stage(row -> 0, 1, FOR_ALL, 2),
                        fitting.stage(row -> design.groupOf(row.lead()), design.groups(), FOR_LEADS, 1),
                        bySeries
                                ? fitting.stage(Examples.Row::series, design.keys(), FOR_SERIES, 1)
                                : new double[0][][]));
        for (int i = 0; i < examples.size(); i++) {
            Examples.Row row = examples.rows.get(i);
            row.features()[row.features().length - 1] = (float) (row.outcome() - fitting.left[i]);
        }
        return ridge;
    }

    /** A row's linear features, clipped, and a constant. */
    static float[] termsOf(float[] features, int count) {
        float[] terms = new float[count];
        for (int j = 0; j < count - 1; j++) {
            terms[j] = Math.max(-FAR_OUT, Math.min(FAR_OUT, features[j]));
        }
        terms[count - 1] = 0.5f;
        return terms;
    }

    /** The sum of the stages' coefficients; a series that was not learned from has a negative number. */
    double[] coefficients(int leadGroup, int series, int fold) {
        int[] groups = {0, leadGroup, series};
        double[] sum = new double[terms];
        for (int stage = 0; stage < groups.length; stage++) {
            if (groups[stage] >= 0 && stages.get(stage).length > 0) {
                double[] own = stages.get(stage)[groups[stage]][fold];
                Arrays.setAll(sum, j -> sum[j] + own[j]);
            }
        }
        return sum;
    }

    static double dot(float[] terms, double[] coefficients) {
        double even = 0;
        double odd = 0;
        int j = 0;
        for (; j + 1 < terms.length; j += 2) {
            even += terms[j] * coefficients[j];
            odd += terms[j + 1] * coefficients[j + 1];
        }
        return even + odd + (j < terms.length ? terms[j] * coefficients[j] : 0);
    }

    private static final class Fitting {
        private final Examples examples;
        private final float[][] terms;

        /** What the stages so far leave of each outcome. */
        private double[] left;

        Fitting(Examples examples) {
            this.examples = examples;
            terms = examples.rows.stream()
                    .map(row -> termsOf(row.features(), examples.linear + 1))
                    .toArray(float[][]::new);
            left = examples.rows.stream().mapToDouble(Examples.Row::outcome).toArray();
        }

        /** Each pass weighs rows down by their errors in the last, which brings the fit near to that of the median. */
        double[][][] stage(ToIntFunction<Examples.Row> grouping, int count, double[] penalties, int passes) {
            int[] groups = examples.rows.stream().mapToInt(grouping).toArray();
            int[][] members = Rows.byGroup(groups, count);
            double[][][] best = new double[0][][];
            double[] errors = left;
            for (int pass = 0; pass < passes; pass++) {
                double[] weights = robust(errors);
                double[][][][] byPenalty = new double[penalties.length][count][][];
                for (int group = 0; group < count; group++) {
                    List<double[][]> solved = solve(members[group], weights, penalties);
                    for (int p = 0; p < penalties.length; p++) {
                        byPenalty[p][group] = solved.get(p);
                    }
                }
                best = new double[0][][];
                errors = left;
                for (double[][][] candidate : byPenalty) {
                    double[] own = errorsOf(candidate, groups);
                    if (loss(own) < loss(errors)) {
                        best = candidate;
                        errors = own;
                    }
                }
            }
            left = errors;
            return best;
        }

        private double[] robust(double[] errors) {
            double[] sizes = Statistics.tabulate(errors.length, i -> Math.abs(errors[i]));
            int step = 1 + sizes.length / 4000;
            double usual = Statistics.median(Statistics.tabulate(sizes.length / step, i -> sizes[i * step])) + 0.05;
            return Statistics.tabulate(sizes.length, i -> examples.weights[i] / Math.max(1, sizes[i] / usual));
        }

        private List<double[][]> solve(int[] rows, double[] weights, double[] penalties) {
            Gram[] byFold = IntStream.range(0, Folds.COUNT)
                    .mapToObj(fold -> new Gram(terms[0].length))
                    .toArray(Gram[]::new);
            for (int row : rows) {
                byFold[examples.folds[row]].add(terms[row], left[row], weights[row]);
            }
            List<Gram> sums = IntStream.rangeClosed(0, Folds.NONE)
                    .mapToObj(fold -> Gram.without(fold, byFold))
                    .toList();
            return Arrays.stream(penalties)
                    .mapToObj(penalty ->
                            sums.stream().map(sum -> sum.solve(penalty)).toArray(double[][]::new))
                    .toList();
        }

        private double[] errorsOf(double[][][] coefficients, int[] groups) {
            double[] errors = new double[left.length];
            for (int i = 0; i < errors.length; i++) {
                errors[i] = left[i] - dot(terms[i], coefficients[groups[i]][examples.folds[i]]);
            }
            return errors;
        }

        private double loss(double[] errors) {
            double sum = 0;
            for (int i = 0; i < errors.length; i++) {
                sum += examples.weights[i] * Math.min(WORST_ERROR, Math.abs(errors[i]));
            }
            return sum;
        }
    }
}
