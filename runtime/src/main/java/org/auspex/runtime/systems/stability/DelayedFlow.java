package org.auspex.runtime.systems.stability;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.DoubleUnaryOperator;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.auspex.runtime.data.problem.Failure;
import org.auspex.runtime.data.problem.Problem;
import org.auspex.runtime.data.series.Calculus;
import org.auspex.runtime.data.series.Formula;
import org.auspex.runtime.numerics.Chebyshev;
import org.auspex.runtime.numerics.Matrices;
import org.auspex.runtime.numerics.Rows;
import org.auspex.runtime.numerics.Statistics;
import org.auspex.runtime.systems.kernel.Assignment;

/**
 * Differential equations with delays. A delayed state's past is a polynomial through its values at Chebyshev's points, which
 * become states of an ordinary {@link Flow}. The degree is doubled until it is enough. A perturbation of a state shifts its past with it.
 */
public final class DelayedFlow implements Evolution {
    private static final int LEAST_DEGREE = 16;
    private static final int MOST_DEGREE = 64;
    private static final double TOLERANCE = 2e-3;

    /**
     * One delayed value.
     *
     * @param state its number among the states
     * @param register receives the value
     * @param before the state at some time before the start
     */
    public record Term(int state, int register, double length, DoubleUnaryOperator before) {}

    /** Makes a flow, given every register at the start. */
    @FunctionalInterface
    public interface Maker {
        Flow of(Flow.Layout layout, List<Assignment> assignments, double[] values);
    }

    private final Flow.Layout layout;
    private final List<Assignment> rates;
    private final double[] values;
    private final List<Term> terms;
    private final Maker maker;

    /** The longest delay of each state that has one. */
    private final List<Term> longest;

    private final Map<Integer, Flow> flows = new HashMap<>();

    public DelayedFlow(Flow.Layout layout, List<Assignment> rates, double[] values, List<Term> terms, Maker maker) {
        this.layout = layout;
        this.rates = rates;
        this.values = values;
        this.terms = terms;
        this.maker = maker;
        this.longest = IntStream.range(0, layout.states().length)
                .boxed()
                .flatMap(state -> terms.stream()
                        .filter(term -> term.state == state && term.length > 0)
                        .max(Comparator.comparingDouble(Term::length))
                        .stream())
                .toList();
    }

    private Flow flow(int degree) {
        return flows.computeIfAbsent(degree, unused -> expanded(new Chebyshev(degree)));
    }

    /** The points' registers follow all the others, and their rates' follow those. */
    private Flow expanded(Chebyshev grid) {
        int added = longest.size() * grid.degree();
        double[] all = Arrays.copyOf(values, values.length + 2 * added);
        List<Assignment> assignments = new ArrayList<>();
        terms.stream()
                .filter(term -> term.length == 0)
                .forEach(term ->
                        assignments.add(new Assignment(term.register, new Formula.Slot(layout.states()[term.state]))));
        for (int p = 0; p < longest.size(); p++) {
            Term whole = longest.get(p);
            int first = values.length + p * grid.degree();
            int[] points = joined(new int[] {layout.states()[whole.state]}, first, grid.degree());
            for (int k = 1; k < points.length; k++) {
                all[points[k]] = whole.before.applyAsDouble(whole.length * grid.point(k));
                assignments.add(
                        new Assignment(points[k] + added, combination(points, grid.slopeAt(k), -1 / whole.length)));
            }
            terms.stream()
                    .filter(term -> term.state == whole.state && term.length > 0)
                    .forEach(term -> assignments.add(new Assignment(
                            term.register, combination(points, grid.valueAt(term.length / whole.length), 1))));
        }
        assignments.addAll(rates);
        return maker.of(
                new Flow.Layout(
                        Stream.concat(names().stream(), Collections.nCopies(added, "past").stream())
                                .toList(),
                        joined(layout.states(), values.length, added),
                        joined(layout.rates(), values.length + added, added),
                        layout.firstParam()),
                assignments,
                all);
    }

    private static int[] joined(int[] registers, int first, int count) {
        return IntStream.concat(Arrays.stream(registers), IntStream.range(first, first + count))
                .toArray();
    }

    private static Formula combination(int[] registers, double[] factors, double scale) {
        return IntStream.range(0, registers.length)
                .mapToObj(k -> Calculus.times(Calculus.constant(scale * factors[k]), new Formula.Slot(registers[k])))
                .reduce(Calculus.ZERO, Calculus::plus);
    }

    @Override
    public List<String> names() {
        return layout.names();
    }

