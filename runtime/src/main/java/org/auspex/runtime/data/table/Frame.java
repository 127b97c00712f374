package org.auspex.runtime.data.table;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.IntPredicate;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.auspex.runtime.data.cell.Ints;
import org.auspex.runtime.data.problem.Problem;
import org.auspex.runtime.data.problem.Wording;
import org.auspex.runtime.data.series.Series;
import org.auspex.runtime.data.time.Timeline;
import org.auspex.runtime.data.time.Unit;
import org.auspex.runtime.data.value.Block;
import org.auspex.runtime.data.value.Facts;
import org.auspex.runtime.data.value.Fields;
import org.auspex.runtime.data.value.ListValue;
import org.auspex.runtime.data.value.Note;
import org.auspex.runtime.data.value.Scalar;
import org.auspex.runtime.data.value.Value;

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
        if (!source.hasNamedRows()) {
            requireOneRowEach(row -> true);
        }
    }

    private void requireOneRowEach(IntPredicate included) {
        BitSet taken = new BitSet();
        for (int i = 0; i < positions.length && source.options().aggregate().isEmpty(); i++) {
            int position = positions[i];
            if (position == OUTSIDE || !included.test(rows.get(i))) {
                continue;
            }
            if (taken.get(position)) {
                int first = IntStream.range(0, i)
                        .filter(j -> positions[j] == position && included.test(rows.get(j)))
                        .findFirst()
                        .orElseThrow();
                boolean clock = times.calendar().unit().compareTo(Unit.HOUR) >= 0
                        && source.options().times().zone().isEmpty();
                throw Problem.inData(times.label(position) + " stands twice, on lines "
                                + source.placeOf(rows.get(first)).line() + " and "
                                + source.placeOf(rows.get(i)).line())
                        .hint(
                                (clock
                                                ? "if the clocks went back then, name their zone, as in `zone: \"Europe/Berlin\"`; "
                                                : "")
                                        + "name the column that tells several series apart with `key:`, or join repeats with `aggregate:`")
                        .at(source.placeOf(rows.get(i)))
                        .failure();
            }
            taken.set(position);
        }
    }

    public ReadOptions options() {
        return source.options();
    }

    /** The same series each time it is asked for, so that models can recognise it. */
    public Series column(String name) {
        return columns.computeIfAbsent(name, this::extract);
    }

    private Series extract(String name) {
        Dataset.Column column = source.column(name);
        if (source.hasNamedRows()) {
            requireOneRowEach(column.rows());
        }
        double[] values = new double[times.length()];
        Arrays.fill(values, Double.NaN);
        Map<Integer, DoubleStream.Builder> repeats = new HashMap<>();
        int model = -1;
        for (int i = 0; i < positions.length; i++) {
            int row = rows.get(i);
            int position = positions[i];
            if (position == OUTSIDE || !column.rows().test(row)) {
                continue;
            }
            Optional<Problem> objection = column.cells().objection(row, model);
            if (objection.isPresent()) {
                throw objection.get().at(source.placeOf(row)).failure();
            }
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
        Series series = Series.column(name, times, values);
        return source.isTimeless() ? series.timeless() : series;
    }

    @Override
    public Value at(Value key) {
        return column(((Scalar) key).exact());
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
        BitSet present = new BitSet();
        Arrays.stream(positions).filter(position -> position != OUTSIDE).forEach(present::set);
        int skipped = times.length() - present.cardinality();
        List<Note> notes = new ArrayList<>();
        if (!times.calendar().months().isEmpty()) {
            notes.add(
                    Note.of(
                            "The record covers only the months "
                                    + times.calendar().months()
                                    + " of each year, so one year's last is followed by the next one's first. `months:` changes that."));
        }
        if (skipped > 0) {
            notes.add(Note.of("The file has no row for " + Wording.count(skipped, "period") + ", first "
                    + times.label(present.nextClearBit(0)) + "; the values there are missing."));
        }
        return notes;
    }
}
