package org.auspex.runtime.systems.hidden;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.auspex.runtime.data.panel.Gather;
import org.auspex.runtime.data.panel.Pool;
import org.auspex.runtime.data.panel.Pooled;
import org.auspex.runtime.data.problem.Problem;
import org.auspex.runtime.data.problem.Wording;
import org.auspex.runtime.data.series.Formula;
import org.auspex.runtime.data.table.Key;
import org.auspex.runtime.inference.likelihood.Curvature;
import org.auspex.runtime.inference.likelihood.Polyhedron;
import org.auspex.runtime.inference.likelihood.Quadratic;
import org.auspex.runtime.inference.likelihood.Scoring;
import org.auspex.runtime.model.Model;
import org.auspex.runtime.numerics.AffineSpace;
import org.auspex.runtime.numerics.Matrices;
import org.auspex.runtime.numerics.Statistics;
import org.auspex.runtime.systems.equations.Constraint;
import org.auspex.runtime.systems.equations.Givens;

/**
 * Params that all the keys of a panel have in common. For any values of them, each key fits its other params and gives its
 * profile likelihood to second order; a gather adds those up, and scoring moves the values on. Every key takes the same steps,
 * so each is gathered once.
 *
 * @param panel the keys that take part
 */
public record SharedParams(List<String> params, Pool.Cohort panel) implements Sharing {

    /** Some values of the shared params. */
    record Point(List<String> params, double[] values) {}

    @Override
    public String summary() {
        return Wording.joined(params, "and") + ", by " + Wording.count(panel.size(), "key");
    }

    @Override
    public void check(HiddenModel model) {
        Sharing.requireParams(model, params, "shared");
        for (Constraint line : model.unknowns.constraints) {
            if (line.condition().find(Formula.Param.class).stream()
                            .map(param -> params.contains(param.name()))
                            .distinct()
                            .count()
                    > 1) {
                throw Problem.inSpec("this line ties a shared param to one of each key's own")
                        .hint("share both, or neither")
                        .at(line.place())
                        .failure();
            }
        }
    }

    static boolean isAbout(Constraint line, List<String> names) {
        return line.condition().find(Formula.Param.class).stream().anyMatch(param -> names.contains(param.name()));
    }

    private Quadratic total(double[] values) {
        return panel.result(new Keys(), new Point(params, values));
    }

    @Override
    public Search.Result fit(HiddenModel model) {
        Unknowns unknowns = model.unknowns;
        int[] places = params.stream().mapToInt(unknowns.names::indexOf).toArray();
        Givens givens = Givens.of(
                params,
                unknowns.constraints.stream()
                        .filter(line -> isAbout(line, params))
                        .toList());
        Quadratic guesses = total(new double[0]);
        double[] start = givens.region()
                .near(Arrays.stream(guesses.gradient())
                        .map(sum -> sum / guesses.value())
                        .toArray())
                .orElseThrow();
        BitSet positive = new BitSet();
        IntStream.range(0, places.length).forEach(k -> positive.set(k, unknowns.positive.get(places[k])));
        Scoring.Maximum best = new Scoring(
                        givens.region(),
                        positive,
                        Arrays.stream(start)
                                .map(value -> value == 0 ? 1 : 0.1 * Math.abs(value))
                                .toArray())
                .maximise(
                        new Scoring.Objective() {
                            @Override
                            public double value(double[] point) {
                                return total(point).value() + givens.logPrior(point);
                            }

                            @Override
                            public Quadratic around(double[] point, double value) {
                                return total(point).plus(1, givens.priorAround(point));
                            }
                        },
                        start,
                        1e-6,
                        100);
        if (!Double.isFinite(best.value())) {
            throw Problem.inData("some key cannot be fitted at the starting values of the shared params")
                    .hint("leave `shared:` out to see which, or give other values")
                    .about("shared")
                    .failure();
        }
        Search.Result own = fixed(model, params, best.point(), List.of());
        Quadratic others = total(best.point()).plus(-1, profile(own, params));
        double[][] spread = Arrays.stream(places)
                .mapToObj(place -> Statistics.tabulate(unknowns.names.size(), j -> j == place ? 1 : 0))
                .toArray(double[][]::new);
        Likelihood joint = new Likelihood(model, own.likelihood().predictor(), unknowns.givens)
                .borrowing(new Likelihood.Borrowed(own.best().point(), others.along(Matrices.transpose(spread))));
        return new Search.Result(
                joint,
                new Scoring.Maximum(
                        own.best().point(),
                        joint.value(own.best().point()),
                        0,
                        best.converged() && own.best().converged()),
                own.ties());
    }

