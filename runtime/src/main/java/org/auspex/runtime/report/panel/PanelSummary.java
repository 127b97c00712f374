package org.auspex.runtime.report.panel;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.auspex.runtime.data.binary.Decoder;
import org.auspex.runtime.data.binary.Encoder;
import org.auspex.runtime.data.panel.Hierarchy;
import org.auspex.runtime.data.panel.SomeKeys;
import org.auspex.runtime.data.problem.Wording;
import org.auspex.runtime.data.table.Key;
import org.auspex.runtime.data.value.Block;
import org.auspex.runtime.data.value.Facts;
import org.auspex.runtime.data.value.Fields;
import org.auspex.runtime.data.value.Fold;
import org.auspex.runtime.data.value.Note;
import org.auspex.runtime.data.value.NumberValue;
import org.auspex.runtime.data.value.PanelView;
import org.auspex.runtime.data.value.Rounding;
import org.auspex.runtime.data.value.Scalar;
import org.auspex.runtime.data.value.Sentence;
import org.auspex.runtime.data.value.Table;
import org.auspex.runtime.graph.Snapshot;
import org.auspex.runtime.library.PanelViews;

/** Sums up one declaration over the keys of a panel. */
public final class PanelSummary {
    /** How many distinct figures, and distinct texts of each, the summary of a whole panel follows. */
    static final int MOST_KINDS = 2000;

    /** Begins the path of each of a decision's choices. */
    public static final String CHOICE = "best.";

    /** Labels the number of keys, which every summary begins with. */
    public static final String KEYS = "Keys";

    private static final int MOST_SHOWN = 12;
    private static final int MOST_LISTED = 24;

    /** A series of more times than this gets only its last few in a table of keys by times. */
    private static final int MOST_TIMES = 14;

    private static final int FEW_TIMES = 4;

    private final Map<String, Spread> numbers = new LinkedHashMap<>();
    private final Map<String, Map<String, SomeKeys>> texts = new LinkedHashMap<>();
    private final PanelNotes notes = new PanelNotes();
    private final LevelScores levels = new LevelScores();
    private Optional<PanelView> view = Optional.empty();
    private long keys;

    /** The sentence and the short table of a hierarchy's total, or what is found for all the keys together. */
    private List<Block> total = List.of();

    /** Where the forecasts of the first few keys begin. */
    private Optional<Table> starts = Optional.empty();

    /** What a decision chose for the first few keys. */
    private Optional<Table> choices = Optional.empty();

    /** The latest values of the first few keys of a series, each under its key's name. */
    private final List<SeriesRows> latest = new ArrayList<>();

    static PanelSummary of(Key key, Snapshot result) {
        PanelSummary summary = new PanelSummary();
        long rank = key.rank();
        summary.keys = 1;
        summary.view = result.view().filter(view -> !view.kind().equals(PanelView.FINDING));
        List<Block> answer = Fold.before(result.blocks()).stream()
                .filter(block -> block instanceof Sentence || (block instanceof Table table && !table.detail()))
                .toList();
        SeriesRows.of(result).ifPresent(rows -> summary.latest.add(rows.latest(MOST_TIMES + 1, Hierarchy.nameOf(key))));
        if (result.view().isPresent() && summary.view.isEmpty()) {
            summary.total =
                    List.of(Sentence.finding(((Scalar) result.view().get().plan()).exact()));
        } else if (answer.stream().anyMatch(Sentence::isAnswer) && Hierarchy.isGrandTotal(key)) {
            summary.total = answer;
        } else if (result.role() == Snapshot.Role.FORECAST) {
            summary.starts = result.rows()
                    .filter(rows ->
                            !rows.rows().isEmpty() && !result.glance().ends().isEmpty())
                    .map(rows ->
                            startOf(key, rows, result.glance().ends().get(0).time()));
        }
        summary.choices = choicesOf(key, result.headline());
        double weight = summary.view.isPresent() && result.headline().get(PanelView.WEIGHT) instanceof NumberValue own
                ? own.number()
                : 1;
        result.headline().forEach((path, value) -> {
            if (!(value instanceof NumberValue number)) {
                summary.texts.put(path, new LinkedHashMap<>(Map.of(value.exact(), SomeKeys.of(key))));
            } else if (Double.isFinite(number.number())) {
                summary.numbers.put(path, Spread.of(rank, number.number(), path.equals(PanelView.WEIGHT) ? 1 : weight));
            }
        });
        summary.view.ifPresent(scores -> summary.levels.add(key, summary.numbers));
        summary.notes.add(key, result.notes());
        return summary;
    }

