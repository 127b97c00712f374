package org.auspex.runtime.methods.regression;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.auspex.runtime.data.series.Term;
import org.auspex.runtime.data.value.Chart;
import org.auspex.runtime.data.value.Note;
import org.auspex.runtime.data.value.Table;
import org.auspex.runtime.methods.univariate.Fit;
import org.auspex.runtime.methods.univariate.Method;
import org.auspex.runtime.model.History;
import org.auspex.runtime.numerics.Statistics;
import org.auspex.runtime.numerics.selection.Efroymson;

/**
 * A regression on the terms that Efroymson's method selects. The multiplicative form is the same on logarithms; its
 * series must then be a logarithm already.
 */
public record Stepwise(List<Term> offered, double enter, double leave, boolean multiplicative) implements Method {
    /** What the search reads beside the history, which has the terms' values. */
    private record Options(double enter, double leave, boolean multiplicative) {}

    private record Selection(List<Integer> chosen, List<Efroymson.Step> steps) {}

    @Override
    public String title() {
        return "stepwise";
    }

    @Override
    public List<Term> regressors() {
        return offered;
    }

    @Override
    public Uneven uneven() {
        return Uneven.BY_ROWS;
    }

    @Override
    public Fit fit(History history) {
        List<Column> plain = Column.ofRegressors(history, offered);
        List<Integer> usable = IntStream.range(0, plain.size())
                .filter(j ->
                        !multiplicative || Arrays.stream(plain.get(j).values()).noneMatch(x -> x <= 0))
                .boxed()
                .toList();
        Candidates candidates = Candidates.of(
                history,
                usable.stream().map(plain::get).map(this::inForm).toList(),
                usable.stream().map(offered::get).toList(),
                3,
                "`stepwise`");
        Selection search =
                history.search(new Options(enter, leave, multiplicative), Selection.class, () -> select(candidates));
        List<Column> chosen =
                search.chosen().stream().map(candidates.columns()::get).toList();
        RegressionFit fit = RegressionFit.onRows(
                        (multiplicative ? "multiplicative " : "") + "stepwise regression",
                        history,
                        Column.withIntercept(history, chosen),
                        candidates.rows(),
                        0)
                .withTerms(
                        chosen,
                        search.chosen().stream().map(candidates.terms()::get).toList())
                .updatedBy(other -> RegressionFit.of(
                        "stepwise regression",
                        other,
                        Column.withIntercept(
                                other,
                                Column.named(Column.ofRegressors(other, offered), chosen).stream()
                                        .map(this::inForm)
                                        .toList())))
                .noting(candidates.notes())
                .noting(IntStream.range(0, plain.size())
                        .filter(j -> !usable.contains(j))
                        .mapToObj(
                                j -> Note.warn(
                                        "The term " + plain.get(j).name()
                                                + " is not always positive, so it has no place in a product of powers. Shift it above zero, or leave it out."))
                        .toList());
        return fit.showing(() -> progress(search))
                .showing(() -> steps(search, candidates))
                .showing(() -> fit.analysisOfVariance().folded());
    }

    private Selection select(Candidates candidates) {
        Efroymson search = new Efroymson(candidates.x(), candidates.y(), enter, leave);
        return new Selection(search.chosen(), search.steps());
    }

    private Column inForm(Column term) {
        return multiplicative
                ? new Column(
                        term.name(),
                        "log(" + term.name() + ")",
                        Arrays.stream(term.values()).map(Math::log).toArray(),
                        (path, step) -> Math.log(term.future().at(path, step)))
                : term;
    }

    private static Chart progress(Selection search) {
        List<String> sizes = Stream.concat(Stream.of(0), search.steps().stream().map(Efroymson.Step::size))
                .map(String::valueOf)
                .toList();
        return Chart.over("Unexplained share of the variance, step by step", "terms", sizes)
                .with(
                        Chart.Mark.LINE,
                        "1 - R²",
                        Statistics.tabulate(
                                sizes.size(),
                                i -> i == 0 ? 1 : search.steps().get(i - 1).unexplained()));
    }

    private static Table steps(Selection search, Candidates candidates) {
        Table.Builder table = Table.titled("Steps", "move", "term", "F", "R² after");
        search.steps()
                .forEach(step -> table.add(step.entered() ? "enters" : "leaves")
                        .add(candidates.columns().get(step.term()).name())
                        .add(step.f(), 1 - step.unexplained()));
        return table.build();
    }
}
