package org.auspex.runtime.evaluation.backtest;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.auspex.runtime.data.Memo;
import org.auspex.runtime.data.Numbers;
import org.auspex.runtime.data.problem.Wording;
import org.auspex.runtime.data.time.Calendar;
import org.auspex.runtime.data.time.Period;
import org.auspex.runtime.data.value.Block;
import org.auspex.runtime.data.value.Facts;
import org.auspex.runtime.data.value.Fields;
import org.auspex.runtime.data.value.ListValue;
import org.auspex.runtime.data.value.Note;
import org.auspex.runtime.data.value.NumberValue;
import org.auspex.runtime.data.value.PanelView;
import org.auspex.runtime.data.value.Scalar;
import org.auspex.runtime.data.value.Table;
import org.auspex.runtime.data.value.Value;
import org.auspex.runtime.numerics.Statistics;

/** The result of a backtest. */
public final class Scorecard implements Value {
    public static final String VIEW = "backtest";

    /** A model did much worse than a naive rule if its errors were this many times as large, over at least so many trials. */
    private static final double MUCH_WORSE = 2;

    private static final int FEWEST_TRIALS = 6;

    private final List<ModelTrials> entries;
    private final Calendar calendar;
    private final List<Period> origins;
    private final int horizon;
    private final int overlap;
    private final List<Double> levels;
    private final List<Note> warnings;
    private final List<String> variables;
    private Optional<Double> weight = Optional.empty();
    private final Memo<Map<String, Scalar>> figures = new Memo<>(this::figures);

    /** {@code overlap} is the most origins whose horizons reach one outcome. */
    Scorecard(
            List<ModelTrials> entries,
            Calendar calendar,
            List<Period> origins,
            int horizon,
            int overlap,
            List<Double> levels,
            List<Note> warnings) {
        this.entries = entries;
        this.calendar = calendar;
        this.origins = origins;
        this.horizon = horizon;
        this.overlap = overlap;
        this.levels = levels;
        this.warnings = warnings;
        this.variables = entries.stream().map(ModelTrials::variable).distinct().toList();
    }

    /** With this key's weight among those of a panel. */
    public Scorecard weighing(Optional<Double> own) {
        Scorecard copy = new Scorecard(entries, calendar, origins, horizon, overlap, levels, warnings);
        copy.weight = own;
        return copy;
    }

    private List<ModelTrials> entriesOf(String variable) {
        return entries.stream()
                .filter(entry -> entry.variable().equals(variable))
                .toList();
    }

    private ModelTrials best(String variable) {
        return entriesOf(variable).stream()
                .min(Comparator.comparingDouble(entry -> Score.MAE.of(entry.trials())))
                .orElseThrow();
    }

    private Fields overall(ModelTrials entry) {
        double[] test = entry.against(best(entry.variable()), overlap);
        return Fields.builder()
                .putAll(ModelTrials.scores(entry.trials(), levels))
                .put("dm", test[0])
                .put("dm_p", test[1])
                .build();
    }

    private Fields fieldsOf(ModelTrials entry) {
        Fields.Builder fields = Fields.builder()
                .putAll(overall(entry))
                .lazy(
                        "by_lead",
                        () -> new ListValue(IntStream.rangeClosed(1, horizon)
                                .<Value>mapToObj(lead -> ModelTrials.scores(entry.atLead(lead), levels))
                                .toList()))
                .lazy("forecasts", () -> points(entry))
                .lazy("rows", () -> Fields.NONE.withRows(() -> outcomes(entry)))
                .lazy("total", () -> Score.of(Score.OF_TOTALS, Trial.totals(entry.trials())));
        entry.members().entrySet().stream()
                .min(Comparator.comparingDouble(member -> Score.MAE.of(member.getValue())))
                .ifPresent(member -> fields.put("best_member", member.getKey())
                        .put(
                                "beat_best_member",
                                Scalar.of(Score.MAE.of(entry.trials()) < Score.MAE.of(member.getValue()))));
        return fields.build();
    }

    /** For each origin, the points that were scored, by lead. */
    private Fields points(ModelTrials entry) {
        Map<Period, double[]> byOrigin = new LinkedHashMap<>();
        entry.trials()
                .forEach(trial ->
                        byOrigin.computeIfAbsent(trial.origin(), unused -> Statistics.filled(horizon, Double.NaN))[
                                        trial.lead() - 1] =
                                trial.point());
        Fields.Builder fields = Fields.builder();
        byOrigin.forEach((origin, points) -> fields.put(origin.toString(), ListValue.of(points)));
        return fields.build().withRows(() -> outcomes(entry));
    }

