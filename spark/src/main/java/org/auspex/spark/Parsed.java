package org.auspex.spark;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.auspex.runtime.data.binary.Encoder;
import org.auspex.runtime.data.file.Findings;
import org.auspex.runtime.data.file.Row;
import org.auspex.runtime.data.layout.Body;
import org.auspex.runtime.data.layout.RowFilter;
import org.auspex.runtime.data.layout.TableLayout;
import org.auspex.runtime.data.problem.Failure;
import org.auspex.runtime.data.table.Key;
import org.auspex.runtime.data.table.ReadOptions;
import org.auspex.runtime.data.table.RowCollector;

/** One part of a file, cut into the pieces of its keys. */
record Parsed(List<Piece> pieces, Evidence evidence) implements Serializable {
    /**
     * Where a part lies in its file.
     *
     * @param linesBefore 0 for the first part
     */
    record Position(String source, int part, int linesBefore, boolean isLast) {}

    /** A problem is returned, not thrown: Spark would only try the task again. */
    static Parsed of(Position at, ReadOptions options, Shape shape, Consumer<Predicate<Row>> rows) {
        TableLayout layout = shape.layout(options);
        Findings findings = new Findings();
        RowCollector marker = new RowCollector(options, layout, findings);
        Map<List<String>, Encoder> byKey = new HashMap<>();
        Map<String, Evidence.PlacedRow> witnesses = new HashMap<>();
        AtomicLong count = new AtomicLong();
        RowFilter filter = options.filter(layout);
        Body body = new Body(
                        layout, filter, shape.mayShift(), options.arrangement().lastLine(), findings, entry -> {
                            Piece.write(entry, byKey.computeIfAbsent(entry.key(), unused -> new Encoder()));
                            long number = count.incrementAndGet();
                            marker.marks(
                                    entry,
                                    mark -> witnesses.computeIfAbsent(
                                            mark, unused -> new Evidence.PlacedRow(at.part, number, entry)));
                        })
                .resumingAfter(at.linesBefore);
        Encoder problem = new Encoder();
        try {
            rows.accept(body);
            if (at.isLast) {
                body.finish();
            } else {
                body.requireNoNotes();
            }
        } catch (Failure failure) {
            problem.put(failure.problem());
        }
        List<Piece> pieces = new ArrayList<>();
        byKey.forEach((values, entries) ->
                pieces.add(new Piece(at.source, new Key(options.keys(), values), at.part, entries.bytes())));
        return new Parsed(
                pieces,
                new Evidence(
                        at.part,
                        witnesses,
                        findings.all(),
                        filter.tally(),
                        problem.bytes(),
                        pieces.stream()
                                .mapToLong(piece -> piece.entries().length)
                                .sum()));
    }
}
