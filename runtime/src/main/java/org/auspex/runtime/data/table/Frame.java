package org.auspex.runtime.data.table;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.IntStream;
import org.auspex.runtime.data.problem.Problem;
import org.auspex.runtime.data.problem.Wording;
import org.auspex.runtime.data.series.Series;
import org.auspex.runtime.data.time.Timeline;
import org.auspex.runtime.data.value.Block;
import org.auspex.runtime.data.value.Facts;
import org.auspex.runtime.data.value.Fields;
import org.auspex.runtime.data.value.ListValue;
import org.auspex.runtime.data.value.Note;
import org.auspex.runtime.data.value.Scalar;
import org.auspex.runtime.data.value.Value;

/** The language's {@code data}: the columns of one key, on one timeline. */
public final class Frame implements Value {
    static final int NO_ROW = -1;

    private final Dataset source;
    private final Timeline times;
    private final int[] rowAt;
    private final Map<String, Series> columns = new ConcurrentHashMap<>();

    Frame(Dataset source, Timeline times, int[] rowAt) {
        this.source = source;
        this.times = times;
        this.rowAt = rowAt;
    }

    /** The same series each time it is asked for, so that models can recognise it. */
    public Series column(String name) {
        return columns.computeIfAbsent(name, this::extract);
    }

    private Series extract(String name) {
        Cells column = source.column(name);
        double[] values = new double[rowAt.length];
        for (int i = 0; i < values.length; i++) {
            int row = rowAt[i];
            if (row != NO_ROW && column.isBad(row)) {
                throw Problem.inData(column.badText(row)
                                        .map(text -> "`" + text + "`")
                                        .orElse("the text") + " in column `" + name + "` is not a number")
                        .hint("write numbers with a decimal point, and leave a missing value empty or write NA")
                        .at(source.placeOf(row))
                        .failure();
            }
            values[i] = row == NO_ROW ? Double.NaN : column.get(row);
        }
        return Series.column(name, times, values);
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
        int[] skipped =
                IntStream.range(0, rowAt.length).filter(i -> rowAt[i] == NO_ROW).toArray();
        List<Note> notes = new ArrayList<>();
        if (!times.calendar().months().isEmpty()) {
            notes.add(
                    Note.of(
                            "The record covers only the months "
                                    + times.calendar().months()
                                    + " of each year, so one year's last is followed by the next one's first. `months:` changes that."));
        }
        if (skipped.length > 0) {
            notes.add(Note.of("The file has no row for " + Wording.count(skipped.length, "period") + ", first "
                    + times.label(skipped[0]) + "; the values there are missing."));
        }
        return notes;
    }
}