    /** The first of a forecast's rows, which is the next to act on, with its first band. Every key has those, whether or not the page has room for it. */
    private static Table startOf(Key key, Table forecast, String time) {
        List<String> columns = forecast.columns();
        List<Scalar> first = forecast.rows().get(0);
        String level = columns.stream()
                .filter(column -> column.matches("lo[\\d.]+"))
                .findFirst()
                .orElse("lo80")
                .substring(2);
        double[] figures = Stream.of("median", "lo" + level, "hi" + level)
                .mapToDouble(column ->
                        columns.contains(column) && first.get(columns.indexOf(column)) instanceof NumberValue number
                                ? number.number()
                                : Double.NaN)
                .toArray();
        String variable = first.get(0)
                        .equals(forecast.rows().get(forecast.rows().size() - 1).get(0))
                ? ""
                : ": " + first.get(0).exact();
        return Table.titled("The first keys", "key", "time", "forecast", level + "% from", "to")
                .add(Wording.shortened(key + variable))
                .add(time)
                .add(Rounding.ofForecast(figures[0], figures[1], figures[2]), figures)
                .build();
    }

    private static Optional<Table> choicesOf(Key key, Map<String, Scalar> headline) {
        List<String> paths = headline.keySet().stream()
                .filter(path -> path.startsWith(CHOICE))
                .toList();
        if (paths.isEmpty()) {
            return Optional.empty();
        }
        Table.Builder table = Table.titled(
                        "The first keys' choices",
                        Stream.concat(Stream.of("key"), paths.stream().map(path -> path.substring(CHOICE.length())))
                                .toList())
                .add(Wording.shortened(key.toString()));
        paths.forEach(path -> table.add(Objects.requireNonNull(headline.get(path))));
        return Optional.of(table.build());
    }

    /** Takes in the keys that follow. Kinds are admitted in the order in which they first occur, up to a limit. */
    void add(PanelSummary later, int limit) {
        keys += later.keys;
        view = view.or(() -> later.view);
        total = total.isEmpty() ? later.total : total;
        later.starts.ifPresent(more -> starts =
                Optional.of(starts.map(own -> own.followedBy(more, MOST_SHOWN)).orElse(more)));
        later.choices.ifPresent(more -> choices =
                Optional.of(choices.map(own -> own.followedBy(more, MOST_SHOWN)).orElse(more)));
        latest.addAll(later.latest.subList(0, Math.min(later.latest.size(), MOST_LISTED - latest.size())));
        later.numbers.forEach((path, spread) -> {
            if (numbers.size() < limit || numbers.containsKey(path)) {
                numbers.computeIfAbsent(path, unused -> new Spread()).add(spread);
            }
        });
        later.texts.forEach(
                (path, counts) -> tally(texts.computeIfAbsent(path, unused -> new LinkedHashMap<>()), counts, limit));
        notes.add(later.notes, limit);
        levels.add(later.levels);
    }

    private static <T> void tally(Map<T, SomeKeys> counts, Map<T, SomeKeys> more, int limit) {
        more.forEach((item, some) -> {
            if (counts.size() < limit || counts.containsKey(item)) {
                counts.computeIfAbsent(item, unused -> new SomeKeys()).add(some);
            }
        });
    }

    private static <T> List<Map.Entry<T, SomeKeys>> commonest(Map<T, SomeKeys> counts) {
        return counts.entrySet().stream()
                .sorted(Map.Entry.comparingByValue(
                        Comparator.comparingLong(SomeKeys::count).reversed()))
                .limit(MOST_SHOWN)
                .toList();
    }

    public List<Note> notes() {
        return notes.told();
    }