    private Table outcomes(ModelTrials entry) {
        Table.Builder table = Table.titled("", "origin", "time", "forecast", "actual");
        for (Trial trial : entry.trials()) {
            table.add(trial.origin().toString())
                    .add(calendar.at(calendar.indexOf(trial.origin()) + trial.lead())
                            .toString())
                    .add(trial.point(), trial.actual());
        }
        return table.build();
    }

    @Override
    public Fields fields() {
        Fields.Builder fields = Fields.builder();
        for (String model : entries.stream().map(ModelTrials::model).distinct().toList()) {
            List<ModelTrials> own = entries.stream()
                    .filter(entry -> entry.model().equals(model))
                    .toList();
            Fields.Builder byVariable = Fields.builder();
            own.forEach(entry -> byVariable.lazy(entry.variable(), () -> fieldsOf(entry)));
            fields.lazy(model, () -> own.size() == 1 ? fieldsOf(own.get(0)) : byVariable.build());
        }
        return fields.build();
    }

    /** The path of an entry's figures. */
    private String pathOf(ModelTrials entry) {
        return variables.size() == 1 ? entry.model() : entry.model() + "." + entry.variable();
    }

    private Map<String, Scalar> figures() {
        Map<String, Scalar> all = new LinkedHashMap<>();
        weight.ifPresent(own -> all.put(PanelView.WEIGHT, Scalar.of(own)));
        for (ModelTrials entry : entries) {
            String path = pathOf(entry) + ".";
            overall(entry).scalars().forEach((name, value) -> all.put(path + name, value));
            all.put(path + Leaderboard.TOTAL_WAPE, Scalar.of(Score.WAPE.of(Trial.totals(entry.trials()))));
            all.put(
                    path + Leaderboard.ZEROS,
                    Scalar.of(Statistics.mean(entry.trials().stream()
                            .mapToDouble(trial -> trial.actual() == 0 ? 1 : 0)
                            .toArray())));
            IntStream.rangeClosed(1, horizon)
                    .forEach(lead ->
                            all.put(path + Leaderboard.leadPath(lead), Scalar.of(Score.MAE.of(entry.atLead(lead)))));
            IntStream.range(0, Trial.CHARTED_LEVELS.size())
                    .forEach(i -> all.put(
                            path + Leaderboard.coveragePath(Trial.CHARTED_LEVELS.get(i)),
                            Scalar.of(ModelTrials.coverage(entry.trials(), levels.size() + i))));
            entriesOf(entry.variable()).stream()
                    .filter(other -> entry.rule().isEmpty() && !other.rule().isEmpty())
                    .forEach(rule -> all.put(
                            path + Leaderboard.winPath(rule.model()),
                            Scalar.of(Score.MAE.of(entry.trials()) < Score.MAE.of(rule.trials()) ? 1.0 : 0.0)));
            entry.members()
                    .forEach((name, trials) -> Stream.of(Score.MAE, Score.MASE)
                            .forEach(score ->
                                    all.put(path + Leaderboard.memberPath(name, score), Scalar.of(score.of(trials)))));
        }
        return all;
    }

    @Override
    public Map<String, Scalar> headline() {
        return figures.get();
    }

    private List<Leaderboard> boards(boolean overKeys) {
        return variables.stream()
                .map(variable -> new Leaderboard(
                        variables.size() > 1 ? variable : "",
                        entriesOf(variable).stream()
                                .map(entry -> new Leaderboard.Row(
                                        entry.model(),
                                        pathOf(entry),
                                        entry.rule(),
                                        List.copyOf(entry.members().keySet())))
                                .toList(),
                        new Doubts(origins.size(), horizon, overlap),
                        levels,
                        overKeys))
                .toList();
    }

    @Override
    public Optional<PanelView> panelView() {
        return Optional.of(new PanelView(
                VIEW, new ListValue(boards(true).stream().map(Leaderboard::plan).toList())));
    }

    /** Draws the plan of {@link #panelView}. */
    public static List<Block> describeOverKeys(Value plan, ToDoubleFunction<String> means) {
        return ((ListValue) plan)
                .items().stream()
                        .flatMap(board -> Leaderboard.overKeys(board).describe(means, List.of()).stream())
                        .toList();
    }

    @Override
    public List<Block> describe() {
        return blocks(true);
    }

    @Override
    public List<Block> describeAsKey() {
        return blocks(false);
    }

