package org.auspex.runtime.data.value;

/**
 * How to describe a result for a whole panel, as plain data that holds none of one key's figures.
 *
 * @param kind tells the library which code draws it
 */
public record PanelView(String kind, Value plan) {
    /** The path of the figure that weighs a key in the means of the others. */
    public static final String WEIGHT = "weight";

    /** The path under which a view is told the number of keys; no figure can have it. */
    public static final String KEYS = "#keys";

    /** The kind whose plan is a sentence on all the keys together, and which leaves their figures in the usual table. */
    public static final String FINDING = "finding";
}
