package org.auspex.runtime.evaluation.backtest;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.ToDoubleBiFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;
import org.auspex.runtime.data.Numbers;
import org.auspex.runtime.data.problem.Wording;
import org.auspex.runtime.data.value.Block;
import org.auspex.runtime.data.value.Chart;
import org.auspex.runtime.data.value.Facts;
import org.auspex.runtime.data.value.Fold;
import org.auspex.runtime.data.value.ListValue;
import org.auspex.runtime.data.value.Note;
import org.auspex.runtime.data.value.NumberValue;
import org.auspex.runtime.data.value.PanelView;
import org.auspex.runtime.data.value.Rounding;
import org.auspex.runtime.data.value.Scalar;
import org.auspex.runtime.data.value.Sentence;
import org.auspex.runtime.data.value.Table;
import org.auspex.runtime.data.value.Value;
import org.auspex.runtime.numerics.Statistics;

/**
 * Shows a backtest of one variable from its figures, be they one series' or the means over a panel's keys. A panel is
 * ranked by MASE, since its series differ in scale.
 */
record Leaderboard(String title, List<Row> rows, Doubts test, List<Double> levels, boolean overKeys) {
    /** The path of the share of outcomes that are zero. */
    static final String ZEROS = "zero_share";

    static final String TOTAL_WAPE = "total.wape";

    private static final int MOST_COMPARED = 3;
    private static final Rounding PERCENT = Rounding.toDecimals(1);
    private static final Rounding RATIO = Rounding.toDecimals(2);
    private static final List<Score> SHOWN =
            List.of(Score.MAE, Score.RMSE, Score.BIAS, Score.SMAPE, Score.MASE, Score.CRPS, Score.MSIS);

    /** A model, the path of its figures, its method if that is a naive rule, and its members. */
    record Row(String model, String path, String rule, List<String> members) {
        boolean isSimple() {
            return !rule.isEmpty();
        }
    }

    /** As plain data: title, the test's size and levels, then for each row its parts in order. */
    Value plan() {
        Stream<Value> head = Stream.of(
                Scalar.of(title),
                ListValue.ofTexts(Stream.of(test.origins(), test.horizon(), test.overlap())
                        .map(String::valueOf)
                        .toList()),
                new ListValue(levels.stream().<Value>map(Scalar::of).toList()));
        return new ListValue(Stream.concat(
                        head,
                        rows.stream()
                                .map(row -> ListValue.ofTexts(
                                        Stream.concat(Stream.of(row.model, row.path, row.rule), row.members.stream())
                                                .toList())))
                .toList());
    }

    static Leaderboard overKeys(Value plan) {
        List<Value> parts = ((ListValue) plan).items();
        List<Row> rows = parts.stream()
                .skip(3)
                .map(Leaderboard::texts)
                .map(row -> new Row(row.get(0), row.get(1), row.get(2), row.subList(3, row.size())))
                .toList();
        List<Integer> size = texts(parts.get(1)).stream().map(Integer::valueOf).toList();
        return new Leaderboard(
                ((Scalar) parts.get(0)).exact(),
                rows,
                new Doubts(size.get(0), size.get(1), size.get(2)),
                texts(parts.get(2)).stream().map(Double::valueOf).toList(),
                true);
    }

    private static List<String> texts(Value list) {
        return ((ListValue) list)
                .items().stream().map(item -> ((Scalar) item).exact()).toList();
    }

    static String leadPath(int lead) {
        return "mae_at_lead." + lead;
    }

    /** Of 1 if a model erred less than a naive rule, and otherwise 0; so over a panel, of the share of keys. */
    static String winPath(String rule) {
        return "beat." + rule;
    }

    static String coveragePath(double level) {
        return "calibration." + Numbers.exact(level);
    }

    static String memberPath(String member, Score score) {
        return "members." + member + "." + score.field();
    }

