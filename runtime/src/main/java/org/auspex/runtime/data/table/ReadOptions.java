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
        Optional<ToDoubleFunction<double[]>> aggregate,
        Timing timing) {

    public RowFilter filter(TableLayout layout) {
        return new RowFilter(where, layout, numbers);
    }
}
