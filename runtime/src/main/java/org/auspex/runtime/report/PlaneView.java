package org.auspex.runtime.report;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.auspex.runtime.data.Numbers;
import org.auspex.runtime.data.value.Plane;
import org.auspex.runtime.data.value.Rounding;

/** A {@link Plane} laid out within a square of {@link #SIDE}, for the page to draw as SVG. A map's cells are square, and its colour bar lies below it. */
record PlaneView(
        String title,
        String across,
        String up,
        String dots,
        List<Patch> patches,
        List<Tick> bottom,
        List<Tick> left,
        Size size,
        List<Patch> bar,
        List<Tick> scale) {
    private static final double SIDE = 300;
    private static final int SHADES = 20;

    /** The room for the axes' labels, and that for a colour bar. */
    private static final double MARGINS = 58;

    private static final double BAR = 42;

    /** Of the frame, with its middle, and the height of the whole picture. */
    record Size(String width, String height, String centre, String middle, String whole) {
        static Size of(double width, double height, double below) {
            return new Size(
                    text(width), text(height), text(width / 2), text(height / 2), text(height + MARGINS + below));
        }
    }

    record Patch(String x, String y, String width, String height, String shade, String text) {}

    record Tick(String at, String text) {}

    static PlaneView of(Plane plane) {
        return plane.cells().length == 0 ? ofDots(plane) : ofCells(plane);
    }

    private static String text(double position) {
        return Numbers.exact(Math.rint(100 * position) / 100);
    }

    /** From a little below the least value to a little above the greatest. */
    private record Axis(double low, double span, boolean rising) {
        static Axis over(double[] values, boolean rising) {
            DoubleSummaryStatistics range =
                    Arrays.stream(values).filter(Double::isFinite).summaryStatistics();
            double span = range.getMax() > range.getMin()
                    ? range.getMax() - range.getMin()
                    : Math.max(1, Math.abs(range.getMax()));
            return range.getCount() == 0
                    ? new Axis(0, 1, rising)
                    : new Axis(range.getMin() - 0.04 * span, 1.08 * span, rising);
        }

        String at(double value) {
            double share = (value - low) / span;
            return text(SIDE * (rising ? share : 1 - share));
        }

        List<Tick> ticks() {
            double unit = Math.pow(10, Math.floor(Math.log10(span / 5)));
            double step = unit
                    * IntStream.of(1, 2, 5, 10)
                            .filter(times -> times * unit >= span / 5)
                            .findFirst()
                            .orElse(10);
            double first = Math.ceil(low / step);
            return IntStream.range(0, 6)
                    .mapToDouble(k -> (first + k) * step)
                    .filter(value -> value <= low + span)
                    .mapToObj(value -> new Tick(at(value), Numbers.rounded(value + 0.0, 8)))
                    .toList();
        }
    }

    private static PlaneView ofDots(Plane plane) {
        Axis across = Axis.over(plane.xs(), true);
        Axis up = Axis.over(plane.ys(), false);
        String dots = IntStream.range(0, plane.xs().length)
                .filter(i -> Double.isFinite(plane.xs()[i] + plane.ys()[i]))
                .mapToObj(i -> "M" + across.at(plane.xs()[i]) + " " + up.at(plane.ys()[i]) + "h0")
                .collect(Collectors.joining());
        return new PlaneView(
                plane.title(),
                plane.across(),
                plane.up(),
                dots,
                List.of(),
                across.ticks(),
                up.ticks(),
                Size.of(SIDE, SIDE, 0),
                List.of(),
                List.of());
    }

    private static PlaneView ofCells(Plane plane) {
        double[][] cells = plane.cells();
        double side = SIDE / Math.max(cells.length, cells[0].length);
        double least = plane.range()[0];
        double span = plane.range()[1] - least;
        List<Patch> patches = new ArrayList<>();
        for (int row = 0; row < cells.length; row++) {
            for (int column = 0; column < cells[row].length; column++) {
                double value = cells[row][column];
                patches.add(new Patch(
                        text(column * side),
                        text(row * side),
                        text(side),
                        text(side),
                        text(span > 0 && Double.isFinite(value) ? (value - least) / span : 0),
                        "[" + (row + 1) + "][" + (column + 1) + "]: " + Rounding.NONE.of(value)));
            }
        }
        IntFunction<List<Tick>> ends = count -> IntStream.of(1, count)
                .distinct()
                .mapToObj(at -> new Tick(text((at - 0.5) * side), Integer.toString(at)))
                .toList();
        List<Patch> bar = IntStream.range(0, SHADES)
                .mapToObj(k -> new Patch(
                        text(k * SIDE / SHADES), "0", text(SIDE / SHADES), "12", text(k / (SHADES - 1.0)), ""))
                .toList();
        List<Tick> scale = IntStream.rangeClosed(0, 2)
                .mapToObj(
                        k -> new Tick(text(k * SIDE / 2), Rounding.beside(span).of(least + k * span / 2)))
                .toList();
        return new PlaneView(
                plane.title(),
                plane.across(),
                plane.up(),
                "",
                patches,
                ends.apply(cells[0].length),
                ends.apply(cells.length),
                Size.of(side * cells[0].length, side * cells.length, BAR),
                bar,
                scale);
    }
}
