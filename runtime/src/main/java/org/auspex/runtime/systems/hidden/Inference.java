package org.auspex.runtime.systems.hidden;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.DoubleUnaryOperator;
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
import org.auspex.runtime.inference.posterior.Chains;
import org.auspex.runtime.inference.posterior.Posterior;
import org.auspex.runtime.model.estimate.Estimates;
import org.auspex.runtime.numerics.Gaussian;
import org.auspex.runtime.numerics.Matrices;
import org.auspex.runtime.numerics.Statistics;
import org.auspex.runtime.numerics.Tails;

/** What the data say of the point of a {@link HiddenModel}: its estimate, how sure that is, and what cannot be told. */
final class Inference {
    private static final int DRAWS_OF_SOLUTIONS = 4000;
    private static final int DRAWS_OF_FILTERS = 800;
    /** With this many readings for each coordinate, the likelihood of a linear system is near to normal. */
    private static final int AMPLE = 20;

    private static final int FEW_STATES = 12;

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
    private final Memo<Chains> chains;
    private final Memo<List<double[]>> draws;

    /** Present under a particle filter. */
    final Optional<ParticleFilter.Estimate> noisy;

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
        noisy = estimate();
        requirePossibleCounts();
        Unknowns unknowns = model.unknowns;
        double[][] directions = unknowns.givens.allowed().directions();
        Quadratic local = found.local()
                .orElseGet(() -> likelihood.around(point, found.best().value()));
        if (!local.isFinite()) {
            throw impossible();
        }
        curvature = Curvature.of(local, directions);
        int n = likelihood.readings().size();
        boolean student = model.filter.isEmpty()
                && likelihood.borrowed().isEmpty()
                && !unknowns.positive.isEmpty()
                && model.observations.stream()
                        .noneMatch(one -> one.family().counts() || one.family() == Family.STUDENT);
        df = student ? Math.max(1, n - directions.length + unknowns.positive.cardinality()) : Double.POSITIVE_INFINITY;
        double[][] covariance = Matrices.scaled(curvature.covariance(), student ? n / df : 1);
        estimates = Estimates.withCovariance(unknowns.names, point, covariance);
        chains = new Memo<>(() -> FreeCoordinates.draw(
                likelihood.roughly(),
                point,
                covariance,
                model.options.draws().orElse(model.filter.isEmpty() ? DRAWS_OF_SOLUTIONS : DRAWS_OF_FILTERS)));
        draws = new Memo<>(() -> chains.get().points());
    }

    private Optional<ParticleFilter.Estimate> estimate() {
        if (!(likelihood.predictor() instanceof ParticleFilter filter)) {
            return Optional.empty();
        }
        ParticleFilter.Estimate estimate = filter.with(
                        Math.max(filter.count, Math.min(5 * filter.count, ParticleFilter.MOST_CHOSEN)))
                .estimate(point);
        if (estimate.fewest() == 0) {
            throw Problem.inData("no particle could give the observation at "
                            + model.times().label(estimate.step()) + ", even at the best fit")
                    .hint(
                            "check that value and the starting values; let the observations scatter more, as `negative_binomial` with a small background does; or give `filter: particle(particles: 50000)`")
                    .failure();
        }
        return Optional.of(estimate);
    }

    /** The same estimates, with the states carried through longer data. */
    Inference(Inference earlier, HiddenModel longer) {
        found = earlier.found;
        model = longer;
        point = earlier.point;
        Predictor predictor = carried(earlier.likelihood.predictor());
        likelihood = new Likelihood(longer, predictor, longer.unknowns.givens);
        table = predictor.table(point);
        noisy = estimate();
        chains = earlier.chains;
        curvature = earlier.curvature;
        df = earlier.df;
        estimates = earlier.estimates;
        draws = earlier.draws;
        limits = earlier.limits;
    }

    private Predictor carried(Predictor earlier) {
        if (earlier instanceof ExactFilter filter) {
            return new ExactFilter(model, model.exact.solver(), filter.stationary, point);
        } else if (earlier instanceof ParticleFilter filter) {
            return new ParticleFilter(model, model.roughSolver(), filter.count);
        }
        return model.filter
                .<Predictor>map(choice -> new EnsembleFilter(model, model.roughSolver(), choice))
                .orElseGet(() -> new Solution(model, model.exact.solver()));
    }

    double logLikelihood() {
        return noisy.map(ParticleFilter.Estimate::value).orElseGet(() -> likelihood.of(table));
    }

    boolean hasPriors() {
        return !model.unknowns.givens.priors().isEmpty();
    }

    /** Whether a forecast's params come from the posterior. Without priors, Kalman's filters keep to normal draws where those are near enough, or their runs too costly. */
    boolean isSampled() {
        double[] errors = standardErrors();
        // A spread near zero has a standard error that means nothing.
        boolean few = likelihood.readings().size() < AMPLE * model.unknowns.free().length
                || model.unknowns.positive.stream().anyMatch(j -> !(errors[j] < point[j] / 2));
        return hasPriors()
                || !(likelihood.predictor() instanceof KalmanFilter)
                || (few && likelihood.predictor() instanceof ExactFilter)
                || (model.stateCount() <= FEW_STATES
                        && model.unknowns.positive.stream().anyMatch(j -> errors[j] > 2 * point[j]));
    }

    /** The params under the names that a spec can write. */
    Posterior posterior() {
        List<String> names = model.unknowns.names.stream()
                .map(name -> name.replace(HiddenText.SD, "sigma_").replace(HiddenText.START, "initial_"))
                .toList();
        Map<String, DoubleUnaryOperator> priors = new HashMap<>();
        model.unknowns
                .givens
                .priors()
                .forEach(prior -> priors.put(
                        names.get(prior.param()),
                        value -> prior.family().supports(value)
                                ? Math.exp(prior.family().logDensity(value, prior.centre(), prior.sd()))
                                : 0));
        return new Posterior(
                names,
                chains.get(),
                priors,
                unidentified().isEmpty()
                        ? List.of()
                        : List.of(Note.warn(
                                "The data cannot tell all the params apart, so some are held at their estimates, and the draws of "
                                        + Wording.joined(unidentified(), "and") + " mean little.",
                                "Give them priors with `given`.")));
    }

    /** What is to be said wherever the draws are used. */
    List<Note> doubts() {
        return Posterior.doubt(model.unknowns.names, chains.get()).stream().toList();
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

    /** A profile of the ensemble or the particle filter would take hundreds of its runs, and would show its sampling error. */
    boolean isProfiled() {
        return model.filter.map(FilterChoice::isExact).orElse(true);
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
        Memo<Profile> profile = new Memo<>(() ->
                new Profile(likelihood.roughly(), unknowns.scoring, found.best(), curvature.covariance(), threshold));
        double[] errors = standardErrors();
        return IntStream.of(-1, 1)
                .mapToObj(side -> Statistics.tabulate(unknowns.written, j -> {
                    if (!unknowns.givens.isFree(j)) {
                        return point[j];
                    } else if (isProfiled() && !curvature.unidentified().get(j)) {
                        return profile.get().limit(j, side);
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
        noisy.filter(estimate -> estimate.sd() > 1 || estimate.fewest() < 10)
                .ifPresent(
                        estimate -> notes.add(
                                Note.warn(
                                        "The particle filter degenerates: at "
                                                + model.times().label(estimate.step()) + " only "
                                                + Math.round(estimate.fewest())
                                                + " particles count, and a run's log-likelihood has an sd of "
                                                + Numbers.rounded(estimate.sd(), 2) + ".",
                                        "The estimates and the states are rough. Look for a wild value there, let the observations scatter more, or raise `particles:`.")));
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
