package org.auspex.runtime.data.table;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.ToDoubleFunction;
import org.auspex.runtime.data.cell.NumberStyle;
import org.auspex.runtime.data.cell.TimeStyle;
import org.auspex.runtime.data.file.FileFormat;
import org.auspex.runtime.data.layout.Arrangement;
import org.auspex.runtime.data.layout.RowCondition;
import org.auspex.runtime.data.layout.RowFilter;
import org.auspex.runtime.data.layout.TableLayout;
import org.auspex.runtime.data.time.Period;

/**
 * How to read one file.
 *
 * @param shownAs the path as the spec gives it
 * @param keys what the spec calls the key columns of the arrangement
 * @param periods seasonal periods that replace the calendar's own; may be empty
 * @param months the months of each year to keep; when empty, those that the file covers
 * @param aggregate makes one value of those that share a time; without it they are an error
 */
public record ReadOptions(
        Path file,
        String shownAs,
        FileFormat format,
        Arrangement arrangement,
        List<String> keys,
        Optional<RowCondition> where,
        NumberStyle numbers,
        TimeStyle times,
        List<Integer> periods,
        List<Integer> months,
        Optional<Period> from,
        Optional<Period> to,
        Optional<ToDoubleFunction<double[]>> aggregate) {

    /** What to write if a key column of this file is one of another panel's under a different name. Each must have one that the other lacks. */
    public String adviceOnJoining(List<String> others) {
        String own =
                keys.stream().filter(name -> !others.contains(name)).findFirst().orElseThrow();
        String theirs =
                others.stream().filter(name -> !keys.contains(name)).findFirst().orElseThrow();
        String name = theirs.matches("\\p{L}[\\p{L}\\d_]*") ? theirs : "name";
        List<String> items = new ArrayList<>();
        for (int i = 0; i < keys.size(); i++) {
            String column = "\"" + arrangement.keys().get(i) + "\"";
            String called = keys.get(i).equals(own) ? name : keys.get(i);
            items.add(called.equals(arrangement.keys().get(i)) ? column : "[" + called + ": " + column + "]");
        }
        String option = items.size() == 1 ? items.get(0) : "[" + String.join(", ", items) + "]";
        return "if `" + own + "` is `" + theirs + "`, read `" + shownAs + "` with `key: " + option + "`"
                + (name.equals(theirs) ? "" : ", and the other file likewise");
    }

    public RowFilter filter(TableLayout layout) {
        return new RowFilter(where, layout, numbers, shownAs);
    }
}