    /** A key's fit for some values of the shared params, without their priors, which must count only once. */
    static Search.Result fixed(HiddenModel model, List<String> params, double[] values, List<Givens.Prior> more) {
        Unknowns unknowns = model.unknowns;
        Polyhedron region = unknowns.scoring.region();
        for (int k = 0; k < values.length; k++) {
            region = region.fixing(unknowns.names.indexOf(params.get(k)), values[k])
                    .orElse(region);
        }
        Givens own = Givens.of(
                unknowns.names,
                unknowns.constraints.stream()
                        .filter(line -> !isAbout(line, params))
                        .toList());
        return new Search(
                        model,
                        region,
                        new Givens(
                                own.params(),
                                own.region(),
                                Stream.concat(own.priors().stream(), more.stream())
                                        .toList()))
                .run();
    }

    /** The information that is left for the shared params once the key's own have moved with them: a Schur complement. */
    private static Quadratic profile(Search.Result own, List<String> params) {
        if (!Double.isFinite(own.best().value())) {
            return new Quadratic(
                    Double.NEGATIVE_INFINITY, new double[params.size()], new double[params.size()][params.size()]);
        }
        Unknowns unknowns = own.likelihood().model().unknowns;
        int[] places = params.stream().mapToInt(unknowns.names::indexOf).toArray();
        Quadratic local = own.likelihood().around(own.best().point(), own.best().value());
        AffineSpace rest = unknowns.givens.allowed().copy();
        unknowns.scoring
                .region()
                .binding(own.best().point())
                .forEach(limit -> rest.restrict(limit.factors(), limit.limit()));
        double[][] others = Arrays.stream(rest.directions())
                .filter(direction -> Arrays.stream(places).allMatch(place -> direction[place] == 0))
                .toArray(double[][]::new);
        double[][] covariance = Curvature.of(local, others).covariance();
        return local.along(Arrays.stream(places)
                .mapToObj(place -> {
                    double[] direction = Arrays.stream(Matrices.times(covariance, local.information()[place]))
                            .map(move -> -move)
                            .toArray();
                    direction[place] = 1;
                    return direction;
                })
                .toArray(double[][]::new));
    }

    /** The gather's side. Asked about no values, each key gives a count of 1 and its starting values, whose mean is the start. */
    public record Keys() implements Pooled<Point, Quadratic, Quadratic> {
        @Override
        public Kinds<Point, Quadratic, Quadratic> kinds() {
            return new Kinds<>(Point.class, Quadratic.class, Quadratic.class);
        }

        @Override
        public Quadratic partOf(Gather.Member member, Point point) {
            HiddenModel model = ((HiddenRecipe) ((Model) member.value("model")).recipe()).model;
            double[] guess = point.params.stream()
                    .mapToDouble(name -> model.unknowns.guess[model.unknowns.names.indexOf(name)])
                    .toArray();
            return point.values.length == 0
                    ? new Quadratic(1, guess, new double[guess.length][guess.length])
                    : profile(fixed(model, point.params, point.values, List.of()), point.params);
        }

        @Override
        public Quadratic merged(Map<Key, Quadratic> parts, Point point) {
            return parts.values().stream()
                    .reduce(Quadratic.zero(point.params.size()), (sum, part) -> sum.plus(1, part));
        }
    }
}
