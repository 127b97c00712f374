package org.auspex.runtime.systems.hidden;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.auspex.runtime.data.Memo;
import org.auspex.runtime.data.Numbers;
import org.auspex.runtime.data.problem.Failure;
import org.auspex.runtime.data.problem.Problem;
import org.auspex.runtime.data.problem.Wording;
import org.auspex.runtime.data.value.Note;
import org.auspex.runtime.distribution.Family;
import org.auspex.runtime.inference.likelihood.Curvature;
import org.auspex.runtime.inference.likelihood.Quadratic;
import org.auspex.runtime.model.estimate.Estimates;
import org.auspex.runtime.numerics.Gaussian;
import org.auspex.runtime.numerics.Matrices;
import org.auspex.runtime.numerics.Statistics;
import org.auspex.runtime.numerics.Tails;
import org.auspex.runtime.systems.solve.Solver;

/** What the data say of the point of a {@link HiddenModel}: its estimate, how sure that is, and what cannot be told. */
final class Inference {
    private static final int DRAWS_OF_SOLUTIONS = 1000;
    private static final int DRAWS_OF_FILTERS = 200;

    /** Coordinates whose variance the others inflate by this much, to a standard error of half their size, are all but confounded. */
    private static final double CONFOUNDED = 100;

    final HiddenModel model;
    final Likelihood likelihood;
    final double[] point;
    final double[][] table;
    final Estimates estimates;
    private final Search.Result found;
    private final Curvature curvature;
    private final Memo<double[][]> limits;
    private final Memo<List<double[]>> draws;

    /** Where the sd of normal errors is estimated, the degrees of freedom that are left for it; otherwise infinite. */
    private final double df;

    Inference(Search.Result found) {
        this.found = found;
        limits = new Memo<>(this::findLimits);
        likelihood = found.likelihood();
        model = likelihood.model();
        point = found.best().point();
        if (!Double.isFinite(found.best().value())) {
            throw impossible();
        }
        table = likelihood.predictor().table(point);
        requirePossibleCounts();
        Unknowns unknowns = model.unknowns;
        double[][] directions = unknowns.givens.allowed().directions();
        Quadratic local = likelihood.around(point, found.best().value());
        if (!local.isFinite()) {
            throw impossible();
        }
        curvature = Curvature.of(local, directions);
        int n = likelihood.readings().size();
        boolean student = model.filter.isEmpty()
                && likelihood.borrowed().isEmpty()
                && !unknowns.positive.isEmpty()
                && model.observations.stream().noneMatch(one -> one.family().counts());
        df = student ? Math.max(1, n - directions.length + unknowns.positive.cardinality()) : Double.POSITIVE_INFINITY;
        double[][] covariance = Matrices.scaled(curvature.covariance(), student ? n / df : 1);
        estimates = Estimates.withCovariance(unknowns.names, point, covariance);
        draws = new Memo<>(() -> Posterior.draws(
                likelihood.roughly(),
                unknowns.scoring,
                point,
                covariance,
                model.filter.isEmpty() ? DRAWS_OF_SOLUTIONS : DRAWS_OF_FILTERS));
    }

    /** The same estimates, with the states carried through longer data. */
    Inference(Inference earlier, HiddenModel longer) {
        found = earlier.found;
        model = longer;
        point = earlier.point;
        Solver solver = longer.exact.solver();
        Predictor predictor = earlier.likelihood.predictor() instanceof ExactFilter filter
                ? new ExactFilter(longer, solver, filter.stationary, point)
                : longer.filter
                        .<Predictor>map(choice -> new EnsembleFilter(longer, longer.roughSolver(), choice))
                        .orElseGet(() -> new Solution(longer, solver));
        likelihood = new Likelihood(longer, predictor, longer.unknowns.givens);
        table = predictor.table(point);
        curvature = earlier.curvature;
        df = earlier.df;
        estimates = earlier.estimates;
        draws = earlier.draws;
        limits = earlier.limits;
    }

    private static Failure impossible() {
        return Problem.inData("the system blows up, or cannot give these data, from every start that was tried")
                .hint(
                        "give starting values, like `param a = 0.5`, and check that no mean, probability or sd can leave its range. A state that starts at 0 and is seen in logarithms needs a `start:` before the first sample")
                .failure();
    }

    private void requirePossibleCounts() {
        for (HiddenModel.Reading reading : likelihood.readings()) {
            Observation observation = model.observations.get(reading.observation());
            if (observation.family().counts()
                    && reading.value() > 0
                    && expected(reading.observation(), reading.step()) <= Family.LEAST) {
                throw Problem.inData("`" + observation.values().label() + "` is " + Numbers.brief(reading.value())
                                + " at " + model.times().label(reading.step())
                                + ", where even the best fit expects none at all")
                        .hint(
                                "give an earlier `start:` or another starting value, or add a small background to the mean")
                        .at(observation.written().place())
                        .failure();
            }
        }
    }

    /** The centre of an observation's left side. */
    double expected(int observation, int step) {
        Family family = likelihood.predictor().familyOf(observation);
        return family.unscaled(
                family.mean(table[model.firstOf(observation)][step], table[model.firstOf(observation) + 1][step]));
    }

