package org.auspex.runtime.decision;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.auspex.runtime.data.Numbers;
import org.auspex.runtime.data.problem.Wording;
import org.auspex.runtime.data.value.Block;
import org.auspex.runtime.data.value.Chart;
import org.auspex.runtime.data.value.Facts;
import org.auspex.runtime.data.value.Fields;
import org.auspex.runtime.data.value.ListValue;
import org.auspex.runtime.data.value.Note;
import org.auspex.runtime.data.value.PanelView;
import org.auspex.runtime.data.value.Rounding;
import org.auspex.runtime.data.value.Scalar;
import org.auspex.runtime.data.value.Sentence;
import org.auspex.runtime.data.value.Table;
import org.auspex.runtime.data.value.Value;
import org.auspex.runtime.numerics.Statistics;

/** The best choice, with what holds it back and how far it can be trusted. */
public final class Decision implements Value {
    /** The share of a param's range by which it is moved to see what binds, and that by which fresh draws may move it without a warning. */
    private static final double NUDGE = 2e-3;

    private static final double STEADY = 0.03;
    private static final int MOST_DRAWN = 6;
    private static final int LONGEST_TOLD = 60;
    /** The best choice on other random draws, and its aim. */
    record Fresh(double[] point, double value) {}
    /** The budgets of a panel as they are spent, and the gain from one more unit of each.
     * @param gap by how much a better allotment might beat this one */
    record Shared(List<Condition> budgets, double[] prices, double total, double gap) {}

    private final Goal goal;
    private final Search search;
    private final double[] best;
    private final Optional<Fresh> fresh;
    private final Optional<Shared> shared;
    private final List<String> binding;
    private final List<Note> notes = new ArrayList<>();

    Decision(Goal goal, Search search, double[] best, Optional<Fresh> fresh, Optional<Shared> shared) {
        this.goal = goal;
        this.search = search;
        this.best = best;
        this.fresh = fresh;
        this.shared = shared;
        goal.failures().ifPresent(notes::add);
        binding = findBinding();
        notes.addAll(goal.warningsAt(best));
        doubts().forEach(notes::add);
    }

    public static Decision of(Goal goal) {
        Search search = goal.solve();
        Goal other = goal.onFreshDraws();
        Search again = other.at(search.best()).equals(goal.at(search.best()))
                ? search
                : new Search(search.levers, other::at).from(search);
        return new Decision(
                goal,
                search,
                search.best(),
                Optional.of(again)
                        .filter(Search::isMet)
                        .map(found -> new Fresh(found.best(), other.aimAt(found.best()))),
                Optional.empty());
    }

    private Stream<double[]> neighbours() {
        return IntStream.range(0, best.length).boxed().flatMap(j -> {
            Lever lever = search.levers.get(j);
            return Stream.of(1, -1)
                    .map(side -> search.moved(best, j, best[j] + side * (lever.whole() ? 1 : NUDGE * lever.width())));
        });
    }
    /** A condition binds if a choice beside the best would be no worse, and breaks it. */
    private List<String> findBinding() {
        Outcome outcome = goal.at(best);
        List<String> found = new ArrayList<>();
        for (int c = 0; c < outcome.conditions().size(); c++) {
            int own = c;
            Condition condition = outcome.conditions().get(c);
            if (condition.isEquality()
                    || neighbours()
                            .map(goal::at)
                            .anyMatch(near -> near.gain() >= outcome.gain()
                                    && near.conditions().get(own).excess() > 0)) {
                found.add(condition.text());
            }
        }
        for (int j = 0; j < best.length; j++) {
            Lever lever = goal.levers.get(j);
            double slack = lever.whole() ? 0 : 1e-6 * search.levers.get(j).width();
            if (lever.width() > 0 && (best[j] <= lever.lower() + slack || best[j] >= lever.upper() - slack)) {
                found.add(lever.name()
                        + (best[j] < search.levers.get(j).at(0.5) || best[j] == lever.lower() ? " >= " : " <= ")
                        + Numbers.rounded(lever.valueAt(best[j]), 6));
            }
        }
        shared.ifPresent(all -> IntStream.range(0, all.prices.length)
                .filter(b -> all.prices[b] > 0)
                .forEach(b -> found.add(all.budgets.get(b).text())));
        return found;
    }

    /** How far fresh draws may move a param without a warning. A range much wider than the best value counts as narrower. */
    private double steadyWithin(int j) {
        Lever lever = search.levers.get(j);
        double range = Math.min(lever.width(), Math.max(3 * Math.abs(best[j]), lever.width() / 10));
        return Math.max(lever.whole() ? 1 : 0, STEADY * range);
    }

