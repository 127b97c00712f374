package org.auspex.runtime.methods.autoregression;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.auspex.runtime.data.Numbers;
import org.auspex.runtime.data.series.Series;
import org.auspex.runtime.data.value.Block;
import org.auspex.runtime.data.value.Chart;
import org.auspex.runtime.data.value.Equations;
import org.auspex.runtime.data.value.Facts;
import org.auspex.runtime.data.value.Fields;
import org.auspex.runtime.data.value.Note;
import org.auspex.runtime.distribution.Binned;
import org.auspex.runtime.distribution.Marginal;
import org.auspex.runtime.methods.univariate.Fit;
import org.auspex.runtime.methods.univariate.Trajectory;
import org.auspex.runtime.model.History;
import org.auspex.runtime.model.estimate.Estimates;
import org.auspex.runtime.numerics.Matrices;
import org.auspex.runtime.numerics.Statistics;

/** One series of an optimal autoregression. Alone, its density is the histogram of deviations from the trend, at every lead. */
final class OptimalArFit implements Fit {
    private final OptimalAr method;
    private final OptimalAr.Solution solution;
    private final int number;
    private final History history;
    private final Marginal deviation;
    private final double largestRoot;

    OptimalArFit(OptimalAr method, OptimalAr.Solution solution, int number, History history) {
        this.method = method;
        this.solution = solution;
        this.number = number;
        this.history = history;
        this.largestRoot = solution.recurrence().largestRoot();
        double[] deviations = method.deviations().counted(innovations(history.values()));
        boolean exact = Statistics.magnitude(deviations) <= 1e-11 * Statistics.magnitude(history.values());
        this.deviation = exact ? Marginal.normal(0, 0) : method.deviations().histogram(deviations);
    }

    /** For a series alone; several are carried on together. */
    @Override
    public Optional<Fit> observe(History longer) {
        return Optional.of(new OptimalArFit(
                method,
                method.observe(solution, List.of(Series.of(longer.label(), longer.times(), longer.values()))),
                number,
                longer));
    }

    @Override
    public String form() {
        return "optimal autoregression of order " + solution.recurrence().order() + ", "
                + method.start().name().toLowerCase(Locale.ROOT).replace('_', '-') + " start";
    }

    private List<String> terms(BiFunction<Integer, String, String> name, String constant) {
        List<String> labels = solution.labels();
        return IntStream.range(0, 1 + solution.recurrence().order() * labels.size())
                .mapToObj(j -> j == 0
                        ? constant
                        : name.apply(1 + (j - 1) / labels.size(), labels.get((j - 1) % labels.size())))
                .toList();
    }

    @Override
    public Estimates estimates() {
        return Estimates.withCovariance(
                terms((lag, label) -> "ar" + lag + (solution.labels().size() > 1 ? "_" + label : ""), "constant"),
                solution.recurrence().coefficients()[number],
                solution.covariances()[number]);
    }

    /** The trend. */
    @Override
    public double[] fitted() {
        return Series.of("trend", solution.times(), Matrices.transpose(solution.trend())[number])
                .over(history.times());
    }

    @Override
    public List<Marginal> marginals(Trajectory control, int steps) {
        return IntStream.range(0, steps)
                .mapToObj(step -> deviation instanceof Binned binned
                        ? binned.shifted(control.get(step))
                        : Marginal.normal(control.get(step) + deviation.mean(), 0))
                .toList();
    }

    /** How many periods its own history runs past the times that all the series share. */
    int overhang() {
        return (int) (history.times().last() - solution.times().last());
    }

    private void follow(Trajectory path, double[] coefficients, IntToDoubleFunction added) {
        double[][] all = solution.recurrence().coefficients().clone();
        all[number] = coefficients;
        int first = solution.state().length + overhang();
        double[][] rows = new Recurrence(all).solve(solution.state(), first + path.length(), true);
        for (int step = 0; step < path.length(); step++) {
            path.set(step, rows[first + step][number] + added.applyAsDouble(step));
        }
    }

    @Override
    public void control(Trajectory path) {
        follow(path, solution.recurrence().coefficients()[number], step -> 0);
    }

    @Override
    public void simulate(Trajectory path, double[] coefficients, double[] shocks) {
        follow(path, coefficients, step -> shocks[step] == 0 ? 0 : deviation.atScore(shocks[step]));
    }

    @Override
    public boolean addsShocks() {
        return false;
    }

    @Override
    public Fields fields() {
        return Fields.builder()
                .put("order", solution.recurrence().order())
                .put("largest_root", largestRoot)
                .build();
    }

    @Override
    public List<Block> describe() {
        List<Block> blocks = new ArrayList<>(List.of(
                Equations.of(history.label() + " = "
                        + Equations.linear(
                                solution.recurrence().coefficients()[number],
                                terms((lag, label) -> "lag(" + label + ", " + lag + ")", ""))),
                Facts.titled("").with("Largest root", largestRoot)));
        if (deviation instanceof Binned binned) {
            blocks.add(Chart.over(
                            "Deviations from the trend",
                            "from",
                            Arrays.stream(binned.edges())
                                    .limit(binned.probabilities().length)
                                    .mapToObj(edge -> Numbers.rounded(edge, 3))
                                    .toList())
                    .with(Chart.Mark.BARS, "share", binned.probabilities()));
        }
        if (solution.compared().length > 1) {
            blocks.add(Chart.overCounts("Orders compared", "order", solution.compared().length)
                    .with(
                            Chart.Mark.LINE,
                            method.byDeviation() ? "mean square deviation" : "AICc",
                            solution.compared()));
        }
        return blocks;
    }

    @Override
    public List<Note> notes() {
        List<Note> notes = new ArrayList<>();
        if (method.deviations().throughStart()
                && deviation.sd() > Statistics.sd(Statistics.present(history.values()))) {
            notes.add(
                    Note.warn(
                            "Solved backwards, the trend strays further from the data than their mean does, so the bands are too wide. Leave out the first periods with `skip:`, or leave `trend:` out."));
        }
        if (largestRoot > 1 + 1e-6) {
            notes.add(
                    Note.warn(
                            "The autoregression is explosive: a root has modulus " + Numbers.brief(largestRoot)
                                    + ", so its forecast grows without limit. Model `diff(...)` of the series, or keep the horizon short."));
        }
        return notes;
    }
}
