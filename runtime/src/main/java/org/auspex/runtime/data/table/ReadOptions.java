package org.auspex.runtime.data.table;

import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import org.auspex.runtime.data.time.Period;

/**
 * How to read one file.
 *
 * @param shownAs the path as the spec gives it
 * @param time the time column, or empty to number the rows
 * @param periods seasonal periods that replace the calendar's own; may be empty
 * @param months the months of each year to keep; when empty, those that the file covers
 */
public record ReadOptions(
        Path file,
        String shownAs,
        Optional<String> time,
        List<String> keys,
        List<Integer> periods,
        List<Integer> months,
        Optional<Period> from,
        Optional<Period> to) {}
