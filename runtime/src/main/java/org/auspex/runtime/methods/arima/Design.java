package org.auspex.runtime.methods.arima;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.auspex.runtime.model.History;
import org.auspex.runtime.numerics.Interpolation;
import org.auspex.runtime.numerics.LeastSquares;
import org.auspex.runtime.numerics.Polynomials;
import org.auspex.runtime.numerics.Statistics;
import org.auspex.runtime.numerics.series.SeasonalIndices;
import org.auspex.runtime.statespace.arma.ArmaProcess;
import org.auspex.runtime.statespace.arma.Whitener;

/**
 * The standardised series and the regressors that survive differencing.
 *
 * @param first the position in the history of the first row
 * @param series NaN where it or a regressor is missing
 * @param scale what the series was divided by
 * @param terms the regressors other than the constant
 * @param constant the mean or the drift, where the differencing leaves room for one
 * @param offered the names of all the method's regressors
 */
record Design(
        int first,
        double[] series,
        double scale,
        List<Term> terms,
        Optional<Term> constant,
        List<String> offered,
        List<String> dropped) {
    /** In place of a regressor's number: the constant 1, and the position {@code t}. */
    static final int ONE = -1;

    static final int POSITION = -2;

    /** A column, and the number of the method's regressor that continues it. */
    record Term(String name, int source, double[] values) {}

    /** The series, NaN where a regressor is missing. */
    static double[] usable(History history) {
        return Statistics.tabulate(
                history.length(),
                t -> Arrays.stream(history.regressors()).allMatch(column -> Double.isFinite(column[t]))
                        ? history.values()[t]
                        : Double.NaN);
    }

    /** {@code trend} asks for a line in an undifferenced model. */
    static Design of(History history, List<String> names, Order order, boolean trend) {
        double[] usable = usable(history);
        int first = IntStream.range(0, usable.length)
                .filter(t -> !Double.isNaN(usable[t]))
                .findFirst()
                .orElse(0);
        double[] raw = Arrays.copyOfRange(usable, first, usable.length);
        double[] differencing = order.differencing();
        Term position =
                new Term("drift", POSITION, Statistics.tabulate(raw.length, t -> history.firstPosition() + first + t));
        int differences = order.d() + order.seasonalD();
        Optional<Term> constant = switch (differences) {
            case 0 -> Optional.of(new Term("mean", ONE, Statistics.filled(raw.length, 1)));
            case 1 -> Optional.of(position);
            default -> Optional.empty();
        };
        List<Term> offered = new ArrayList<>(trend && differences == 0 ? List.of(position) : List.of());
        for (int j = 0; j < names.size(); j++) {
            offered.add(new Term(names.get(j), j, Arrays.copyOfRange(history.regressors()[j], first, usable.length)));
        }
        List<Term> all = Stream.concat(order.constant() ? constant.stream() : Stream.empty(), offered.stream())
                .toList();
        LeastSquares independence = independence(order, raw, all);
        List<Term> kept = IntStream.range(all.size() - offered.size(), all.size())
                .filter(independence::isKept)
                .mapToObj(all::get)
                .toList();
        List<String> dropped = offered.stream()
                .filter(term -> !kept.contains(term))
                .map(Term::name)
                .toList();
        double scale = scaleOf(raw, differencing);
        return new Design(
                first, Statistics.tabulate(raw.length, t -> raw[t] / scale), scale, kept, constant, names, dropped);
    }

    /** The same terms and scale, over a longer history. */
    Design continued(History longer) {
        double[] usable = usable(longer);
        UnaryOperator<Term> extended = term ->
                new Term(term.name, term.source, Statistics.tabulate(usable.length - first, t -> switch (term.source) {
                    case ONE -> 1;
                    case POSITION -> longer.firstPosition() + first + t;
                    default -> longer.regressors()[term.source][first + t];
                }));
        return new Design(
                first,
                Statistics.tabulate(usable.length - first, t -> usable[first + t] / scale),
                scale,
                terms.stream().map(extended).toList(),
                constant.map(extended),
                offered,
                dropped);
    }

    /** The spread of the differenced values; failing that their size, and failing that 1. */
    private static double scaleOf(double[] raw, double[] differencing) {
        double spread = Statistics.sd(Polynomials.apply(differencing, Interpolation.linear(raw)));
        double size = Statistics.magnitude(raw);
        if (spread > 1e-9 * size) {
            return spread;
        }
        return size > 0 ? size : 1;
    }

    /** Factorises the terms as the likelihood will see them: differenced, across gaps too. */
    private static LeastSquares independence(Order order, double[] series, List<Term> terms) {
        Order walk = order.with(0, 0, 0, 0, false);
        ArmaProcess noise = walk.newProcess();
        walk.load(new double[0], noise);
        double[][] columns = Stream.concat(Stream.of(series), terms.stream().map(Term::values))
                .toArray(double[][]::new);
        Whitener whitener = Whitener.of(noise, order.differencing(), columns);
        double[][] differenced = new double[columns.length][whitener.count()];
        whitener.whiten(differenced);
        for (int j = 1; j < columns.length; j++) {
            if (Statistics.magnitude(differenced[j]) <= 1e-9 * Statistics.magnitude(columns[j])) {
                Arrays.fill(differenced[j], 0);
            }
        }
        return new LeastSquares(Arrays.copyOfRange(differenced, 1, differenced.length));
    }

    List<Term> terms(boolean withConstant) {
        return withConstant ? Stream.concat(constant.stream(), terms.stream()).toList() : terms;
    }

    /** The series, then each term. */
    double[][] columns(boolean withConstant) {
        return Stream.concat(Stream.of(series), terms(withConstant).stream().map(Term::values))
                .toArray(double[][]::new);
    }

    int observed() {
        return Statistics.present(series).length;
    }

    /** A complete stand-in, for which the fast filter works. */
    Design bridged(int period) {
        SeasonalIndices season = period > 1 ? SeasonalIndices.of(series, period, false) : SeasonalIndices.NONE;
        double[] adjusted = Interpolation.linear(season.removeFrom(series));
        List<Term> complete = terms.stream()
                .map(term -> new Term(term.name, term.source, Interpolation.linear(term.values)))
                .toList();
        return new Design(
                first,
                Statistics.tabulate(series.length, t -> season.restore(adjusted[t], t)),
                scale,
                complete,
                constant,
                offered,
                dropped);
    }
}