    /** Sets the best few models against the best of the naive rules; or if there is none, the others against the best. */
    private Optional<Sentence> verdict(
            List<Row> ranked, Score by, ToDoubleBiFunction<Row, String> figure, double keys) {
        ToDoubleFunction<Row> error = row -> figure.applyAsDouble(row, by.field());
        List<Row> scored = ranked.stream()
                .filter(row -> Double.isFinite(error.applyAsDouble(row)))
                .toList();
        boolean hasBoth = scored.stream().map(Row::isSimple).distinct().count() == 2;
        Optional<Row> found =
                scored.stream().filter(row -> row.isSimple() || !hasBoth).findFirst();
        if (scored.size() < 2 || !(error.applyAsDouble(found.orElseThrow()) > 0)) {
            return Optional.empty();
        }
        Row base = found.orElseThrow();
        List<Row> others = scored.stream()
                .filter(row -> hasBoth ? !row.isSimple() : !row.equals(base))
                .toList();
        List<String> each = others.stream()
                .limit(MOST_COMPARED)
                .map(row -> comparison(error.applyAsDouble(row) / error.applyAsDouble(base)) + " for " + row.model)
                .toList();
        // `auspex forecast` calls its rule `simple`, which would not say which rule it is.
        String rule = base.model.equals("simple") ? base.rule : base.model;
        String rival = hasBoth ? "the simple rule (" + rule + ")" : "the best model, " + base.model;
        Sentence verdict = Sentence.verdict("Tested on past values" + (title.isEmpty() ? "" : " of " + title)
                + " that the models had not seen, the errors "
                + (overKeys ? "(the keys' mean " + by.heading() + ") " : "") + "were " + Wording.joined(each, "and")
                + (others.size() > each.size() ? " (the best of " + others.size() + ")" : "") + ", compared with "
                + rival + ".");
        // One wild key can decide a mean, but not a count.
        double wins = figure.applyAsDouble(others.get(0), winPath(base.model));
        if (by == Score.CRPS) {
            return Optional.of(
                    verdict.followedBy(
                            "Most values are zero, so forecasting nothing would have the least absolute error; these are CRPS, which judges the whole distribution."));
        }
        if (!overKeys) {
            // Each model is tested against the best, which is one of these two.
            Row worse = base.equals(scored.get(0)) ? others.get(0) : base;
            return Optional.of(verdict.followedBy(test.ofGap(figure.applyAsDouble(worse, "dm_p"))));
        }
        return Optional.of(
                wins >= 0
                        ? verdict.followedBy("On " + (int) (100 * wins + 1e-9) + "% of the keys, " + others.get(0).model
                                        + " beat that rule.")
                                .followedBy(Doubts.ofWins(wins, keys))
                        : verdict);
    }

    private static String comparison(double ratio) {
        long percent = Math.round(100 * Math.abs(ratio - 1));
        if (percent == 0) {
            return "as large";
        }
        return percent + (ratio < 1 ? "% smaller" : "% larger");
    }

    /** Where most outcomes are zero, no forecast has smaller absolute errors than zero has, so the whole distributions are judged. */
    private Score rankedBy(ToDoubleFunction<String> figures) {
        if (figures.applyAsDouble(rows.get(0).path + "." + ZEROS) >= 0.5
                && rows.stream().allMatch(row -> figures.applyAsDouble(row.path + "." + Score.CRPS.field()) >= 0)) {
            return Score.CRPS;
        }
        return overKeys && !Double.isNaN(figures.applyAsDouble(rows.get(0).path + ".mase")) ? Score.MASE : Score.MAE;
    }

    /** {@code outcomes} stand between the scores and the details. */
    List<Block> describe(ToDoubleFunction<String> figures, List<Block> outcomes) {
        Score by = rankedBy(figures);
        ToDoubleBiFunction<Row, String> figure = (row, name) -> figures.applyAsDouble(row.path + "." + name);
        List<Row> ranked = rows.stream()
                .sorted(Comparator.comparingDouble(row -> figure.applyAsDouble(row, by.field())))
                .toList();
        double least = figure.applyAsDouble(ranked.get(0), by.field());
        Rounding rounding = Rounding.beside(least);
        Facts facts = Facts.titled(title)
                .with("Lowest " + by.heading(), ranked.get(0).model + " (" + rounding.of(least) + ")");
        List<Block> blocks = new ArrayList<>();
        for (Row row : by == Score.CRPS ? List.<Row>of() : ranked) {
            row.members.stream()
                    .min(Comparator.comparingDouble(member -> figure.applyAsDouble(row, memberPath(member, by))))
                    .ifPresent(member -> {
                        double own = figure.applyAsDouble(row, by.field());
                        double theirs = figure.applyAsDouble(row, memberPath(member, by));
                        blocks.add(Note.of("The collective " + row.model + (own < theirs ? " beat" : " did not beat")
                                + " its best member, " + member + ": " + by.heading() + " " + rounding.of(own)
                                + " against " + rounding.of(theirs) + "."));
                    });
        }
        double keys = overKeys ? figures.applyAsDouble(PanelView.KEYS) : 1;
        List<Block> sentences =
                new ArrayList<>(verdict(ranked, by, figure, keys).stream().toList());
        for (Row row : ranked) {
            levels.stream()
                    .sorted()
                    .flatMap(level -> test
                            .ofBand(
                                    row.model,
                                    title,
                                    level,
                                    figure.applyAsDouble(row, "coverage" + Numbers.exact(level)),
                                    keys)
                            .stream())
                    .findFirst()
                    .ifPresent(sentences::add);
        }
        blocks.addAll(0, sentences);
        blocks.add(0, facts);
        blocks.add(table(ranked, figure));
        boolean weighted = overKeys && figures.applyAsDouble(PanelView.WEIGHT) >= 0;
        if (weighted) {
            blocks.add(Note.of("Each key counts by its weight, in every mean and share here."));
        }
        blocks.addAll(outcomes);
        blocks.add(inPercent(ranked, figure, weighted));
        blocks.add(new Fold("Errors by lead, and whether the bands hold"));
        Chart calibration = Chart.over(
                        "Calibration: the share of outcomes inside each band",
                        "level of the band, %",
                        Trial.CHARTED_LEVELS.stream().map(Numbers::exact).toList())
                .with(
                        Chart.Mark.DASHED,
                        "as promised",
                        Trial.CHARTED_LEVELS.stream()
                                .mapToDouble(level -> level)
                                .toArray());
        int horizon = test.horizon();
        Chart byLead = Chart.overCounts("Mean absolute error by lead", "steps ahead", horizon);
        for (Row row : ranked) {
            calibration = calibration.with(
                    Chart.Mark.LINE,
                    row.model,
                    Trial.CHARTED_LEVELS.stream()
                            .mapToDouble(level -> 100 * figure.applyAsDouble(row, coveragePath(level)))
                            .toArray());
            byLead = byLead.with(
                    Chart.Mark.LINE,
                    row.model,
                    Statistics.tabulate(horizon, lead -> figure.applyAsDouble(row, leadPath(lead + 1))));
        }
        blocks.addAll(horizon > 1 ? List.of(byLead, calibration) : List.of(calibration));
        return blocks;
    }

