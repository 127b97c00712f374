package org.auspex.runtime.data.layout;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import org.auspex.runtime.data.file.DataFile;
import org.auspex.runtime.data.file.Names;
import org.auspex.runtime.data.file.Row;
import org.auspex.runtime.data.problem.Problem;
import org.auspex.runtime.data.problem.Wording;

/** Guesses which columns of a table hold its times, its keys and the series to forecast. */
public record Roles(List<String> time, List<String> keys, List<String> values) {
    private static final int MOST_ROWS = 500_000;

    /** What the user named is kept. The values come likeliest first; none means a wide table or a grid. */
    public static Roles guess(DataFile file, List<String> time, List<String> keys, String shownAs) {
        Located table = Located.in(
                file.views(),
                new Arrangement(
                        time,
                        keys,
                        Optional.empty(),
                        Optional.empty(),
                        Optional.empty(),
                        Optional.empty(),
                        Integer.MAX_VALUE),
                shownAs);
        Header header = table.header();
        TableLayout layout = new TableLayout(header, table.view().head(), Arrangement.DETECTED, shownAs);
        List<Row> rows = new ArrayList<>();
        table.view().read(header.line(), row -> {
            if (Header.values(row) > 0
                    && row.filled().size() >= Math.min(2, header.names().size())) {
                rows.add(row);
            }
            return rows.size() < MOST_ROWS;
        });
        ColumnSurvey survey = new ColumnSurvey(header, rows);
        if (!layout.isLong()) {
            boolean manySeries = layout.timePosition() < 0
                    && rows.size() > 1
                    && !Header.isValue(header.names().get(0));
            return new Roles(
                    time,
                    keys.isEmpty() && manySeries ? survey.keys(List.of(), name -> !Header.isValue(name)) : keys,
                    List.of());
        }
        List<String> times = time.isEmpty() ? survey.time() : time;
        List<String> panel = keys.isEmpty() ? survey.keys(times, name -> !times.contains(name)) : keys;
        List<String> values = header.names().stream()
                .filter(name -> Names.find(name, times).isEmpty()
                        && Names.find(name, panel).isEmpty()
                        && survey.isNumeric(name))
                .sorted(Comparator.comparing(ColumnSurvey::remoteness))
                .toList();
        if (values.isEmpty()) {
            throw Problem.inData("`" + shownAs + "` has no column of numbers to forecast")
                    .hint("its columns are " + Wording.quoted(header.names(), "and"))
                    .failure();
        }
        return new Roles(times, panel, values);
    }
}
