package org.auspex.runtime.methods.gmdh;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.auspex.runtime.data.problem.Problem;
import org.auspex.runtime.data.problem.Wording;
import org.auspex.runtime.data.series.Term;
import org.auspex.runtime.data.value.Facts;
import org.auspex.runtime.data.value.Note;
import org.auspex.runtime.methods.regression.Candidates;
import org.auspex.runtime.methods.regression.Column;
import org.auspex.runtime.methods.regression.RegressionFit;
import org.auspex.runtime.methods.univariate.Charts;
import org.auspex.runtime.methods.univariate.Feedback;
import org.auspex.runtime.methods.univariate.Fit;
import org.auspex.runtime.methods.univariate.Method;
import org.auspex.runtime.model.History;
import org.auspex.runtime.model.estimate.LinearEquation;
import org.auspex.runtime.numerics.LeastSquares;
import org.auspex.runtime.numerics.Statistics;
import org.auspex.runtime.numerics.selection.ExternalCriterion;
import org.auspex.runtime.numerics.selection.Network;

/** The group method of data handling: a structure is chosen by an external criterion, then fitted to all the rows. */
public record Gmdh(List<Term> regressors, Search search, Parts parts, Optional<Balance> balance) implements Method {
    /** What the search reads beside the history, which has the regressors' values. */
    private record Options(Search search, Parts parts) {}

    @Override
    public String title() {
        return "gmdh";
    }

    @Override
    public Uneven uneven() {
        return Uneven.BY_ROWS;
    }

    @Override
    public Fit fit(History history) {
        return fit(history, Optional.empty());
    }

    @Override
    public Fit fit(History history, Feedback feedback) {
        return fit(history, Optional.of(feedback));
    }

    private Fit fit(History history, Optional<Feedback> feedback) {
        Candidates candidates = Candidates.of(
                history, Column.ofRegressors(history, regressors), regressors, Parts.FEWEST_ROWS, "`gmdh`");
        int inputs = candidates.columns().size();
        int seen = parts.searched(candidates.y().length);
        ExternalCriterion judge = parts.judge(Arrays.copyOf(candidates.y(), seen));
        requireRows(judge, inputs);
        // A run reads more than the history holds, such as the terms' formulas and futures, so the cache cannot know
        // it.
        Found found = balance.isPresent() || parts.criterion() == ExternalCriterion.Criterion.INTEGRATION
                ? find(candidates, judge.along(course(history, feedback.orElseThrow(), candidates, judge)))
                : history.search(new Options(search, parts), Found.class, () -> find(candidates, judge));
        Network network = found.network();
        NetworkText text = new NetworkText(
                network,
                candidates.columns().stream().map(Column::name).toList(),
                candidates.columns().stream().map(Column::label).toList());
        List<Column> terms = network.products().stream()
                .map(product -> column(network, product, candidates.columns(), text))
                .toList();
        RegressionFit fit = RegressionFit.onRows(
                        search.title() + " GMDH",
                        history,
                        Column.withIntercept(history, terms),
                        candidates.rows(),
                        Math.min(
                                Network.hiddenTerms(network.products(), network.hidden(), inputs),
                                candidates.y().length - terms.size() - 2))
                .withTerms(
                        terms,
                        network.signals(inputs).stream()
                                .filter(signal -> signal < inputs)
                                .map(candidates.terms()::get)
                                .toList())
                .updatedBy(other -> {
                    List<Column> fresh = Column.named(Column.ofRegressors(other, regressors), candidates.columns());
                    return RegressionFit.of(
                            search.title() + " GMDH",
                            other,
                            Column.withIntercept(
                                    other,
                                    network.products().stream()
                                            .map(product -> column(network, product, fresh, text))
                                            .toList()));
                })
                .noting(candidates.notes())
                .noting(found.notes())
                .watched(network.products().stream().anyMatch(product -> product.size() > 1)
                        || !network.hidden().isEmpty());
        double examError = examError(fit.equation().equation(), seen);
        String criterion = parts.criterion().title();
        Facts facts = Facts.titled("")
                .with("Models judged", (double) network.models())
                .with("Criterion (" + criterion + ")", network.criterion());
        return fit.written(Stream.concat(Stream.of(fit.line()), text.hiddenLines().stream())
                        .toList())
                .with("criterion", network.criterion())
                .with("models", (double) network.models())
                .with("exam_rmse", examError)
                .showing(() -> Double.isNaN(examError) ? facts : facts.with("RMSE on the exam part", examError))
                .showing(() -> Charts.criterion(
                        "Criterion of " + criterion,
                        search.stepName(),
                        search instanceof Search.Combinatorial ? 0 : 1,
                        network.progress(),
                        network.chosenStep()));
    }

    private void requireRows(ExternalCriterion judge, int inputs) {
        int rows = judge.y().length;
        if (parts.criterion() == ExternalCriterion.Criterion.DISCRIMINATING && rows < inputs + 2) {
            throw Problem.inData("`discriminating` compares with the model of all " + Wording.count(inputs, "term")
                            + ", which needs " + (inputs + 2) + " complete rows, and there are " + rows)
                    .hint("offer fewer terms, or use another criterion")
                    .about("criterion")
                    .failure();
        } else if (parts.criterion() == ExternalCriterion.Criterion.CORRELATION && judge.checkingRows() < 3) {
            throw Problem.inData("`correlation` needs 3 checking rows, and there are " + judge.checkingRows())
                    .hint("raise `checking:`, or use another criterion")
                    .about("criterion")
                    .failure();
        }
    }

    private ExternalCriterion.Course course(
            History history, Feedback feedback, Candidates candidates, ExternalCriterion judge) {
        Courses courses = new Courses(
                history, feedback, candidates, Column.ofRegressors(history, regressors), (Search.Combinatorial) search);
        return balance.map(courses::toward).orElseGet(() -> courses.overChecking(judge));
    }

    private Found find(Candidates candidates, ExternalCriterion judge) {
        List<Note> notes = new ArrayList<>();
        Network network = search.run(firstRows(candidates.x(), judge.y().length), judge, notes);
        return new Found(network, notes);
    }

    private static Column column(Network network, List<Integer> product, List<Column> inputs, NetworkText text) {
        return new Column(
                text.name(product),
                text.label(product),
                Statistics.tabulate(
                        inputs.get(0).values().length,
                        t -> network.product(
                                product, inputs.size(), j -> inputs.get(j).values()[t])),
                (path, step) -> network.product(
                        product, inputs.size(), j -> inputs.get(j).future().at(path, step)));
    }

    /** The error on the last rows of the chosen structure fitted to the others; NaN without an exam part. */
    private static double examError(LinearEquation all, int seen) {
        double[] predicted = all.predicted(
                new LeastSquares(firstRows(all.columns(), seen)).solve(Arrays.copyOf(all.response(), seen)));
        return Math.sqrt(Statistics.mean(Statistics.tabulate(
                predicted.length - seen, i -> Math.pow(all.response()[seen + i] - predicted[seen + i], 2))));
    }

    private static double[][] firstRows(double[][] columns, int count) {
        return Arrays.stream(columns)
                .map(column -> Arrays.copyOf(column, count))
                .toArray(double[][]::new);
    }
}
