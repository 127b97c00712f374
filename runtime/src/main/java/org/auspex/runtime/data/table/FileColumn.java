package org.auspex.runtime.data.table;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.auspex.runtime.data.file.Names;
import org.auspex.runtime.data.series.Series;

/** A column as one call of {@code read} gives it. */
public record FileColumn(ReadOptions options, Series series) {
    /** Whether this is another reading of the same column, or of a copy of its file. */
    public boolean isSameAs(FileColumn other) {
        boolean sameTable = options.file()
                        .normalize()
                        .equals(other.options.file().normalize())
                && options.format().sheet().equals(other.options.format().sheet());
        return Names.plain(series.label()).equals(Names.plain(other.series.label()))
                && (sameTable || holds(other.series));
    }

    /** Whether a series has this column's values wherever both have one, and those vary. */
    public boolean holds(Series other) {
        if (!series.calendar().alignsWith(other.calendar())) {
            return false;
        }
        double[] theirs = other.over(series.times());
        int[] shared = IntStream.range(0, theirs.length)
                .filter(t -> !Double.isNaN(theirs[t] + series.get(t)))
                .toArray();
        return Arrays.stream(shared).allMatch(t -> theirs[t] == series.get(t))
                && Arrays.stream(shared).anyMatch(t -> theirs[t] != theirs[shared[0]]);
    }
}
