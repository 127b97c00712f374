package org.auspex.runtime.data.series;

import org.auspex.runtime.data.value.Value;

/**
 * What the language calls a series: either a {@link Series}, or a {@link Symbol} that has no values of its own.
 */
public sealed interface Term extends Value permits Series, Symbol {
    Formula formula();

    /** How the term is written in the user's own names. */
    default String label() {
        return formula().text();
    }
}
