package org.auspex.runtime.systems.hidden;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.auspex.runtime.data.problem.Problem;
import org.auspex.runtime.data.series.Formula;
import org.auspex.runtime.data.series.Interpreter;
import org.auspex.runtime.distribution.Family;
import org.auspex.runtime.inference.likelihood.Polyhedron;
import org.auspex.runtime.inference.likelihood.Scoring;
import org.auspex.runtime.numerics.Statistics;
import org.auspex.runtime.numerics.grid.Condition;
import org.auspex.runtime.systems.equations.Constraint;
import org.auspex.runtime.systems.equations.Givens;
import org.auspex.runtime.systems.equations.Unknown;

/** The coordinates of a point of a {@link HiddenModel}: their names, what is given of them, and where a search starts. */
final class Unknowns {
    /** Beyond this size, a negative binomial is Poisson's to all that data can show. */
    private static final double LARGEST_SIZE = 1e6;

    /** An sd stays above this share of its first guess, so that an exact fit has a maximum. */
    static final double LEAST_SD = 1e-8;

    final List<String> names;

    /** How many of them the block declares. */
    final int written;

    final List<Constraint> constraints;
    final Givens givens;
    final BitSet positive = new BitSet();

    /** Those of the positive that are a negative binomial's size or Student's degrees of freedom. */
    final BitSet sizes = new BitSet();

    final double[] guess;

    /** Within what is given, and the spreads' own limits. */
    final Scoring scoring;

    Unknowns(HiddenModel model) {
        List<Unknown> params = model.text.params;
        List<String> started =
                model.starts.estimated.stream().map(model::nameOf).toList();
        names = Stream.concat(
                        params.stream().map(Unknown::name), started.stream().map(name -> HiddenText.START + name))
                .toList();
        written = (int) params.stream()
                .filter(param -> !param.name().startsWith(HiddenText.SD))
                .count();
        constraints = model.text.written.constraints().stream()
                .filter(line ->
                        model.starts.priors.keySet().stream().noneMatch(v -> Starts.isPriorOf(line, model.nameOf(v))))
                .map(line -> new Constraint(
                        line.condition()
                                .mapLeaves(leaf -> leaf instanceof Formula.Param state && started.contains(state.name())
                                        ? new Formula.Param(HiddenText.START + state.name())
                                        : leaf),
                        line.place()))
                .toList();
        givens = Givens.of(names, constraints);
        double[] first = new double[names.size()];
        Polyhedron region = givens.region();
        for (int j = 0; j < params.size(); j++) {
            String name = names.get(j);
            boolean isSize = model.observations.stream()
                    .anyMatch(one -> (one.family() == Family.NEGATIVE_BINOMIAL ? one.second() : one.third())
                            .equals(new Formula.Param(name)));
            boolean isSd = model.text.dispersions.contains(name) && !isSize;
            // At 1, the usual start, a lag's coefficient would have no stationary law.
            double usual = model.filter.isPresent() ? 0.5 : 1;
            first[j] = params.get(j).value().orElse(givens.guess(j, isSd ? spreadOfData(model, name, first) : usual));
            if ((isSd || isSize) && givens.isFree(j)) {
                if (!(first[j] > 0)) {
                    throw Problem.inSpec("`" + name + "` is a spread, so it must start above 0")
                            .failure();
                }
                positive.set(j);
                sizes.set(j, isSize);
                region = region.with(limit(j, -1, LEAST_SD * first[j]));
                region = isSize ? region.with(limit(j, 1, Math.max(LARGEST_SIZE, first[j]))) : region;
            }
        }
        for (int k = 0; k < started.size(); k++) {
            first[params.size() + k] = givens.guess(params.size() + k, 1);
        }
        for (int k = 0; k < started.size(); k++) {
            guessStart(model, k, first);
        }
        guess = region.near(first)
                .orElseThrow(() -> Problem.inSpec("what is `given` leaves a spread no positive value")
                        .failure());
        scoring = new Scoring(
                region,
                positive,
                Statistics.tabulate(
                        guess.length, j -> guess[j] == 0 ? sizeOfZero(model, j) : 0.1 * Math.abs(guess[j])));
    }

    private double sizeOfZero(HiddenModel model, int coordinate) {
        return coordinate < model.text.params.size() ? 1 : 0.1 * sizeOfData(model);
    }

    private Condition limit(int coordinate, int side, double end) {
        return new Condition(
                Statistics.tabulate(names.size(), j -> j == coordinate ? side : 0),
                Condition.Relation.AT_MOST,
                side * end);
    }

    private static double sizeOfData(HiddenModel model) {
        return Math.max(
                Double.MIN_NORMAL,
                model.observations.stream()
                        .mapToDouble(one -> Statistics.magnitude(one.values().present()))
                        .max()
                        .orElseThrow());
    }

    /** The sd of the changes of a series; for the noise of a state that a series shows, on the state's scale. */
    private double spreadOfData(HiddenModel model, String param, double[] guesses) {
        Formula spread = new Formula.Param(param);
        Optional<Starts.Seen> seen = model.text.shocks.stream()
                .filter(shock -> shock.sd().equals(spread))
                .findFirst()
                .flatMap(shock -> IntStream.range(0, model.stateCount())
                        .filter(v -> model.nameOf(v).equals(shock.state()))
                        .boxed()
                        .findFirst())
                .flatMap(model.starts::seen);
        Observation own = seen.map(one -> model.observations.get(one.reading().observation()))
                .or(() -> model.observations.stream()
                        .filter(one -> one.second().equals(spread))
                        .findFirst())
                .orElse(model.observations.get(0));
        double[] values = Arrays.stream(own.values().present())
                .map(value -> seen.isPresent()
                        ? stateAt(seen.get(), own, value, guesses)
                        : own.family().scaled(value))
                .toArray();
        double sd = Statistics.sd(Statistics.tabulate(values.length - 1, i -> values[i + 1] - values[i]));
        return sd > 0 && Double.isFinite(sd) ? sd : 1;
    }

    private double stateAt(Starts.Seen seen, Observation observation, double value, double[] point) {
        double mean = observation.centre(value);
        return Interpreter.valueOf(seen.state(), name -> name.isEmpty() ? mean : point[names.indexOf(name)]);
    }

    /** From its prior; or from the first value that shows it; or as large as the data. */
    private void guessStart(HiddenModel model, int number, double[] point) {
        int j = model.text.params.size() + number;
        double shown = model.starts
                .seen(model.starts.estimated.get(number))
                .map(seen -> stateAt(
                        seen,
                        model.observations.get(seen.reading().observation()),
                        seen.reading().value(),
                        point))
                .filter(Double::isFinite)
                .orElse(sizeOfData(model));
        boolean hasPrior = givens.priors().stream().anyMatch(prior -> prior.param() == j);
        point[j] = !hasPrior
                        && givens.region().end(j, -1) < shown
                        && shown < givens.region().end(j, 1)
                ? shown
                : point[j];
    }

    double valueOf(Formula formula, double[] point) {
        return formula instanceof Formula.Constant known
                ? known.value()
                : Interpreter.valueOf(formula, name -> point[names.indexOf(name)]);
    }

    /** Those that are not fixed. */
    int[] free() {
        return IntStream.range(0, names.size()).filter(givens::isFree).toArray();
    }
}