    private Stream<Note> doubts() {
        List<Note> doubts = new ArrayList<>();
        if (fresh.isEmpty()) {
            doubts.add(Note.warn(
                    "On other random draws, no choice meets the conditions.",
                    "They are barely met; ease them, or raise `members:` in a perturbation."));
        }
        fresh.filter(other -> IntStream.range(0, best.length)
                        .anyMatch(j -> Math.abs(other.point[j] - best[j]) > steadyWithin(j)))
                .ifPresent(
                        other -> doubts.add(
                                Note.warn(
                                        "Other random draws move the best choice to " + goal.describe(other.point)
                                                + ".",
                                        "The aim is flat there. A quantile, as in `f.lo80 >= 100`, is a smoother condition than a probability; or `predict` under a perturbation with more `members:`.")));
        if (!goal.text.aim().isEmpty() && shared.isEmpty()) {
            IntStream.range(0, best.length)
                    .filter(j -> search.levers.get(j).width() > 0
                            && DoubleStream.of(0, 0.5, 1)
                                    .allMatch(share -> goal.at(search.moved(
                                                    best,
                                                    j,
                                                    search.levers.get(j).at(share)))
                                            .equals(goal.at(best))))
                    .forEach(j -> doubts.add(Note.warn(
                            "Neither the aim nor a condition changes with "
                                    + goal.levers.get(j).name() + ", so its value means nothing.",
                            "Check that it reaches a forecast, through `assume:`.")));
        }
        shared.filter(all -> all.gap > 0.01 * Math.abs(all.total))
                .ifPresent(all -> doubts.add(Note.warn(
                        "The keys' choices are lumpy, so another way to spend the budget may be better, by up to "
                                + Numbers.rounded(all.gap, 3) + " in all.",
                        "Compare with a slightly larger and a slightly smaller budget.")));
        return doubts.stream();
    }

    private Fields choice(double[] point) {
        Map<String, List<Double>> byParam = new LinkedHashMap<>();
        IntStream.range(0, point.length)
                .forEach(j -> byParam.computeIfAbsent(goal.levers.get(j).param(), unused -> new ArrayList<>())
                        .add(
                                Double.isNaN(point[j])
                                        ? point[j]
                                        : goal.levers.get(j).valueAt(point[j])));
        Fields.Builder fields = Fields.builder();
        byParam.forEach((name, values) -> fields.put(
                name,
                goal.levers.stream().anyMatch(lever -> lever.name().equals(name))
                        ? Scalar.of(values.get(0))
                        : ListValue.of(
                                values.stream().mapToDouble(value -> value).toArray())));
        return fields.build();
    }

    @Override
    public Fields fields() {
        Fresh other = fresh.orElse(new Fresh(Statistics.filled(best.length, Double.NaN), Double.NaN));
        return Fields.builder()
                .put("best", choice(best))
                .put("value", goal.aimAt(best))
                .put("total", shared.map(Shared::total).orElseGet(() -> goal.aimAt(best)))
                .put("binding", ListValue.ofTexts(binding))
                .put(
                        "fresh",
                        Fields.builder()
                                .put("best", choice(other.point))
                                .put("value", other.value)
                                .build())
                .build();
    }
    /** The keys of a panel are compared by their choices and aims. */
    @Override
    public Map<String, Scalar> headline() {
        Map<String, Scalar> figures = new LinkedHashMap<>();
        IntStream.range(0, best.length)
                .forEach(j -> figures.put(
                        "best." + goal.levers.get(j).name(),
                        Scalar.of(goal.levers.get(j).valueAt(best[j]))));
        figures.put("value", Scalar.of(goal.aimAt(best)));
        shared.ifPresent(all -> figures.put("total", Scalar.of(all.total)));
        return figures;
    }

    /** What the keys reach together under their budgets. */
    @Override
    public Optional<PanelView> panelView() {
        return shared.map(all -> {
            StringBuilder text = new StringBuilder(
                    goal.text.aim().isEmpty()
                            ? "The keys' choices meet the conditions."
                            : "With the best choice for each key, the aim comes to " + Rounding.NONE.of(all.total)
                                    + " in all.");
            for (int b = 0; b < all.prices.length; b++) {
                Condition budget = all.budgets.get(b);
                text.append(all.prices.length == 1 ? " The budget" : " Budget " + (b + 1))
                        .append(" stands at " + Rounding.NONE.of(budget.left()) + " against a limit of "
                                + Rounding.NONE.of(budget.right()))
                        .append(
                                all.prices[b] > 0
                                        ? "; easing it by 1 would gain about " + Rounding.NONE.of(all.prices[b]) + "."
                                        : ".");
            }
            return new PanelView(PanelView.FINDING, Scalar.of(text.toString()));
        });
    }

    @Override
    public List<Note> notes() {
        return List.copyOf(notes);
    }

