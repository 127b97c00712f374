package org.auspex.runtime.methods.gmdh;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.auspex.runtime.data.Numbers;
import org.auspex.runtime.data.problem.Problem;
import org.auspex.runtime.data.problem.Wording;
import org.auspex.runtime.data.time.Timeline;
import org.auspex.runtime.methods.regression.Candidates;
import org.auspex.runtime.methods.regression.Column;
import org.auspex.runtime.methods.univariate.Feedback;
import org.auspex.runtime.model.History;
import org.auspex.runtime.numerics.Statistics;
import org.auspex.runtime.numerics.selection.ExternalCriterion;
import org.auspex.runtime.numerics.selection.Subsets;

/** Runs candidate models on their own output, for the criteria that judge them by where that leads. */
final class Courses {
    /** The most terms that a search may evaluate: about ten seconds' work. */
    private static final double MOST_WORK = 2e8;

    private static final int FARTHEST = 100_000;

    private final History history;
    private final Feedback feedback;
    private final Candidates candidates;
    private final double models;

    /** For each candidate, its number among the method's regressors. */
    private final int[] numbers;

    Courses(
            History history,
            Feedback feedback,
            Candidates candidates,
            List<Column> offered,
            Search.Combinatorial search) {
        this.history = history;
        this.feedback = feedback;
        this.candidates = candidates;
        List<String> names = offered.stream().map(Column::name).toList();
        this.numbers = candidates.columns().stream()
                .mapToInt(column -> names.indexOf(column.name()))
                .toArray();
        this.models = Subsets.number(numbers.length, search.mostTerms().orElse(numbers.length));
    }

    /** Over the checking rows. An incomplete row keeps its observed value, so a run starts afresh after a gap. */
    ExternalCriterion.Course overChecking(ExternalCriterion judge) {
        int[] complete = IntStream.range(0, history.length())
                .filter(t -> candidates.rows()[t] == 0)
                .toArray();
        int[] positions = IntStream.range(0, judge.y().length)
                .filter(i -> judge.checking()[i])
                .map(i -> complete[i])
                .toArray();
        Steps steps = new Steps(positions);
        double variance = variance(judge.y());
        return (columns, coefficients) -> {
            double squares = 0;
            for (int i = 0; i < positions.length; i++) {
                double predicted = steps.predict(i, columns, coefficients);
                steps.run.set(positions[i], predicted);
                squares += Math.pow(predicted - history.values()[positions[i]], 2);
            }
            return squares / positions.length / variance;
        };
    }

    /** From the end of the history to a point of reference. */
    ExternalCriterion.Course toward(Balance balance) {
        Timeline times = history.times();
        long ahead = times.calendar().indexOf(balance.at()) - times.last();
        if (ahead < 1 || ahead > FARTHEST) {
            throw Problem.inData("the point of `balance` must lie 1 to " + FARTHEST
                            + " periods after the history, which ends at " + times.label(history.length() - 1))
                    .about("criterion")
                    .failure();
        }
        int[] positions = IntStream.range(history.length(), history.length() + (int) ahead)
                .toArray();
        requireFutures(positions);
        Steps steps = new Steps(positions);
        double variance = variance(feedback.variable().present());
        return (columns, coefficients) -> {
            double reached = Double.NaN;
            for (int i = 0; i < positions.length; i++) {
                reached = steps.run.set(positions[i], steps.predict(i, columns, coefficients));
            }
            return Math.pow(reached - balance.value(), 2) / variance;
        };
    }

    /** A term without values would otherwise lose every comparison, and nobody would be told why. */
    private void requireFutures(int[] positions) {
        Feedback.Run run = feedback.over(history, positions[positions.length - 1] + 1);
        for (int position : positions) {
            for (int j = 0; j < numbers.length; j++) {
                if (Double.isNaN(run.regressor(numbers[j], position))) {
                    throw Problem.inData("`balance` runs each model to its point, but `"
                                    + candidates.columns().get(j).name() + "` has no value at "
                                    + history.times().label(position))
                            .hint("give its values in the data, or leave the term out")
                            .about("criterion")
                            .failure();
                }
            }
            run.set(position, history.values()[history.length() - 1]);
        }
    }

    /** 1 for a constant series, whose errors need no scale. */
    private static double variance(double[] values) {
        double variance = Statistics.centredSquares(values) / values.length;
        return variance > 0 ? variance : 1;
    }

    /** The positions that every model runs over. Terms that do not read the series are evaluated once for all. */
    private final class Steps {
        private final int[] positions;
        private final Feedback.Run run;

        /** By candidate, then step; empty for one that is fed back. */
        private final double[][] fixed;

        Steps(int[] positions) {
            if (models * positions.length * numbers.length / 2 > MOST_WORK) {
                throw Problem.inSpec("running " + Numbers.rounded(models, 2) + " models over "
                                + Wording.count(positions.length, "step") + " each would take too long")
                        .hint("offer fewer terms, or write `search: combinatorial(max_terms: 3)`")
                        .about("criterion")
                        .failure();
            }
            this.positions = positions;
            this.run = feedback.over(history, positions[positions.length - 1] + 1);
            this.fixed = Arrays.stream(numbers)
                    .mapToObj(number -> Statistics.tabulate(
                            feedback.feeds(number) ? 0 : positions.length, i -> run.regressor(number, positions[i])))
                    .toArray(double[][]::new);
        }

        double predict(int step, int[] columns, double[] coefficients) {
            double sum = coefficients[0];
            for (int p = 0; p < columns.length; p++) {
                int j = columns[p];
                sum += coefficients[p + 1]
                        * (fixed[j].length > 0 ? fixed[j][step] : run.regressor(numbers[j], positions[step]));
            }
            return sum;
        }
    }
}
