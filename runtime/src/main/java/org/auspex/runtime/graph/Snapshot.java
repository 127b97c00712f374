package org.auspex.runtime.graph;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.auspex.runtime.data.series.Series;
import org.auspex.runtime.data.table.Frame;
import org.auspex.runtime.data.table.Key;
import org.auspex.runtime.data.value.Block;
import org.auspex.runtime.data.value.Fields;
import org.auspex.runtime.data.value.Note;
import org.auspex.runtime.data.value.PanelView;
import org.auspex.runtime.data.value.Scalar;
import org.auspex.runtime.data.value.Table;
import org.auspex.runtime.data.value.Value;
import org.auspex.runtime.forecast.Forecast;
import org.auspex.runtime.forecast.Glance;
import org.auspex.runtime.model.Model;

/**
 * What a value says of itself, as plain data: all that reports need, and what the cache keeps.
 *
 * @param parts which of headline, rows, blocks and fields were asked for; the others are empty
 * @param contents what stands in for rows, where both they and the headline were asked for
 */
public record Snapshot(
        Role role,
        List<Note> notes,
        Optional<PanelView> view,
        Set<Part> parts,
        Map<String, Scalar> headline,
        Optional<Table> rows,
        Optional<Table> contents,
        List<Block> blocks,
        Value fields,
        Glance glance) {

    /** What kind of value it was. */
    public enum Role {
        FORECAST,
        MODEL,
        /** A data table, or a column as it was read. */
        RAW,
        OTHER
    }

    /** The parts that take work to make. A forecast always has its rows. */
    public enum Part {
        HEADLINE,
        ROWS,
        BLOCKS,
        FIELDS
    }

    /** Says which parts of each result are needed. */
    @FunctionalInterface
    public interface Wanted {
        Set<Part> of(String declaration, Key key);
    }

    static Snapshot of(Value value, List<Note> more, Set<Part> parts) {
        List<Note> notes = Stream.concat(
                        value.notes().stream(),
                        more.stream().distinct().filter(note -> !value.notes().contains(note)))
                .toList();
        Role role = roleOf(value);
        Optional<Table> rows = parts.contains(Part.ROWS) || role == Role.FORECAST ? value.rows() : Optional.empty();
        return new Snapshot(
                role,
                notes,
                parts.contains(Part.HEADLINE) ? value.panelView() : Optional.empty(),
                parts,
                parts.contains(Part.HEADLINE) ? value.headline() : Map.of(),
                rows,
                rows.isEmpty() && role == Role.OTHER && parts.containsAll(Set.of(Part.ROWS, Part.HEADLINE))
                        ? Contents.of(value)
                        : Optional.empty(),
                parts.contains(Part.BLOCKS) ? blocksOf(value, !parts.contains(Part.FIELDS)) : List.of(),
                parts.contains(Part.FIELDS) ? value.plain() : Fields.NONE,
                value instanceof Forecast forecast ? Glance.of(forecast) : Glance.NONE);
    }

    private static List<Block> blocksOf(Value value, boolean ofKey) {
        return ofKey
                ? value.describeAsKey().stream()
                        .filter(block -> !(block instanceof Table table && table.detail()))
                        .toList()
                : value.describe();
    }

    private static Role roleOf(Value value) {
        if (value instanceof Forecast) {
            return Role.FORECAST;
        }
        if (value instanceof Model) {
            return Role.MODEL;
        }
        return value instanceof Frame || (value instanceof Series series && series.isAsRead()) ? Role.RAW : Role.OTHER;
    }

    /** Its rows, or else its contents or its figures. */
    public Optional<Table> table() {
        return rows.or(() -> contents)
                .or(() -> Optional.of(headline)
                        .filter(figures -> !figures.isEmpty())
                        .map(Table::ofScalars));
    }

    Snapshot withNotes(List<Note> others) {
        return new Snapshot(role, others, view, parts, headline, rows, contents, blocks, fields, glance);
    }
}
