package org.auspex.spark;

import java.io.Serializable;
import java.util.List;
import org.auspex.runtime.data.file.Findings;
import org.auspex.runtime.data.file.Row;
import org.auspex.runtime.data.layout.Header;
import org.auspex.runtime.data.layout.Located;
import org.auspex.runtime.data.layout.TableLayout;
import org.auspex.runtime.data.table.ReadOptions;
import org.auspex.runtime.data.value.Note;

/**
 * What the head of a file says of it.
 *
 * @param separator empty if it has none
 */
record Shape(Header header, List<Row> head, boolean mayShift, String separator, List<Note> findings)
        implements Serializable {

    static Shape of(Located table) {
        Findings findings = new Findings();
        table.report(findings);
        return new Shape(
                table.header(),
                List.copyOf(table.view().head()),
                table.view().mayShift(),
                table.view().separator().map(String::valueOf).orElse(""),
                findings.all());
    }

    TableLayout layout(ReadOptions options) {
        return new TableLayout(header, head, options.arrangement(), options.shownAs());
    }
}