    public Fields fields() {
        Fields.Builder means = Fields.builder();
        numbers.forEach((path, spread) -> means.put(path, spread.mean()));
        Fields.Builder fields = Fields.builder().put("keys", (double) keys).put("mean_over_keys", means.build());
        levels.fields().ifPresent(byLevel -> fields.put("by_level", byLevel));
        return fields.build();
    }

    public List<Block> describe() {
        if (view.isPresent()) {
            List<Block> blocks = new ArrayList<>(PanelViews.describe(
                    view.get(),
                    path -> path.equals(PanelView.KEYS)
                            ? (double) keys
                            : Optional.ofNullable(numbers.get(path))
                                    .map(Spread::mean)
                                    .orElse(Double.NaN)));
            levels.table().ifPresent(blocks::add);
            return blocks;
        }
        List<Block> blocks = new ArrayList<>(List.of(Facts.titled("").with(KEYS, (double) keys)));
        blocks.addAll(total);
        if (total.isEmpty()) {
            starts.ifPresent(blocks::add);
        }
        choices.ifPresent(blocks::add);
        if (!latest.isEmpty()) {
            blocks.add(keysByTimes());
        }
        texts.forEach((path, counts) -> {
            Table.Builder table = Table.titled("Commonest values of " + path, path, "keys", "which");
            commonest(counts)
                    .forEach(entry -> table.add(entry.getKey())
                            .add((double) entry.getValue().count())
                            .add(entry.getValue().names()));
            blocks.add(table.build());
        });
        if (!numbers.isEmpty()) {
            Table.Builder table = Table.titled(
                    "Across the keys"
                            + (keys > Spread.SAMPLE
                                    ? "; medians are of a sample of " + Wording.count(Spread.SAMPLE, "key")
                                    : ""),
                    "field",
                    "keys",
                    "mean",
                    "median",
                    "least",
                    "greatest");
            numbers.forEach((path, spread) -> table.add(path).add(spread.row()));
            blocks.add(table.build());
        }
        return blocks;
    }

    /** A column for each of the latest times, if the keys share them; or else each key's last value. */
    private Table keysByTimes() {
        String title = latest.size() < keys ? "The first " + Wording.count(latest.size(), "key") : "";
        SeriesRows first = latest.get(0);
        int count = first.size() > MOST_TIMES ? FEW_TIMES : first.size();
        List<String> times = lastOf(first, count, first::time);
        if (latest.stream().allMatch(rows -> lastOf(rows, count, rows::time).equals(times))) {
            Table.Builder table = Table.titled(
                    title, Stream.concat(Stream.of("key"), times.stream()).toList());
            for (SeriesRows rows : latest) {
                table.add(rows.table().title());
                lastOf(rows, count, rows::text).forEach(table::add);
            }
            return table.build();
        }
        Table.Builder table = Table.titled(title, "key", "last time", "value");
        latest.forEach(rows ->
                table.add(rows.table().title()).add(rows.time(rows.size() - 1)).add(rows.text(rows.size() - 1)));
        return table.build();
    }

    private static List<String> lastOf(SeriesRows rows, int count, IntFunction<String> cell) {
        return IntStream.range(Math.max(0, rows.size() - count), rows.size())
                .mapToObj(cell)
                .toList();
    }

    void write(Encoder out) {
        out.whole(keys);
        out.optional(view, out::put);
        out.list(total, block -> out.put(Block.class, block));
        out.optional(starts, out::put);
        out.optional(choices, out::put);
        out.list(latest, out::put);
        levels.write(out);
        out.map(numbers, spread -> spread.write(out));
        out.map(texts, counts -> out.map(counts, some -> some.write(out)));
        notes.write(out);
    }

    static PanelSummary read(Decoder in) {
        PanelSummary summary = new PanelSummary();
        summary.keys = in.whole();
        summary.view = in.optional(() -> in.get(PanelView.class));
        summary.total = in.all(Block.class);
        summary.starts = in.optional(() -> in.get(Table.class));
        summary.choices = in.optional(() -> in.get(Table.class));
        summary.latest.addAll(in.all(SeriesRows.class));
        summary.levels.read(in);
        summary.numbers.putAll(in.map(() -> Spread.read(in)));
        summary.texts.putAll(in.map(() -> in.map(() -> SomeKeys.read(in))));
        summary.notes.read(in);
        return summary;
    }
}
