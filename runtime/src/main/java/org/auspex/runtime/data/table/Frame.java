package org.auspex.runtime.data.table;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.IntPredicate;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.auspex.runtime.data.cell.Ints;
import org.auspex.runtime.data.cell.TextColumn;
import org.auspex.runtime.data.problem.Place;
import org.auspex.runtime.data.problem.Problem;
import org.auspex.runtime.data.problem.Wording;
import org.auspex.runtime.data.series.Formula;
import org.auspex.runtime.data.series.Series;
import org.auspex.runtime.data.time.Period;
import org.auspex.runtime.data.time.Repeating;
import org.auspex.runtime.data.time.Timeline;
import org.auspex.runtime.data.time.Unit;
import org.auspex.runtime.data.value.Block;
import org.auspex.runtime.data.value.Facts;
import org.auspex.runtime.data.value.Fields;
import org.auspex.runtime.data.value.ListValue;
import org.auspex.runtime.data.value.Note;
import org.auspex.runtime.data.value.Scalar;
import org.auspex.runtime.data.value.Value;
import org.auspex.runtime.numerics.Statistics;

/** The language's {@code data}: the columns of one key, on one timeline. */
public final class Frame implements Value {
    static final int OUTSIDE = -1;

    private final Dataset source;
    private final Timeline times;
    private final Ints rows;
    private final int[] positions;
    private final Map<String, Series> columns = new ConcurrentHashMap<>();

    /** @param positions where on the timeline each of the rows falls */
    Frame(Dataset source, Timeline times, Ints rows, int[] positions) {
        this.source = source;
        this.times = times;
        this.rows = rows;
        this.positions = positions;
        if (!source.hasNamedRows() && source.options().labels().isEmpty()) {
            requireOneRowEach(row -> true);
        }
    }

    private void requireOneRowEach(IntPredicate included) {
        BitSet taken = new BitSet();
        for (int i = 0; i < positions.length && source.options().aggregate().isEmpty() && !source.listsEvents(); i++) {
            int position = positions[i];
            if (position == OUTSIDE || !included.test(rows.get(i))) {
                continue;
            }
            if (taken.get(position)) {
                int first = IntStream.range(0, i)
                        .filter(j -> positions[j] == position && included.test(rows.get(j)))
                        .findFirst()
                        .orElseThrow();
                throw Problem.inData(times.label(position) + " stands twice, "
                                + source.placeOf(rows.get(first)).and(source.placeOf(rows.get(i))))
                        .hint(
                                source.equalRows(rows).copies().get(i)
                                        ? "the rows are identical, and `duplicates: drop` takes such rows once; or "
                                                + adviceOnRepeats()
                                        : adviceOnRepeats())
                        .at(source.placeOf(rows.get(i)))
                        .failure();
            }
            taken.set(position);
        }
    }

    Timeline times() {
        return times;
    }

    Ints rowsWithin() {
        Ints within = new Ints();
        IntStream.range(0, positions.length)
                .filter(i -> positions[i] != OUTSIDE)
                .forEach(i -> within.add(rows.get(i)));
        return within;
    }

    public ReadOptions options() {
        return source.options();
    }

    public List<String> columnNames() {
        return source.columnNames();
    }

    /** Those that are not columns of words. */
    public List<String> numericNames() {
        return columnNames().stream()
                .filter(name -> !source.column(name).cells().holdsWords())
                .toList();
    }

    /** The same series each time it is asked for, so that models can recognise it. */
    public Series column(String name) {
        return columns.computeIfAbsent(name, this::extract);
    }

    /** What is likeliest comes first: many repeats are a log, and a few at night are the clocks going back. */
    private String adviceOnRepeats() {
        String panel = "name the column that tells several series apart with `key:`, or join repeats with `aggregate:`";
        Spacing spacing = source.spacing();
        ReadOptions options = source.options();
        if (options.times().calendar().isPresent()) {
            return panel + "; for half months, 4-4-5 and the like, leave `calendar:` out";
        } else if (!times.calendar().unit().isTimeOfDay()) {
            return source.absentShare() > 0 ? panel + "; a log of events needs `aggregate: sum, absent: zero`" : panel;
        } else if (source.absentShare() > 0.5) {
            return "for a log of events, add `calendar: day, aggregate: sum, absent: zero`; or " + panel;
        }
        return options.times().zone().isEmpty() && 10 * (spacing.rows() - spacing.times()) <= spacing.rows() + 10
                ? "if the clocks went back then, name their zone, as in `zone: \"Europe/Berlin\"`; " + panel
                : panel;
    }

