package org.auspex.runtime.forecast;

import java.util.List;
import org.auspex.runtime.data.series.Series;

/**
 * A history as a model saw it, where that is not as it was read.
 *
 * @param marks each has a value at the times to which its label applies
 */
public record Mended(Series history, List<Series> marks) {}
