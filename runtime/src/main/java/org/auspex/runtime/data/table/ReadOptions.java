package org.auspex.runtime.data.table;

import java.nio.file.Path;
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
import org.auspex.runtime.data.source.Location;
import org.auspex.runtime.data.time.Period;

/**
 * How to read one table.
 *
 * @param shownAs that of the location
 * @param keys what the spec calls the key columns of the arrangement
 * @param periods seasonal periods that replace the calendar's own; may be empty
 * @param months the months of each year to keep; when empty, those that the file covers
 * @param aggregate makes one value of those that share a time; without it they are an error
 * @param labels the columns that tell apart rows of one time, as an archive's origins do
 */
public record ReadOptions(
        Location location,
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
        Optional<ToDoubleFunction<double[]>> aggregate,
        Timing timing,
        List<String> labels) {
    public Path file() {
        return location.file();
    }

    public RowFilter filter(TableLayout layout) {
        return new RowFilter(where, layout, numbers);
    }

    public ReadOptions labelledBy(List<String> columns) {
        return new ReadOptions(
                location,
                shownAs,
                format,
                arrangement,
                keys,
                where,
                numbers,
                times,
                periods,
                months,
                from,
                to,
                aggregate,
                timing,
                columns);
    }
}