    @Override
    public double period() {
        return flow(LEAST_DEGREE).period();
    }

    @Override
    public double[] start() {
        return Matrices.select(values, layout.states());
    }

    /** A change of the states, with the same change at each point of their pasts. */
    private double[] withPast(double[] change, int degree) {
        return Statistics.tabulate(
                flow(degree).size(), s -> change[s < size() ? s : longest.get((s - size()) / degree).state]);
    }

    private double[] shifted(double[] state, int degree) {
        double[] change = state.clone();
        Rows.add(change, -1, start());
        double[] whole = flow(degree).start();
        Rows.add(whole, 1, withPast(change, degree));
        return whole;
    }

    private double[][] present(double[][] rows) {
        return Arrays.stream(rows).map(row -> Arrays.copyOf(row, size())).toArray(double[][]::new);
    }

    /** Only from the start, since a bundle does not hold the past. */
    @Override
    public Bundle carry(Bundle from, double interval) {
        IntFunction<Bundle> run = degree -> flow(degree)
                .carry(
                        new Bundle(
                                shifted(from.state(), degree),
                                Arrays.stream(from.vectors())
                                        .map(vector -> withPast(vector, degree))
                                        .toArray(double[][]::new),
                                0),
                        interval);
        Bundle end = refined(run, bundle -> present(bundle.vectors()));
        return new Bundle(Arrays.copyOf(end.state(), size()), present(end.vectors()), interval);
    }

    @Override
    public double[][] carryEach(double[][] states, double interval) {
        return refined(
                degree -> present(flow(degree)
                        .carryEach(
                                Arrays.stream(states)
                                        .map(state -> shifted(state, degree))
                                        .toArray(double[][]::new),
                                interval)),
                ends -> Arrays.stream(ends)
                        .map(end -> Statistics.tabulate(end.length, s -> end[s] - ends[0][s]))
                        .toArray(double[][]::new));
    }

    /** The first result whose perturbations agree with those at half its degree. */
    private static <T> T refined(IntFunction<T> run, Function<T, double[][]> perturbations) {
        double[] coarse = flat(perturbations.apply(run.apply(LEAST_DEGREE)));
        for (int degree = 2 * LEAST_DEGREE; degree <= MOST_DEGREE; degree *= 2) {
            T result = run.apply(degree);
            double[] fine = flat(perturbations.apply(result));
            Rows.add(coarse, -1, fine);
            if (Statistics.magnitude(coarse) <= TOLERANCE * Statistics.magnitude(fine)) {
                return result;
            }
            coarse = fine;
        }
        throw unresolved();
    }

    private static double[] flat(double[][] rows) {
        return Arrays.stream(rows).flatMapToDouble(Arrays::stream).toArray();
    }

    private static Failure unresolved() {
        return Problem.inData("the perturbations cannot be followed accurately: they change too fast within one delay")
                .hint("ask for fewer exponents over a longer `span:`, or for vectors over a shorter `interval:`")
                .failure();
    }

    /** A delay brings infinitely many, and by default there are as many as states. */
    @Override
    public double[] exponents(double span, Optional<Double> interval, Optional<Integer> count) {
        int wanted = count.orElse(size());
        double shortest = longest.stream().mapToDouble(Term::length).min().orElse(period());
        for (int degree = LEAST_DEGREE; degree <= MOST_DEGREE; degree *= 2) {
            if (wanted > size() + longest.size() * degree / 2) {
                continue;
            }
            Chebyshev grid = new Chebyshev(degree);
            DoubleSummaryStatistics errors = new DoubleSummaryStatistics();
            flow(degree).requireAffordable(span);
            double[] exponents = Lyapunov.exponents(
                    flow(degree),
                    span,
                    interval.orElse(Math.min(period(), shortest) / 10),
                    wanted,
                    bundle -> errors.accept(Arrays.stream(bundle.vectors())
                            .mapToDouble(vector -> tail(vector, grid))
                            .max()
                            .orElse(0)));
            if (errors.getAverage() <= TOLERANCE) {
                return exponents;
            }
        }
        throw unresolved();
    }

    /** The error of a perturbation's past, beside its size. */
    private double tail(double[] vector, Chebyshev grid) {
        return IntStream.range(0, longest.size())
                        .mapToDouble(p -> grid.tail(Matrices.select(
                                vector,
                                joined(new int[] {longest.get(p).state}, size() + p * grid.degree(), grid.degree()))))
                        .max()
                        .orElse(0)
                / Statistics.magnitude(vector);
    }
}
