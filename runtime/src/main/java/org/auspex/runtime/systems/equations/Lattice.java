package org.auspex.runtime.systems.equations;

import java.util.List;
import java.util.OptionalDouble;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.auspex.runtime.data.series.Calculus;
import org.auspex.runtime.data.series.Formula;
import org.auspex.runtime.data.value.Value;

/**
 * The sites of an indexed state or param, numbered from 1 along each of its one or two directions.
 *
 * @param closed whether the last site is next to the first, as on a ring
 * @param sizes the number of sites; for a grid, of rows and of columns
 * @param values at each site, row by row; those of a state may be made of params
 * @param stated false where the spec gives no values, and they are 0
 * @param outside what lies beyond the ends; when empty, the nearest site
 */
public record Lattice(boolean closed, List<Integer> sizes, List<Formula> values, boolean stated, OptionalDouble outside)
        implements Value {
    public static final int MOST_SITES = 400;

    /** The name that stands for every site in an equation, or for every row of a grid. */
    public static final String INDEX = "i";

    /** That for every column of a grid, and for the sites that a sum runs over. */
    public static final String SECOND_INDEX = "j";

    /** The function that adds a formula up over the sites. */
    public static final String SUM = "sum";

    /** The function that holds a list of numbers, or of such lists, for an index to pick from. */
    public static final String LIST = "list";

    /** Where a site lies. */
    public record Site(Lattice lattice, List<Integer> place) {
        /** Between lattices of different shapes, none. */
        public double distanceTo(Site other) {
            double squares = 0;
            for (int d = 0; d < place.size() && lattice.sizes.equals(other.lattice.sizes); d++) {
                int apart = Math.abs(place.get(d) - other.place.get(d));
                squares += Math.pow(lattice.closed ? Math.min(apart, lattice.sizes.get(d) - apart) : apart, 2);
            }
            return Math.sqrt(squares);
        }
    }

    static String siteName(String name, List<Integer> place) {
        return place.stream().map(number -> "_" + number).collect(Collectors.joining("", name, ""));
    }

    /** Row by row. */
    List<List<Integer>> places() {
        int columns = sizes.get(sizes.size() - 1);
        return IntStream.range(0, values.size())
                .mapToObj(k -> sizes.size() == 1 ? List.of(k + 1) : List.of(k / columns + 1, k % columns + 1))
                .toList();
    }

    boolean holds(int direction, int number) {
        return number >= 1 && number <= sizes.get(direction);
    }

    Formula at(String name, List<Integer> place) {
        if (!closed && outside.isPresent() && !IntStream.range(0, place.size()).allMatch(d -> holds(d, place.get(d)))) {
            return Calculus.constant(outside.getAsDouble());
        }
        return new Formula.Param(siteName(
                name,
                IntStream.range(0, place.size())
                        .mapToObj(d -> closed
                                ? Math.floorMod(place.get(d) - 1, sizes.get(d)) + 1
                                : Math.max(1, Math.min(sizes.get(d), place.get(d))))
                        .toList()));
    }
}