    /** A reading's distance from its mean, in its sd. */
    double standardised(HiddenModel.Reading reading) {
        Family family = likelihood.predictor().familyOf(reading.observation());
        double a = table[model.firstOf(reading.observation())][reading.step()];
        double b = table[model.firstOf(reading.observation()) + 1][reading.step()];
        return (family.scaled(reading.value()) - family.mean(a, b))
                / Math.sqrt(Math.max(Double.MIN_NORMAL, family.variance(a, b)));
    }

    /** NaN for what the data do not determine. */
    double[] standardErrors() {
        double[] errors = estimates.standardErrors();
        curvature.unidentified().stream().forEach(j -> errors[j] = Double.NaN);
        return errors;
    }

    /** The coordinates that other values would fit just as well. */
    List<String> unidentified() {
        return curvature.unidentified().stream()
                .mapToObj(model.unknowns.names::get)
                .toList();
    }

    /** A profile of the ensemble filter would take hundreds of its runs, and would show its sampling error. */
    boolean isProfiled() {
        return !(likelihood.predictor() instanceof EnsembleFilter);
    }

    /** The 95% limits of the written params: the lower, then the upper. */
    double[][] limits() {
        return limits.get();
    }

    private double[][] findLimits() {
        Unknowns unknowns = model.unknowns;
        int n = likelihood.readings().size();
        // With an estimated sd, the ratio of the sums of squares has an F distribution (Bates and Watts, 1988).
        double threshold = Double.isInfinite(df)
                ? Gaussian.quantile(0.975)
                : Math.sqrt(n * Math.log1p(Math.pow(Tails.studentQuantile(0.975, df), 2) / df));
        Profile profile =
                new Profile(likelihood.roughly(), unknowns.scoring, found.best(), curvature.covariance(), threshold);
        double[] errors = standardErrors();
        return IntStream.of(-1, 1)
                .mapToObj(side -> Statistics.tabulate(unknowns.written, j -> {
                    if (!unknowns.givens.isFree(j)) {
                        return point[j];
                    } else if (isProfiled() && !curvature.unidentified().get(j)) {
                        return profile.limit(j, side);
                    }
                    double move = side * threshold * errors[j];
                    double plain = unknowns.positive.get(j) ? point[j] * Math.exp(move / point[j]) : point[j] + move;
                    return side
                            * Math.min(
                                    side * plain,
                                    side * unknowns.givens.region().end(j, side));
                }))
                .toArray(double[][]::new);
    }

    /** Points in proportion to their likelihood. */
    List<double[]> draws() {
        return draws.get();
    }

    List<Note> notes() {
        Unknowns unknowns = model.unknowns;
        double[] errors = estimates.standardErrors();
        List<Note> notes = new ArrayList<>(unknowns.givens.notesAt(point));
        List<String> unidentified = unidentified();
        if (!unidentified.isEmpty()) {
            notes.add(
                    Note.warn(
                            (unidentified.size() == 1
                                            ? "The data say nothing of " + unidentified.get(0)
                                            : "The data cannot tell " + Wording.joined(unidentified, "and") + " apart")
                                    + ": other values fit just as well, and the bands of states and forecasts do not show that. Fix a value with `given`, or give it a prior."));
        }
        List<String> vague = Arrays.stream(unknowns.free())
                .filter(j -> !curvature.unidentified().get(j)
                        && curvature.inflation()[j] > CONFOUNDED
                        && errors[j] > Math.abs(point[j]) / 2)
                .mapToObj(unknowns.names::get)
                .toList();
        if (vague.size() > 1) {
            notes.add(
                    Note.warn(
                            "The data can hardly tell " + Wording.joined(vague, "and")
                                    + " apart, so the forecast may be less sure than its bands say. Read the intervals, or add a prior with `given`."));
        }
        List<String> open = IntStream.range(0, unknowns.written)
                .filter(j -> !unknowns.positive.get(j)
                        && !curvature.unidentified().get(j)
                        && errors[j] > Math.abs(point[j]) / 3
                        && Double.isNaN(limits()[0][j] + limits()[1][j]))
                .mapToObj(unknowns.names::get)
                .toList();
        if (!open.isEmpty()) {
            notes.add(Note.warn("The data set no limit on one side of " + Wording.joined(open, "and")
                    + ", so the forecast may be less sure than its bands say. Add a limit or a prior with `given`."));
        }
        if (!found.best().converged()) {
            notes.add(
                    Note.warn(
                            "The search did not settle, as happens when a param can grow without end. Give it limits with `given`."));
        } else if (found.ties().size() < 2) {
            notes.add(
                    Note.warn(
                            "Only one of the searches found this fit, so there may be a better one. Try other starting values, like `param a = 0.5`."));
        }
        found.ties().stream()
                .map(other -> IntStream.range(0, unknowns.written)
                        .filter(j -> unidentified.isEmpty()
                                && vague.size() < 2
                                && open.isEmpty()
                                && !unknowns.positive.get(j)
                                && errors[j] > 0
                                && Math.abs(other[j] - point[j]) > 4 * errors[j] + 0.01 * Math.abs(point[j]))
                        .mapToObj(j -> unknowns.names.get(j) + " = " + Numbers.brief(other[j]))
                        .toList())
                .filter(apart -> !apart.isEmpty())
                .findFirst()
                .ifPresent(apart -> notes.add(Note.warn("Another fit is as good, with " + Wording.joined(apart, "and")
                        + ". A limit with `given` chooses between them.")));
        return notes;
    }
}
