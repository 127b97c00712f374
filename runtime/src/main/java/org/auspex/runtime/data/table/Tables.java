package org.auspex.runtime.data.table;

import java.util.Optional;
import org.auspex.runtime.data.file.Findings;
import org.auspex.runtime.data.file.ReadAhead;
import org.auspex.runtime.data.layout.Body;
import org.auspex.runtime.data.layout.DataFile;
import org.auspex.runtime.data.layout.Located;
import org.auspex.runtime.data.layout.RowFilter;
import org.auspex.runtime.data.layout.TableLayout;

/** Reads a table from its first byte to a {@link Dataset}: file, header, layout, body, cells. */
public final class Tables {
    private Tables() {}

    public static Dataset read(ReadOptions options) {
        return read(DataFile.open(options.file(), options.shownAs(), options.format()), options);
    }

    public static Dataset read(DataFile file, ReadOptions options) {
        Located table = Located.in(file.views(), options.arrangement(), options.shownAs());
        Findings findings = new Findings();
        table.report(findings);
        TableLayout layout =
                new TableLayout(table.header(), table.view().head(), options.arrangement(), options.shownAs());
        layout.report(findings);
        RowCollector entries = new RowCollector(options, layout, findings);
        RowFilter filter = options.filter(layout);
        Body body = new Body(
                layout, filter, table.view().mayShift(), options.arrangement().lastLine(), findings, entries::add);
        ReadAhead.read(table.view(), table.header().line(), body);
        body.finish();
        filter.tally().report(findings, options.shownAs());
        return entries.finish(file.hash(), table.view().separator(), Optional.empty());
    }
}
