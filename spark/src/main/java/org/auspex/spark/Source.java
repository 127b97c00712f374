package org.auspex.spark;

import java.io.Serializable;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.auspex.runtime.data.file.Findings;
import org.auspex.runtime.data.layout.DataRow;
import org.auspex.runtime.data.layout.TableLayout;
import org.auspex.runtime.data.table.Dataset;
import org.auspex.runtime.data.table.ReadOptions;
import org.auspex.runtime.data.table.RowCollector;
import org.auspex.runtime.data.table.Spacing;
import org.auspex.runtime.data.value.Note;

/**
 * All that a task needs to turn some keys' pieces into the {@link Dataset} that the local engine would have, cut down to them.
 *
 * @param always the pieces that every task needs: all those of a file that is no panel
 */
record Source(
        String node,
        String hash,
        Shape shape,
        List<DataRow> witnesses,
        List<Note> findings,
        Spacing spacing,
        List<Piece> always)
        implements Serializable {

    Source with(Spacing whole, List<Piece> everywhere) {
        return new Source(node, hash, shape, witnesses, findings, whole, everywhere);
    }

    /** While the file's spacing is unknown, the dataset has that of these pieces. */
    Dataset dataset(ReadOptions options, List<Piece> pieces) {
        Findings found = new Findings();
        shape.findings().forEach(found::add);
        TableLayout layout = shape.layout(options);
        layout.report(found);
        findings.forEach(found::add);
        RowCollector entries = new RowCollector(options, layout, found);
        witnesses.forEach(entries::witness);
        // A coarser panel's piece comes once for each finer key that needs it.
        Set<Piece> own = new TreeSet<>(Comparator.comparing(Piece::key).thenComparingInt(Piece::part));
        Stream.concat(always.stream(), pieces.stream())
                .filter(piece -> piece.source().equals(node))
                .forEach(own::add);
        own.forEach(piece -> piece.forEach(entries::add));
        return entries.finish(
                hash,
                shape.separator().chars().mapToObj(c -> (char) c).findFirst(),
                Optional.of(spacing).filter(known -> known.rows() > 0));
    }
}
