package org.auspex.runtime.data.table;

import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.auspex.runtime.data.file.Findings;
import org.auspex.runtime.data.file.ReadAhead;
import org.auspex.runtime.data.file.RowSource;
import org.auspex.runtime.data.layout.Body;
import org.auspex.runtime.data.layout.DataFile;
import org.auspex.runtime.data.layout.DataRow;
import org.auspex.runtime.data.layout.FilterTally;
import org.auspex.runtime.data.layout.Located;
import org.auspex.runtime.data.layout.RowFilter;
import org.auspex.runtime.data.layout.TableLayout;
import org.auspex.runtime.data.problem.Problem;
import org.auspex.runtime.data.source.Database;
import org.auspex.runtime.data.source.Location;
import org.auspex.runtime.data.source.QueryRows;

/** Reads a table from its first byte to a {@link Dataset}: file, header, layout, body, cells. */
public final class Tables {
    private Tables() {}

    public static Dataset read(ReadOptions options) {
        return read(options.location(), options);
    }

    /** From another place than the spec's, as a copy of it. */
    public static Dataset read(Location location, ReadOptions options) {
        if (location.isQuery()) {
            try (QueryRows rows = QueryRows.of(location)) {
                return read(List.of(rows), rows::hash, options);
            }
        }
        List<Location.Part> parts = location.parts();
        if (parts.size() == 1) {
            // A copy goes by the name of its original.
            return read(
                    open(
                            location.equals(options.location())
                                    ? parts.get(0)
                                    : new Location.Part(parts.get(0).file(), options.shownAs()),
                            options),
                    options);
        }
        return new StackedFiles(parts, options).read();
    }

    static DataFile open(Location.Part part, ReadOptions options) {
        if (Database.isSqlite(part.file())) {
            throw Problem.inSpec("`" + part.shownAs() + "` is an SQLite database, which is read with a query")
                    .hint("add `query: \"select ... from ...\"`")
                    .about("path")
                    .failure();
        }
        return DataFile.open(part.file(), part.shownAs(), options.format());
    }

    public static Dataset read(DataFile file, ReadOptions options) {
        return read(file.views(), file::hash, options);
    }

    private static Dataset read(List<RowSource> views, Supplier<String> hash, ReadOptions options) {
        Findings findings = new Findings();
        Located table = Located.in(views, options.arrangement(), options.shownAs());
        table.report(findings);
        TableLayout layout =
                new TableLayout(table.header(), table.view().head(), options.arrangement(), options.shownAs());
        layout.report(findings);
        RowCollector entries = new RowCollector(options, layout, findings);
        readBody(table, layout, options, findings, entries::add).report(findings, options.shownAs());
        return entries.finish(hash.get(), table.view().separator(), Optional.empty());
    }

    static FilterTally readBody(
            Located table, TableLayout layout, ReadOptions options, Findings findings, Consumer<DataRow> sink) {
        RowFilter filter = options.filter(layout);
        Body body = new Body(
                layout, filter, table.view().mayShift(), options.arrangement().lastLine(), findings, sink);
        ReadAhead.read(table.view(), table.header().line(), body);
        body.finish();
        return filter.tally();
    }
}
