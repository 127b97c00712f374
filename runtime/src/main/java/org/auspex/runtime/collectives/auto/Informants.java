package org.auspex.runtime.collectives.auto;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.auspex.runtime.data.problem.Failure;
import org.auspex.runtime.data.series.Series;
import org.auspex.runtime.data.series.Term;
import org.auspex.runtime.data.time.Timeline;
import org.auspex.runtime.data.value.Note;
import org.auspex.runtime.methods.regression.Relevance;
import org.auspex.runtime.methods.seasonal.Decomposition;
import org.auspex.runtime.model.Request;
import org.auspex.runtime.model.input.Futures;
import org.auspex.runtime.model.input.Inputs;
import org.auspex.runtime.numerics.Interpolation;
import org.auspex.runtime.numerics.LeastSquares;
import org.auspex.runtime.numerics.Rows;
import org.auspex.runtime.numerics.Statistics;

/**
 * The regressors of one series, as the statistical members are to use them.
 *
 * <p>Its thresholds are round numbers, set on made-up histories and not on the test windows of any task.
 *
 * @param events those of the kept ones that are nearly always at one value, as a holiday or a promotion is
 * @param leftOut a warning for each that is not kept
 */
public record Informants(List<Term> kept, List<Occasion> events, List<Note> leftOut, boolean backfills) {
    /** An event is on for at most this share of the time. */
    private static final double SELDOM = 0.1;

    /** {@code values} are at the times of the series, and {@code off} is the usual one. */
    record Occasion(Term term, Series values, double off) {
        boolean isOn(int position) {
            return Math.abs(values.get(position) - off) > 0;
        }
    }

    /** As the second edition has them. */
    static Informants all(List<Term> regressors) {
        return new Informants(regressors, List.of(), List.of(), false);
    }

    static Informants of(Series y, List<Term> regressors, boolean selects) {
        Timeline seen = y.observedTimes();
        List<Series> values =
                regressors.stream().map(term -> Inputs.valuesOf(term, y)).toList();
        BitSet exempt = Relevance.ofCalendar(regressors);
        exempt.set(0, selects ? 0 : regressors.size());
        BitSet used = Relevance.of(
                List.of(new Relevance.Sample(
                        seen,
                        y.over(seen),
                        values.stream().map(x -> x.over(seen)).toArray(double[][]::new))),
                exempt,
                false);
        List<Note> leftOut = IntStream.range(0, regressors.size())
                .filter(r -> !used.get(r))
                .mapToObj(r -> Relevance.leftOut(regressors.get(r).label()))
                .toList();
        // `boosted` says of these that they are constant.
        IntStream.range(0, regressors.size())
                .filter(r -> Relevance.isConstant(values.get(r).over(seen)))
                .forEach(used::clear);
        List<Occasion> events = new ArrayList<>();
        used.stream().forEach(r -> {
            double[] past = Statistics.present(values.get(r).over(seen));
            double off = Statistics.median(past);
            if ((double) Arrays.stream(past).filter(value -> value != off).count() <= SELDOM * past.length) {
                events.add(new Occasion(regressors.get(r), values.get(r), off));
            }
        });
        // Dummies for each month are seldom on, but together they leave no ordinary time.
        long eventful = IntStream.range(0, y.length())
                .filter(t -> events.stream().anyMatch(event -> event.isOn(t)))
                .count();
        return new Informants(
                used.stream().mapToObj(regressors::get).toList(),
                (double) eventful <= 2 * SELDOM * y.length() ? events : List.of(),
                leftOut,
                true);
    }

    /** A series at some times, less the effects that a regression of its changes on those of the regressors shows. */
    static double[] roughlyCleared(Series y, List<Term> regressors, Timeline times) {
        double[] values = y.over(times);
        double[][] columns = regressors.stream()
                .map(term -> Inputs.valuesOf(term, y).over(times))
                .filter(x -> !Relevance.isConstant(x))
                .map(Interpolation::linear)
                .toArray(double[][]::new);
        if (columns.length == 0 || 4 * columns.length > values.length) {
            return values;
        }
        UnaryOperator<double[]> changes = x ->
                Statistics.tabulate(x.length - 1, t -> Double.isNaN(values[t + 1] - values[t]) ? 0 : x[t + 1] - x[t]);
        double[] slopes = new LeastSquares(Arrays.stream(columns).map(changes).toArray(double[][]::new))
                .solve(changes.apply(values));
        IntStream.range(0, slopes.length).forEach(r -> Rows.add(values, -slopes[r], columns[r]));
        return values;
    }

    /** A series less the seasons of its ordinary times. */
    Series adjusted(Series y) {
        return events.isEmpty()
                ? Decomposition.adjustedWherePossible(y, false)
                : Decomposition.adjustedApartFrom(y, t -> events.stream().anyMatch(event -> event.isOn(t)));
    }

    /** The regressors that go with that: the seasons have taken nothing of an event, and of any other its own seasons. */
    List<Term> adjustedLike(Series y) {
        return kept.stream()
                .map(term -> events.stream().anyMatch(event -> event.term.equals(term))
                        ? term
                        : Decomposition.adjustedLike(y, term))
                .toList();
    }

    /** The leads at which an event is on that has brought nothing but zeros, and at least twice. */
    BitSet closures(Series y, Request request) {
        BitSet closed = new BitSet();
        for (Occasion event : events) {
            double[] then = Statistics.present(IntStream.range(0, event.values.length())
                    .filter(event::isOn)
                    .mapToDouble(t -> y.atIndex(event.values.times().first() + t))
                    .toArray());
            if (then.length > 1 && Statistics.magnitude(then) == 0) {
                double[] past = Statistics.present(event.values.over(y.observedTimes()));
                double[] future = Failure.attempt(() -> Futures.ofRegressor(event.term, y, request))
                        .orElse(new double[0]);
                IntStream.range(0, future.length)
                        .filter(lead -> future[lead] != event.off
                                && Arrays.stream(past).anyMatch(value -> value == future[lead]))
                        .forEach(closed::set);
            }
        }
        return closed;
    }
}