    private Series extract(String name) {
        Optional<Dataset.Column> column = source.countsRows(name) ? Optional.empty() : Optional.of(source.column(name));
        IntPredicate own = column.map(Dataset.Column::rows).orElse(row -> true);
        if (source.hasNamedRows() || !options().labels().isEmpty()) {
            requireOneRowEach(own);
        }
        boolean counts = column.isEmpty() || options().timing().joining() == Timing.Joining.COUNT;
        if (source.listsEvents()) {
            return events(name, own, counts ? Optional.empty() : column);
        }
        double[] values = counts ? counted(own) : joined(column.orElseThrow());
        if (options().timing().absentIsZero()) {
            BitSet present = present(own);
            IntStream.range(0, values.length).filter(i -> !present.get(i)).forEach(i -> values[i] = 0);
        }
        Optional<Double> hundredPercent = !counts
                ? column.flatMap(cells -> IntStream.range(0, positions.length)
                        .map(rows::get)
                        .filter(row -> own.test(row) && Math.abs(cells.cells().get(row)) > 0)
                        .limit(1)
                        .mapToObj(cells.cells()::hundredPercent)
                        .flatMap(Optional::stream)
                        .findFirst())
                : Optional.empty();
        Series series = Series.column(name, times, values, hundredPercent).withNotes(doubling());
        if (source.isTimeless()) {
            return series.timeless();
        }
        boolean sums = counts || options().timing().joining() == Timing.Joining.SUM;
        // Rows of one time may be summed whatever they measure, as the stocks of several shops are.
        boolean overTime =
                options().times().calendar().isPresent() || options().timing().absentIsZero();
        return options().aggregate().isPresent() && (overTime || !sums) ? series.joined(sums) : series;
    }

    /** Only a sum or a count is changed by a row that stands twice. */
    private List<Note> doubling() {
        Timing timing = options().timing();
        return timing.joining() == Timing.Joining.OTHER || timing.duplicates().isPresent()
                ? List.of()
                : source.equalRows(rows).doubling(positions, times).stream().toList();
    }

    /** The positions that have some of the rows. */
    private BitSet present(IntPredicate included) {
        BitSet present = new BitSet();
        IntStream.range(0, positions.length)
                .filter(i -> positions[i] != OUTSIDE && included.test(rows.get(i)))
                .forEach(i -> present.set(positions[i]));
        return present;
    }

    private double[] counted(IntPredicate included) {
        double[] counts = Statistics.filled(times.length(), Double.NaN);
        for (int i = 0; i < positions.length; i++) {
            if (positions[i] != OUTSIDE && included.test(rows.get(i))) {
                counts[positions[i]] = Double.isNaN(counts[positions[i]]) ? 1 : counts[positions[i]] + 1;
            }
        }
        return counts;
    }

    /** It is made from all the rows, whatever the origin. Of two events at one time, the greater counts. */
    private Series events(String name, IntPredicate included, Optional<Dataset.Column> column) {
        long[] ticks = source.ticksOf(rows);
        Map<Long, DoubleStream.Builder> all = new HashMap<>();
        for (int i = 0; i < ticks.length; i++) {
            int row = rows.get(i);
            if (included.test(row)) {
                column.ifPresent(own -> requireNumber(own, row, -1));
                all.computeIfAbsent(ticks[i], unused -> DoubleStream.builder())
                        .add(column.map(own -> own.cells().get(row)).orElse(1.0));
            }
        }
        ToDoubleFunction<double[]> join = options().aggregate().orElse(sorted -> sorted[sorted.length - 1]);
        NavigableMap<Long, Double> byTick = new TreeMap<>();
        all.forEach((tick, values) ->
                byTick.put(tick, join.applyAsDouble(values.build().sorted().toArray())));
        return Series.evaluate(
                        new Formula.Dated(new Events(name, times.calendar().unit(), byTick)), times)
                .named(name);
    }

    private void requireNumber(Dataset.Column column, int row, int model) {
        Optional<Problem> objection = column.cells().objection(row, model);
        if (objection.isPresent()) {
            throw objection.get().at(source.placeOf(row)).failure();
        }
    }

