package org.auspex.runtime.data.layout;

import java.io.Serializable;
import java.util.List;

/**
 * The values of one key at one time, still as text.
 *
 * @param name the series, if a column names it; else empty
 * @param time empty where rows are numbered
 * @param heading the name above the one cell, if the row was cut into several entries; else empty
 */
public record DataRow(int line, List<String> key, String name, String time, List<String> cells, String heading)
        implements Serializable {}