    private List<Block> blocks(boolean byLead) {
        ToDoubleFunction<String> figure =
                path -> headline().get(path) instanceof NumberValue number ? number.number() : Double.NaN;
        List<Block> blocks = new ArrayList<>(boards(false).stream()
                .flatMap(board -> board
                        .describe(
                                figure,
                                List.of(OutcomeChart.of(
                                        entriesOf(board.title().isEmpty() ? variables.get(0) : board.title()),
                                        calendar)))
                        .stream())
                .toList());
        blocks.add(Facts.titled("")
                .with(
                        "Origins",
                        origins.size() == 1
                                ? origins.get(0).toString()
                                : origins.size() + ", from " + origins.get(0) + " to "
                                        + origins.get(origins.size() - 1))
                .with("Horizon", horizon));
        if (byLead) {
            blocks.add(byLead(figure));
        }
        return blocks;
    }

    private Table byLead(ToDoubleFunction<String> figure) {
        Table all = rows().orElseThrow();
        List<BiFunction<String, Scalar, Scalar>> rounders =
                boards(false).stream().map(board -> board.rounder(figure)).toList();
        Table.Builder table = Table.titled("All scores, by lead", all.columns());
        for (List<Scalar> row : all.rows()) {
            BiFunction<String, Scalar, Scalar> rounder =
                    rounders.get(variables.indexOf(row.get(1).exact()));
            for (int column = 0; column < row.size(); column++) {
                table.add(rounder.apply(all.columns().get(column), row.get(column)));
            }
        }
        return table.build().folded();
    }

    /** The rows for all leads together have the lead "all". */
    @Override
    public Optional<Table> rows() {
        List<String> names = overall(entries.get(0)).names();
        Table.Builder table = Table.titled(
                "",
                Stream.concat(Stream.of("model", "variable", "lead"), names.stream())
                        .toList());
        for (int lead = 0; lead <= (horizon > 1 ? horizon : 0); lead++) {
            for (ModelTrials entry : entries) {
                Map<String, Scalar> scores =
                        (lead == 0 ? overall(entry) : ModelTrials.scores(entry.atLead(lead), levels)).scalars();
                table.add(entry.model()).add(entry.variable()).add(lead == 0 ? "all" : Integer.toString(lead));
                names.forEach(name -> table.add(scores.getOrDefault(name, Scalar.of(Double.NaN))));
            }
        }
        return Optional.of(table.build());
    }

    @Override
    public List<Note> notes() {
        List<Note> notes = new ArrayList<>(warnings);
        for (String variable : variables) {
            List<Trial> trials = entriesOf(variable).get(0).trials();
            notes.addAll(beatenByRule(variable));
            long zeros = Score.MAPE.undefined(trials);
            long unscaled = Score.MASE.undefined(trials);
            if (zeros > 0) {
                notes.add(Note.of("MAPE is empty: " + variable + " is zero in " + zeros + " of "
                        + Wording.count(trials.size(), "trial") + "."));
            }
            if (unscaled > 0) {
                notes.add(Note.of(
                        "MASE and MSIS are empty: in " + unscaled + " of " + Wording.count(trials.size(), "trial")
                                + " the naive error of " + variable + " before the origin is zero or unknown."));
            }
        }
        return notes;
    }

    /** A rule can be lucky from one origin, so it must also have won from most of them. */
    private List<Note> beatenByRule(String variable) {
        return entriesOf(variable).stream()
                .filter(entry -> !entry.rule().isEmpty() && entry.trials().size() >= FEWEST_TRIALS)
                .min(Comparator.comparingDouble(entry -> Score.MAE.of(entry.trials())))
                .filter(rule -> Score.MAE.of(rule.trials()) > 0)
                .stream()
                .flatMap(
                        rule -> entriesOf(variable).stream()
                                .filter(entry -> entry.rule().isEmpty()
                                        && Score.MAE.of(entry.trials()) > MUCH_WORSE * Score.MAE.of(rule.trials())
                                        && 2
                                                        * origins.stream()
                                                                .filter(origin -> errorFrom(entry, origin)
                                                                        > errorFrom(rule, origin))
                                                                .count()
                                                > origins.size())
                                .map(
                                        entry -> Note.warn(
                                                "On past values of " + variable + ", the errors of " + entry.model()
                                                        + " were "
                                                        + Numbers.rounded(
                                                                Score.MAE.of(entry.trials())
                                                                        / Score.MAE.of(rule.trials()),
                                                                2)
                                                        + " times those of the simple rule, " + rule.rule() + ".",
                                                "Do not trust its forecast until you know why: look at the history with `screen`, or use the rule.")))
                .toList();
    }

    private static double errorFrom(ModelTrials entry, Period origin) {
        return Score.MAE.of(entry.trials().stream()
                .filter(trial -> trial.origin().equals(origin))
                .toList());
    }
}