    private double[] joined(Dataset.Column column) {
        double[] values = Statistics.filled(times.length(), Double.NaN);
        Map<Integer, DoubleStream.Builder> repeats = new HashMap<>();
        int model = -1;
        for (int i = 0; i < positions.length; i++) {
            int row = rows.get(i);
            int position = positions[i];
            if (position == OUTSIDE || !column.rows().test(row)) {
                continue;
            }
            requireNumber(column, row, model);
            model = column.cells().showsUnit(row, model) ? row : model;
            double value = column.cells().get(row);
            if (Double.isNaN(values[position])) {
                values[position] = value;
            } else if (!Double.isNaN(value)) {
                repeats.computeIfAbsent(
                                position, unused -> DoubleStream.builder().add(values[position]))
                        .add(value);
            }
        }
        // Sorted, so that the order of the rows does not show in the rounding.
        repeats.forEach((position, all) -> values[position] = source.options()
                .aggregate()
                .orElseThrow()
                .applyAsDouble(all.build().sorted().toArray()));
        return values;
    }

    @Override
    public Value at(Value key) {
        String name = ((Scalar) key).exact();
        boolean words = source.isTimeless()
                && !source.countsRows(name)
                && source.column(name).texts().isPresent()
                && source.column(name).cells().holdsWords();
        return words ? Scalar.of(attribute(name)) : column(name);
    }

    /** This key's cell in a table of facts, as it is written; empty if it is blank. */
    public String attribute(String name) {
        Optional<TextColumn> texts = source.column(name).texts();
        if (rows.size() > 1 || texts.isEmpty()) {
            throw Problem.inData("`" + name + "` is used as text, which needs one row for each key, but `"
                            + options().shownAs() + "` has more for some")
                    .hint("keep one row for each key, with `where:` or in the file")
                    .at(rows.size() > 1 ? source.placeOf(rows.get(1)) : null)
                    .failure();
        }
        return texts.get().get(rows.get(0));
    }

    /** One row of a table in which several share a time. */
    public final class Entry {
        private final int row;
        private final Period time;

        private Entry(int row, Period time) {
            this.row = row;
            this.time = time;
        }

        public Period time() {
            return time;
        }

        /** The text in one of {@link ReadOptions#labels}. */
        public String label(String column) {
            return source.column(column).texts().orElseThrow().get(row);
        }

        public double number(String column) {
            requireNumber(source.column(column), row, -1);
            return source.column(column).cells().get(row);
        }

        public Place place() {
            return source.placeOf(row);
        }
    }

    /** The key's rows within the times, in the file's order. */
    public List<Entry> entries() {
        long[] ticks = source.ticksOf(rows);
        return IntStream.range(0, rows.size())
                .filter(i -> positions[i] != OUTSIDE)
                .mapToObj(i -> new Entry(rows.get(i), source.periodOf(ticks[i])))
                .toList();
    }

    /** A summary for {@code results.json}; in the language, every name after the dot is a column. */
    @Override
    public Fields fields() {
        return Fields.builder()
                .put("calendar", times.calendar().describe())
                .put("period", times.calendar().period())
                .put("from", times.label(0))
                .put("to", times.label(times.length() - 1))
                .put("columns", ListValue.ofTexts(source.columnNames()))
                .build();
    }

    @Override
    public Map<String, Scalar> headline() {
        return Map.of();
    }

    @Override
    public List<Block> describe() {
        Facts facts = Facts.titled("")
                .with("File", source.options().shownAs())
                .with("Calendar", times.calendar().describe())
                .with("Span", times.span())
                .with("Columns", String.join(", ", source.columnNames()));
        int period = times.calendar().period();
        return List.of(period > 1 ? facts.with("Seasonal period", period) : facts);
    }

    @Override
    public List<Note> notes() {
        BitSet present = present(row -> true);
        int skipped = times.length() - present.cardinality();
        List<Note> notes = new ArrayList<>();
        if (times.calendar().unit() == Unit.MONTH && times.calendar().grid() instanceof Repeating months) {
            notes.add(
                    Note.of(
                            "The record covers only the months "
                                    + months.open().stream()
                                            .map(month -> month + 1)
                                            .toList()
                                    + " of each year, so one year's last is followed by the next one's first. `months:` changes that."));
        }
        if (skipped > 0 && !source.listsEvents()) {
            notes.add(Note.of("The file has no row for " + Wording.count(skipped, "period") + ", first "
                    + times.label(present.nextClearBit(0)) + "; the values there are "
                    + (options().timing().absentIsZero() ? "zero." : "missing.")));
        }
        return notes;
    }
}
