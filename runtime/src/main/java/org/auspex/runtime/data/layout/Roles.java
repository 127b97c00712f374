package org.auspex.runtime.data.layout;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.ToIntFunction;
import org.auspex.runtime.data.file.Names;
import org.auspex.runtime.data.file.Row;
import org.auspex.runtime.data.problem.Problem;
import org.auspex.runtime.data.problem.Wording;

/**
 * Guesses which columns of a table hold its times, its keys and the series to forecast.
 *
 * @param counts whether the table has dates but nothing to add up, so that its rows are to be counted
 */
public record Roles(List<String> time, List<String> keys, List<String> values, boolean counts) {
    private static final int MOST_ROWS = 500_000;

    /** Whether a column's name says that its values add up. */
    public static boolean isNamedAsTakings(String column) {
        return ColumnSurvey.isNamedAsTakings(column);
    }

    /** What the user named is kept. The values come likeliest first; none means a wide table or a grid. */
    public static Roles guess(DataFile file, Arrangement wanted, String shownAs) {
        List<String> time = wanted.time();
        List<String> keys = wanted.keys();
        Located table = Located.in(file.views(), wanted, shownAs);
        Header header = table.header();
        TableLayout layout = new TableLayout(
                header, table.view().head(), wanted.layout().isPresent() ? wanted : Arrangement.DETECTED, shownAs);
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
                    List.of(),
                    false);
        }
        List<String> times = time.isEmpty() ? survey.time() : time;
        if (wanted.names().isPresent()) {
            return new Roles(times, keys, List.of(), false);
        }
        List<String> labels = keys.isEmpty() ? survey.keys(times, name -> !times.contains(name)) : keys;
        boolean isLog = survey.isLog(times) || survey.isDatedLog(times, labels);
        List<String> panel = isLog ? keys : labels;
        ToIntFunction<String> remoteness = isLog ? survey::remotenessInLog : ColumnSurvey::remoteness;
        List<String> values = header.names().stream()
                .filter(name -> Names.find(name, times).isEmpty()
                        && Names.find(name, panel).isEmpty()
                        && survey.isNumeric(name))
                .sorted(Comparator.comparing(survey::labelsRows).thenComparingInt(remoteness))
                .toList();
        if (isLog && values.stream().allMatch(name -> remoteness.applyAsInt(name) == 2)) {
            return new Roles(times, panel, List.of("count"), true);
        } else if (values.isEmpty()) {
            throw Problem.inData("`" + shownAs + "` has no column of numbers to forecast")
                    .hint("its columns are " + Wording.quoted(header.names(), "and"))
                    .failure();
        }
        return new Roles(times, panel, values, false);
    }
}
