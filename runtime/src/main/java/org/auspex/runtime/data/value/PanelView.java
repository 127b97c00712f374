package org.auspex.runtime.data.value;

import java.util.List;
import java.util.function.ToDoubleFunction;

/** Describes a result for a whole panel. It holds none of one key's data. */
@FunctionalInterface
public interface PanelView {
    /** {@code means} gives the mean over keys of each path of {@link Value#headline}; NaN if no key has it. */
    List<Block> describe(ToDoubleFunction<String> means);
}
