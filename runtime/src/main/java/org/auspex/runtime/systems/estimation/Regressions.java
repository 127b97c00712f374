package org.auspex.runtime.systems.estimation;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.auspex.runtime.data.problem.Failure;
import org.auspex.runtime.data.series.Calculus;
import org.auspex.runtime.data.series.Formula;
import org.auspex.runtime.inference.LinearEstimator;
import org.auspex.runtime.inference.MomentEstimator;
import org.auspex.runtime.model.estimate.Estimates;
import org.auspex.runtime.model.estimate.LinearEquation;
import org.auspex.runtime.model.estimate.Sandwich;
import org.auspex.runtime.numerics.AffineSpace;
import org.auspex.runtime.numerics.Matrices;
import org.auspex.runtime.systems.equations.Estimation;
import org.auspex.runtime.systems.equations.Givens;
import org.auspex.runtime.systems.equations.LinearForm;
import org.auspex.runtime.systems.equations.Role;

/** A system's estimated equations as regressions on the data. */
public final class Regressions {
    private final Specification recipe;
    private final Estimation estimation;
    private final List<Role> roles;
    private final AffineSpace allowed;
    private final boolean linear;
    private final Optional<double[][]> instruments;

    /** For each equation, the rows that it is fitted on. */
    private final List<int[]> rows;

    public Regressions(Specification recipe) {
        this(recipe, true);
    }

    /** Unless {@code filtered}, any autoregression of the errors is left out, and its coefficients are 0. */
    private Regressions(Specification recipe, boolean filtered) {
        this.recipe = recipe;
        this.allowed = recipe.allowed().copy();
        if (!filtered) {
            recipe.persistence().params().stream()
                    .forEach(name -> allowed.restrict(
                            Matrices.identity(recipe.params().size())[
                                    recipe.params().indexOf(name)],
                            0));
        }
        this.estimation = recipe.estimation();
        this.roles = recipe.estimated().stream()
                .map(role -> filtered ? recipe.persistence().filtered(role) : role)
                .toList();
        this.linear = roles.stream()
                .allMatch(role -> LinearForm.of(role.equation().right()).isPresent());
        this.instruments =
                estimation.usesInstruments() ? Optional.of(new Instruments(recipe).columns()) : Optional.empty();
        List<List<double[]>> needs = roles.stream().map(this::dataOf).toList();
        List<double[]> shared = Stream.concat(
                        needs.stream().flatMap(List::stream),
                        instruments.stream().flatMap(Arrays::stream))
                .toList();
        this.rows = needs.stream()
                .map(own -> completeRows(estimation.isWeighted() || instruments.isPresent() ? shared : own))
                .toList();
    }

    /** The left side, and the parts of the right one that hold no param. */
    private List<double[]> dataOf(Role role) {
        return Stream.concat(
                        Stream.of(role.equation().left()),
                        withoutParams(role.equation().right()))
                .map(recipe::evaluate)
                .toList();
    }

    private static Stream<Formula> withoutParams(Formula formula) {
        return formula.has(Formula.Param.class)
                ? formula.parts().stream().flatMap(Regressions::withoutParams)
                : Stream.of(formula);
    }

    private int[] completeRows(List<double[]> columns) {
        return IntStream.range(0, recipe.times().length())
                .filter(row -> columns.stream().allMatch(column -> Double.isFinite(column[row])))
                .toArray();
    }

    public LinearEstimator.Result estimate() {
        double[] guess = recipe.errors().order() == 0
                ? recipe.startingValues()
                : new Regressions(recipe, false).estimateAsWritten();
        return restricted(this::tangentAt, guess);
    }

    private double[] estimateAsWritten() {
        return estimate(this::tangentAt, recipe.startingValues()).estimates().values();
    }

    /** For each equation, whether its instruments are strong, valid and needed. */
    public List<InstrumentTests> instrumentTests(Estimates estimates) {
        return instruments.stream()
                .flatMap(all -> estimates.equations().stream()
                        .map(fit -> InstrumentTests.of(fit.equation(), onRows(all), estimates.names())))
                .toList();
    }

    private double[][] onRows(double[][] columns) {
        return Arrays.stream(columns)
                .map(column -> Matrices.select(column, rows.get(0)))
                .toArray(double[][]::new);
    }

