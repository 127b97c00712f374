package org.auspex.runtime.data.panel;

import org.auspex.runtime.data.time.Timeline;

/** Some rows of numbers along a calendar, which start at zero and grow to cover the times that they are given. */
public final class Tallies {
    private final double[][] rows;
    private Timeline times;

    public Tallies(int count, Timeline times) {
        this.rows = new double[count][times.length()];
        this.times = times;
    }

    /** Makes room for more times, and gives the position of the first of them in a row. */
    public int cover(Timeline more) {
        if (!times.contains(more.first()) || !times.contains(more.last())) {
            Timeline both = times.union(more);
            for (int i = 0; i < rows.length; i++) {
                double[] wider = new double[both.length()];
                System.arraycopy(rows[i], 0, wider, (int) (times.first() - both.first()), times.length());
                rows[i] = wider;
            }
            times = both;
        }
        return (int) (more.first() - times.first());
    }

    public Timeline times() {
        return times;
    }

    /** The row itself, to add to. A later {@link #cover} may replace it. */
    public double[] row(int number) {
        return rows[number];
    }
}
