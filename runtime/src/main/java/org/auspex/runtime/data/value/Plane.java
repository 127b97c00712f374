package org.auspex.runtime.data.value;

/**
 * Dots between two numbered axes, or a map of a grid's values.
 *
 * @param xs and {@code ys}, of the dots; none for a map
 * @param cells by row from the top, then by column; none for dots
 * @param range the values that a map's lightest and darkest shades stand for
 */
public record Plane(String title, String across, String up, double[] xs, double[] ys, double[][] cells, double[] range)
        implements Block {
    public static Plane ofDots(String title, String across, String up, double[] xs, double[] ys) {
        return new Plane(title, across, up, xs, ys, new double[0][], new double[0]);
    }

    public static Plane ofCells(String title, double[][] cells, double least, double greatest) {
        return new Plane(title, "column", "row", new double[0], new double[0], cells, new double[] {least, greatest});
    }
}