    private LinearEstimator.Result restricted(Function<double[], List<LinearEquation>> equations, double[] guess) {
        Givens givens = recipe.givens();
        if (givens.arePlain() || givens.allowed().directions().length == 0) {
            return estimate(equations, guess);
        }
        Optional<double[]> unrestricted =
                Failure.attempt(() -> estimate(equations, guess).estimates().values());
        Function<double[], Estimates> linearised = point -> {
            List<LinearEquation> tangent = equations.apply(point);
            return estimate(unused -> tangent, point).estimates();
        };
        double[] start = unrestricted
                .filter(point -> givens.region().contains(point) && Double.isFinite(givens.logPrior(point)))
                .orElse(guess);
        return new LinearEstimator.Result(Restricted.estimate(givens, start, linearised, equations), List.of());
    }

    /** The params that other left sides would have given. */
    public double[] refit(double[][] responses, double[] start) {
        return restricted(
                        values -> {
                            List<LinearEquation> tangent = tangentAt(values);
                            return IntStream.range(0, responses.length)
                                    .mapToObj(i -> tangent.get(i).withResponse(responses[i]))
                                    .toList();
                        },
                        start)
                .estimates()
                .values();
    }

    private LinearEstimator.Result estimate(Function<double[], List<LinearEquation>> equations, double[] guess) {
        Optional<Sandwich> sandwich =
                allowed.directions().length > 0 ? recipe.errors().sandwich() : Optional.empty();
        if (linear && instruments.isEmpty() && !estimation.isWeighted()) {
            LinearEstimator.Result plain =
                    LinearEstimator.estimate(recipe.params(), equations.apply(allowed.origin()), allowed);
            return sandwich.map(own -> new LinearEstimator.Result(
                            plain.estimates()
                                    .having(() ->
                                            own.covariance(plain.estimates().equations(), allowed.directions())),
                            plain.dropped()))
                    .orElse(plain);
        }
        double[] start = allowed.at(allowed.coordinates(guess));
        if (allowed.directions().length == 0) {
            return new LinearEstimator.Result(given(start), List.of());
        }
        MomentEstimator estimator = new MomentEstimator(
                new MomentEstimator.Model(recipe.params(), equations, linear, allowed), instruments.map(this::onRows));
        Estimates classical = estimator.estimate(start, estimation.isWeighted());
        return new LinearEstimator.Result(
                sandwich.map(own -> classical.having(() -> estimator.covariance(classical, own)))
                        .orElse(classical),
                List.of());
    }

    /** The equations' statistics at params that are all given. */
    private Estimates given(double[] values) {
        return Estimates.ofEquations(
                recipe.params(),
                values,
                new double[values.length][values.length],
                tangentAt(values),
                recipe.allowed().directions());
    }

    private List<LinearEquation> tangentAt(double[] values) {
        return IntStream.range(0, roles.size())
                .mapToObj(i -> tangent(roles.get(i), rows.get(i), linear ? new double[values.length] : values))
                .toList();
    }

    /** f(b) is near f(b0) - J b0 + J b; for a linear f that is exact, and cleanest at b0 = 0. */
    private LinearEquation tangent(Role role, int[] own, double[] values) {
        Formula right = role.equation().right();
        Function<Formula, double[]> onRows =
                formula -> Matrices.select(recipe.evaluate(recipe.withValues(formula, values)), own);
        int[] coefficients = right.find(Formula.Param.class).stream()
                .mapToInt(param -> recipe.params().indexOf(param.name()))
                .sorted()
                .toArray();
        double[][] columns = Arrays.stream(coefficients)
                .mapToObj(j -> onRows.apply(Calculus.derivative(
                        right, new Formula.Param(recipe.params().get(j)))))
                .toArray(double[][]::new);
        double[] offset = onRows.apply(right);
        for (int k = 0; k < columns.length; k++) {
            for (int i = 0; i < own.length; i++) {
                // The derivative of x^b at x = 0 comes out as 0 * log 0, whose limit is 0.
                columns[k][i] = Double.isNaN(columns[k][i]) && Double.isFinite(offset[i]) ? 0 : columns[k][i];
                offset[i] -= values[coefficients[k]] * columns[k][i];
            }
        }
        return new LinearEquation(
                role.variable().name(),
                recipe.times(),
                own,
                onRows.apply(role.equation().left()),
                offset,
                coefficients,
                columns);
    }
}
