package org.auspex.runtime.systems.equations;

import java.util.OptionalDouble;
import org.auspex.runtime.data.series.Calculus;
import org.auspex.runtime.data.series.Formula;
import org.auspex.runtime.data.value.Value;

/**
 * The sites of an indexed state or param, numbered from 1.
 *
 * @param closed true for a ring, false for a line
 * @param values at each site
 * @param outside what lies beyond a line's ends; when empty, the nearest site
 */
public record Lattice(boolean closed, double[] values, OptionalDouble outside) implements Value {
    public static final int MOST_SITES = 400;

    /** The name that stands for every site in an equation. */
    public static final String INDEX = "i";

    /** The function that adds a formula up over the sites. */
    public static final String SUM = "sum";

    static String siteName(String name, int site) {
        return name + "_" + site;
    }

    int size() {
        return values.length;
    }

    Formula at(String name, int site) {
        if (!closed && outside.isPresent() && (site < 1 || site > size())) {
            return Calculus.constant(outside.getAsDouble());
        }
        return new Formula.Param(
                siteName(name, closed ? Math.floorMod(site - 1, size()) + 1 : Math.max(1, Math.min(size(), site))));
    }
}
