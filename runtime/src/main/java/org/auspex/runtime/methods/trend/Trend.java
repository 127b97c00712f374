package org.auspex.runtime.methods.trend;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.auspex.runtime.data.series.Series;
import org.auspex.runtime.data.value.Note;
import org.auspex.runtime.data.value.Scalar;
import org.auspex.runtime.data.value.Table;
import org.auspex.runtime.methods.ets.Form;
import org.auspex.runtime.methods.regression.Column;
import org.auspex.runtime.methods.regression.RegressionFit;
import org.auspex.runtime.methods.univariate.Charts;
import org.auspex.runtime.methods.univariate.Fit;
import org.auspex.runtime.methods.univariate.Method;
import org.auspex.runtime.model.History;
import org.auspex.runtime.numerics.Statistics;
import org.auspex.runtime.numerics.optimise.NonlinearLeastSquares.Solution;

/** A trend curve fitted to the values themselves, not to their logarithms. An open shape is chosen by adjusted R². */
public record Trend(Optional<Shape> shape, Form.Component season) implements Method {
    private record Attempt(Shape shape, RegressionFit fit, boolean converged) {}

    @Override
    public String title() {
        return "trend";
    }

    @Override
    public Uneven uneven() {
        return Uneven.WITH_GAPS;
    }

    @Override
    public Fit fit(History history) {
        int period = season == Form.Component.NONE ? 1 : history.requireCycles("a trend with seasonal indices");
        if (season == Form.Component.MULTIPLICATIVE) {
            history.requirePositive("a multiplicative season");
        }
        Shape simplest = shape.orElse(Shape.LINEAR);
        history.require(simplest.names().size() + period - 1, "a " + simplest.word() + " trend");
        List<Shape> shapes = shape.map(Stream::of)
                .orElse(Arrays.stream(Shape.values()))
                .filter(one -> one == simplest || one.names().size() + period < history.count())
                .toList();
        Map<Shape, Solution> solutions = solveAll(history, shapes, period);
        List<Attempt> attempts = shapes.stream()
                .map(one -> attempt(history, one, period, Optional.ofNullable(solutions.get(one))))
                .toList();
        // The residual variance ranks shapes as adjusted R² does, and is defined for a constant too.
        Attempt best = attempts.stream()
                .reduce((kept, next) -> next.converged
                                && next.fit.equation().sigma()
                                        < kept.fit.equation().sigma() * (1 - 1e-7)
                        ? next
                        : kept)
                .orElseThrow();
        RegressionFit fit = best.fit
                .with("shape", Scalar.of(best.shape.word()))
                .watched(best.shape != Shape.LINEAR)
                .updatedBy(new Trend(Optional.of(best.shape), season)::fit);
        if (!best.converged) {
            fit.noting(
                    List.of(
                            Note.warn(
                                    "The " + best.shape.word()
                                            + " curve does not suit these data: its parameters keep drifting, and mean little. Try another curve.")));
        }
        return attempts.size() > 1 ? fit.showing(() -> comparison(attempts)) : fit;
    }

    /** The parameters of those shapes that have no closed form. */
    private Map<Shape, Solution> solveAll(History history, List<Shape> shapes, int period) {
        List<Shape> searched =
                shapes.stream().filter(one -> !one.isLinear() || period > 1).toList();
        if (searched.isEmpty()) {
            return Map.of();
        }
        List<Solution> found = List.of(history.search(
                this,
                Solution[].class,
                () -> searched.stream().map(one -> solve(history, one, period)).toArray(Solution[]::new)));
        return IntStream.range(0, searched.size()).boxed().collect(Collectors.toMap(searched::get, found::get));
    }

    /** The seasonal indices are fitted with the curve, which starts from its fit without them. */
    private Solution solve(History history, Shape one, int period) {
        Solution plain = one.fit(history.values(), history.firstPosition(), start(history, one));
        if (period == 1) {
            return plain;
        }
        SeasonalCurve curve = withSeason(one, period);
        return curve.fit(
                history.values(),
                history.firstPosition(),
                Arrays.copyOf(plain.point(), curve.names().size()));
    }

    private SeasonalCurve withSeason(Shape one, int period) {
        return new SeasonalCurve(one, period, season == Form.Component.MULTIPLICATIVE);
    }

    private Attempt attempt(History history, Shape one, int period, Optional<Solution> searched) {
        String form =
                one.word() + " trend" + (period == 1 ? "" : ", " + season.name().toLowerCase(Locale.ROOT) + " season");
        if (searched.isEmpty()) {
            List<Column> powers = IntStream.range(0, one.names().size())
                    .mapToObj(k -> Column.ofTime(
                            history, one.names().get(k), List.of("", "t", "t^2").get(k), t -> Math.pow(t, k)))
                    .toList();
            return new Attempt(one, RegressionFit.of(form, history, powers), true);
        }
        Solution solution = searched.get();
        if (period == 1) {
            return new Attempt(one, RegressionFit.ofCurve(form, history, one, solution.point()), solution.converged());
        }
        SeasonalCurve curve = withSeason(one, period);
        Series indices = Series.of(
                "seasonal index",
                history.times().next(period),
                Statistics.tabulate(
                        period, h -> curve.index(solution.point(), history.firstPosition() + history.length() + h)));
        return new Attempt(
                one,
                RegressionFit.ofCurve(form, history, curve, solution.point())
                        .seasonal(period)
                        .with("indices", indices)
                        .showing(() -> Charts.seasonalIndices(indices)),
                solution.converged());
    }

    /** The best point of the grid, each with its best scale. */
    public static double[] start(History history, Shape one) {
        double[] y = Statistics.present(history.values());
        int[] positions = IntStream.range(0, history.length())
                .filter(i -> !Double.isNaN(history.values()[i]))
                .map(i -> history.firstPosition() + i)
                .toArray();
        List<double[]> grid = one.grid(history.firstPosition(), history.length());
        double[] scratch = new double[one.names().size()];
        double[] misfit = new double[grid.size()];
        for (int k = 0; k < misfit.length; k++) {
            double[] point = grid.get(k);
            double[] curve = Statistics.tabulate(y.length, i -> one.at(point, positions[i], scratch));
            point[0] = Statistics.dot(curve, y) / Statistics.dot(curve, curve);
            misfit[k] = Statistics.sum(Statistics.tabulate(y.length, i -> Math.pow(y[i] - point[0] * curve[i], 2)));
        }
        return grid.get(Statistics.leastIndex(misfit));
    }

    private static Table comparison(List<Attempt> attempts) {
        Table.Builder table = Table.titled("Shapes compared", "shape", "parameters", "adjusted R²", "ruled out by");
        attempts.forEach(one -> table.add(one.shape.word())
                .add(one.fit.estimates().values().length, one.fit.equation().adjustedR2())
                .add(one.converged ? "" : "no convergence"));
        return table.build();
    }
}