    private Table inPercent(List<Row> ranked, ToDoubleBiFunction<Row, String> figure, boolean open) {
        Table.Builder table = Table.titled(
                "The scores that a business reads",
                "model",
                "WAPE, %",
                "relative bias, %",
                "RMSSE",
                "WAPE of the horizon's total, %");
        ranked.forEach(row -> table.add(row.model)
                .add(
                        PERCENT,
                        figure.applyAsDouble(row, Score.WAPE.field()),
                        figure.applyAsDouble(row, Score.RELATIVE_BIAS.field()))
                .add(RATIO, figure.applyAsDouble(row, Score.RMSSE.field()))
                .add(PERCENT, figure.applyAsDouble(row, TOTAL_WAPE)));
        return open ? table.build() : table.build().folded();
    }

    private Table table(List<Row> ranked, ToDoubleBiFunction<Row, String> figure) {
        List<String> columns = new ArrayList<>(List.of("model"));
        SHOWN.forEach(score -> columns.add(score.heading()));
        levels.forEach(level -> columns.add("% inside " + Numbers.exact(level) + "%"));
        if (!overKeys) {
            columns.add("p, against the best");
        }
        Table.Builder table = Table.titled(
                "Scores on unseen values, best first" + (overKeys ? "; means over the keys" : ""), columns);
        for (Row row : ranked) {
            table.add(row.model);
            for (Score score : SHOWN) {
                table.add(
                        roundingOf(score, name -> figure.applyAsDouble(ranked.get(0), name)),
                        figure.applyAsDouble(row, score.field()));
            }
            levels.forEach(level -> table.add(
                    Rounding.toDecimals(0), 100 * figure.applyAsDouble(row, "coverage" + Numbers.exact(level))));
            if (!overKeys) {
                table.add(Rounding.p(figure.applyAsDouble(row, "dm_p")));
            }
        }
        return table.build();
    }

    /** A score is rounded as the best model's is, and a bias means something only beside the errors. */
    private static Rounding roundingOf(Score score, ToDoubleFunction<String> ofBest) {
        return switch (score) {
            case WAPE, RELATIVE_BIAS -> PERCENT;
            case RMSSE -> RATIO;
            default -> Rounding.beside(ofBest.applyAsDouble((score == Score.BIAS ? Score.MAE : score).field()));
        };
    }

    /** Rounds any score, by its field's name, as the tables of {@link #describe} do. */
    BiFunction<String, Scalar, Scalar> rounder(ToDoubleFunction<String> figures) {
        String by = "." + rankedBy(figures).field();
        Row best = rows.stream()
                .min(Comparator.comparingDouble(row -> figures.applyAsDouble(row.path + by)))
                .orElseThrow();
        Map<String, Rounding> roundings = new HashMap<>();
        for (Score score : Score.values()) {
            roundings.put(score.field(), roundingOf(score, name -> figures.applyAsDouble(best.path + "." + name)));
        }
        return (field, cell) -> {
            if (!(cell instanceof NumberValue figure) || Double.isNaN(figure.number())) {
                return cell;
            } else if (field.startsWith("coverage")) {
                return Scalar.of(Rounding.toDecimals(0).of(100 * figure.number()) + "%");
            }
            return field.equals("dm_p")
                    ? Rounding.p(figure.number())
                    : roundings.getOrDefault(field, Rounding.NONE).cell(figure.number());
        };
    }
}