    @Override
    public List<Block> describe() {
        boolean aims = !goal.text.aim().isEmpty();
        String choice = goal.describe(best, Wording::marked);
        String reached = !aims || aimsAtParam() ? "" : ", where the aim is " + Rounding.NONE.of(goal.aimAt(best));
        List<Block> blocks = new ArrayList<>(List.of(Sentence.finding((aims
                        ? "The best choice is " + choice + reached + "."
                        : "The conditions are met by " + choice + ".")
                + (aims && !binding.isEmpty()
                        ? " It is held back by "
                                + Wording.joined(
                                        binding.stream()
                                                .map(this::told)
                                                .distinct()
                                                .limit(3)
                                                .toList(),
                                        "and")
                                + "."
                        : ""))));

        Table.Builder params = Table.titled("", "choice", "best", "on other draws");
        IntStream.range(0, best.length)
                .forEach(j -> params.add(goal.levers.get(j).name())
                        .add(
                                goal.levers.get(j).valueAt(best[j]),
                                fresh.map(other -> goal.levers.get(j).valueAt(other.point[j]))
                                        .orElse(Double.NaN)));
        if (aims && !aimsAtParam()) {
            params.add(goal.text.aim() + " " + Wording.shortened(goal.text.aimText()))
                    .add(goal.aimAt(best), fresh.map(Fresh::value).orElse(Double.NaN));
        }
        blocks.add(params.build());
        List<Condition> conditions = Stream.concat(
                        goal.at(best).conditions().stream(), shared.stream().flatMap(all -> all.budgets.stream()))
                .toList();
        Table.Builder table = Table.titled("The conditions at the best choice", "condition", "left", "right", "binds");
        conditions.forEach(one ->
                table.add(one.text()).add(one.left(), one.right()).add(binding.contains(one.text()) ? "yes" : "no"));
        if (!conditions.isEmpty()) {
            blocks.add(table.build());
        }
        shared.ifPresent(all -> blocks.add(IntStream.range(0, all.prices.length)
                .boxed()
                .reduce(
                        Facts.titled("All keys together").with("Aim", all.total),
                        (facts, b) -> facts.with(
                                "Gain from easing " + (all.prices.length == 1 ? "the budget" : "budget " + (b + 1))
                                        + " by 1",
                                all.prices[b]),
                        (one, other) -> other)));
        IntStream.range(0, best.length)
                .filter(j -> search.levers.get(j).width() > 0)
                .limit(MOST_DRAWN)
                .forEach(j -> blocks.addAll(charts(j)));
        blocks.add(Facts.titled("").with("Choices tried", goal.trials()));
        return blocks;
    }
    /** The aim and the first condition along one param, with the others at their best. */
    private List<Block> charts(int j) {
        Lever lever = search.levers.get(j);
        List<double[]> row = search.along(best, j);
        List<String> labels = row.stream()
                .map(point -> Numbers.rounded(lever.valueAt(point[j]), lever.whole() ? 15 : 4))
                .toList();
        double[] aims = row.stream().mapToDouble(goal::aimAt).toArray();
        int nearest = IntStream.range(0, row.size())
                .boxed()
                .min(Comparator.comparingDouble(k -> Math.abs(row.get(k)[j] - best[j])))
                .orElseThrow();
        List<Block> charts = new ArrayList<>();
        if (!goal.text.aim().isEmpty() && !aimsAtParam()) {
            Chart chart = Chart.over("The aim against " + lever.name(), lever.name(), labels)
                    .with(
                            Chart.Mark.LINE,
                            "aim",
                            Statistics.tabulate(
                                    aims.length, k -> search.violation(row.get(k)) == 0 ? aims[k] : Double.NaN))
                    .with(Chart.Layer.of(Chart.Mark.POINTS, "nearest the best", nearest, new double[] {aims[nearest]}));
            double[] ruledOut =
                    Statistics.tabulate(aims.length, k -> search.violation(row.get(k)) == 0 ? Double.NaN : aims[k]);
            charts.add(
                    row.stream().allMatch(point -> search.violation(point) == 0)
                            ? chart
                            : chart.with(Chart.Mark.DASHED, "ruled out by a condition", ruledOut));
        }
        List<Condition> conditions = goal.at(best).conditions();
        IntStream.range(0, conditions.size())
                .boxed()
                .min(Comparator.comparing(
                        c -> !binding.contains(conditions.get(c).text())))
                .ifPresent(c -> {
                    Function<ToDoubleFunction<Condition>, double[]> side = part -> row.stream()
                            .map(goal::at)
                            .mapToDouble(outcome -> outcome.failed()
                                    ? Double.NaN
                                    : part.applyAsDouble(outcome.conditions().get(c)))
                            .toArray();
                    charts.add(Chart.over(conditions.get(c).text(), lever.name(), labels)
                            .with(Chart.Mark.LINE, "left side", side.apply(Condition::left))
                            .with(Chart.Mark.DASHED, "right side", side.apply(Condition::right)));
                });
        return charts;
    }

    /** The aim then says no more than the choice does. */
    private boolean aimsAtParam() {
        return goal.levers.stream().anyMatch(lever -> lever.name().equals(goal.text.aimText()));
    }

    /** A condition that is too long to quote goes by its two sides. */
    private String told(String condition) {
        if (shared.stream()
                .flatMap(all -> all.budgets.stream())
                .anyMatch(budget -> budget.text().equals(condition))) {
            return "the budget";
        }
        return condition.length() <= LONGEST_TOLD
                ? condition
                : goal.at(best).conditions().stream()
                        .filter(one -> one.text().equals(condition))
                        .findFirst()
                        .map(one -> "a condition that stands at " + Rounding.NONE.of(one.left()) + " against "
                                + Rounding.NONE.of(one.right()))
                        .orElse("a condition");
    }
}
