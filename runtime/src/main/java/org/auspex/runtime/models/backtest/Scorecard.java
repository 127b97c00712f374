package org.auspex.runtime.models.backtest;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.EnumSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import org.auspex.runtime.data.Numbers;
import org.auspex.runtime.data.problem.Wording;
import org.auspex.runtime.data.time.Period;
import org.auspex.runtime.data.value.Block;
import org.auspex.runtime.data.value.Chart;
import org.auspex.runtime.data.value.Facts;
import org.auspex.runtime.data.value.Fields;
import org.auspex.runtime.data.value.Note;
import org.auspex.runtime.data.value.Table;
import org.auspex.runtime.data.value.Value;
import org.auspex.runtime.numerics.Statistics;

/** The result of a backtest. The point forecast that is scored is the median. */
public final class Scorecard implements Value {
    /** All trials of one model for one variable. */
    record Entry(String model, String variable, List<Trial> trials) {}

    private static final Set<Score> LEADING = EnumSet.range(Score.MAE, Score.MASE);

    private final List<Entry> entries;
    private final List<Period> origins;
    private final int horizon;
    private final List<Double> levels;
    private final List<Note> warnings;

    Scorecard(List<Entry> entries, List<Period> origins, int horizon, List<Double> levels, List<Note> warnings) {
        this.entries = entries;
        this.origins = origins;
        this.horizon = horizon;
        this.levels = levels;
        this.warnings = warnings;
    }

    private List<String> variables() {
        return entries.stream().map(Entry::variable).distinct().toList();
    }

    private List<Entry> entriesOf(String variable) {
        return entries.stream()
                .filter(entry -> entry.variable().equals(variable))
                .toList();
    }

    /** The share of outcomes inside the band, among the trials that have one. */
    private static double coverage(List<Trial> trials, int level) {
        return Statistics.mean(trials.stream()
                .filter(trial -> !Double.isNaN(trial.lower()[level]))
                .mapToDouble(trial ->
                        trial.lower()[level] <= trial.actual() && trial.actual() <= trial.upper()[level] ? 1 : 0)
                .toArray());
    }

    private Fields scores(Entry entry) {
        Fields.Builder fields = Fields.builder().put("n", entry.trials().size());
        for (Score score : Score.values()) {
            fields.put(score.field(), score.of(entry.trials()));
        }
        for (int i = 0; i < levels.size(); i++) {
            fields.put("coverage" + Numbers.exact(levels.get(i)), coverage(entry.trials(), i));
        }
        return fields.build();
    }

    @Override
    public Fields fields() {
        Map<String, Fields.Builder> byModel = new LinkedHashMap<>();
        for (Entry entry : entries) {
            Fields.Builder own = byModel.computeIfAbsent(entry.model(), unused -> Fields.builder());
            if (variables().size() == 1) {
                own.putAll(scores(entry));
            } else {
                own.put(entry.variable(), scores(entry));
            }
        }
        Fields.Builder fields = Fields.builder();
        byModel.forEach((model, own) -> fields.put(model, own.build()));
        return fields.build();
    }

    @Override
    public Optional<Table> rows() {
        List<String> columns = new ArrayList<>(List.of("model", "variable"));
        columns.addAll(scores(entries.get(0)).names());
        Table.Builder table = Table.titled("", columns);
        for (Entry entry : entries) {
            table.add(entry.model()).add(entry.variable());
            scores(entry).scalars().values().forEach(table::add);
        }
        return Optional.of(table.build());
    }

    @Override
    public List<Block> describe() {
        List<Block> blocks = new ArrayList<>();
        for (String variable : variables()) {
            List<Entry> ranked = entriesOf(variable).stream()
                    .sorted(Comparator.comparingDouble(entry -> Score.MAE.of(entry.trials())))
                    .toList();
            blocks.add(Facts.titled(variables().size() > 1 ? variable : "")
                    .with(
                            "Lowest MAE",
                            ranked.get(0).model() + " ("
                                    + Numbers.brief(Score.MAE.of(ranked.get(0).trials())) + ")")
                    .with(
                            "Origins",
                            origins.size() == 1
                                    ? origins.get(0).toString()
                                    : origins.size() + ", from " + origins.get(0) + " to "
                                            + origins.get(origins.size() - 1))
                    .with("Horizon", horizon));
            blocks.add(leaderboard(ranked));
            if (horizon > 1) {
                blocks.add(byLead(ranked));
            }
        }
        blocks.add(rows().orElseThrow().folded("All scores"));
        return blocks;
    }

    private Table leaderboard(List<Entry> ranked) {
        List<String> columns = new ArrayList<>(List.of("model"));
        LEADING.stream().forEach(score -> columns.add(score.heading()));
        levels.forEach(level -> columns.add("% inside " + Numbers.exact(level) + "% band"));
        Table.Builder table = Table.titled("Scores on unseen values, best first", columns);
        for (Entry entry : ranked) {
            table.add(entry.model());
            LEADING.forEach(score -> table.add(score.of(entry.trials())));
            table.add(Statistics.tabulate(levels.size(), i -> Math.rint(1000 * coverage(entry.trials(), i)) / 10));
        }
        return table.build();
    }

    private Chart byLead(List<Entry> ranked) {
        Chart chart = Chart.overCounts("Mean absolute error by lead", "steps ahead", horizon);
        for (Entry entry : ranked) {
            Map<Integer, List<Trial>> byLead = entry.trials().stream().collect(Collectors.groupingBy(Trial::lead));
            chart = chart.with(
                    Chart.Mark.LINE,
                    entry.model(),
                    Statistics.tabulate(horizon, lead -> Score.MAE.of(byLead.getOrDefault(lead + 1, List.of()))));
        }
        return chart;
    }

    @Override
    public List<Note> notes() {
        List<Note> notes = new ArrayList<>(warnings);
        for (String variable : variables()) {
            List<Trial> trials = entriesOf(variable).get(0).trials();
            long zeros = Score.MAPE.undefined(trials);
            long unscaled = Score.MASE.undefined(trials);
            if (zeros > 0) {
                notes.add(Note.of("MAPE is empty: " + variable + " is zero in " + zeros + " of "
                        + Wording.count(trials.size(), "trial") + "."));
            }
            if (unscaled > 0) {
                notes.add(Note.of("MASE is empty: in " + unscaled + " of " + Wording.count(trials.size(), "trial")
                        + " the naive error of " + variable + " before the origin is zero or unknown."));
            }
        }
        return notes;
    }
}
