package org.auspex.runtime.report;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.function.BiFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.auspex.runtime.data.Numbers;
import org.auspex.runtime.data.value.Plane;

/** A {@link Plane} laid out in a square of {@link #SIDE}, for the page to draw as SVG. */
record PlaneView(
        String title, String across, String up, String dots, List<Patch> patches, List<Tick> bottom, List<Tick> left) {
    private static final double SIDE = 300;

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
        return new PlaneView(plane.title(), plane.across(), plane.up(), dots, List.of(), across.ticks(), up.ticks());
    }

    private static PlaneView ofCells(Plane plane) {
        double[][] cells = plane.cells();
        double width = SIDE / cells[0].length;
        double height = SIDE / cells.length;
        double least = plane.range()[0];
        double span = plane.range()[1] - least;
        List<Patch> patches = new ArrayList<>();
        for (int row = 0; row < cells.length; row++) {
            for (int column = 0; column < cells[row].length; column++) {
                double value = cells[row][column];
                patches.add(new Patch(
                        text(column * width),
                        text(row * height),
                        text(width),
                        text(height),
                        text(span > 0 && Double.isFinite(value) ? (value - least) / span : 0),
                        "[" + (row + 1) + "][" + (column + 1) + "]: " + Numbers.brief(value)));
            }
        }
        BiFunction<Integer, Double, List<Tick>> ends = (count, size) ->
                List.of(new Tick(text(size / 2), "1"), new Tick(text(SIDE - size / 2), count.toString()));
        return new PlaneView(
                plane.title() + "; white is " + Numbers.brief(least) + ", and the darkest "
                        + Numbers.brief(least + span),
                plane.across(),
                plane.up(),
                "",
                patches,
                ends.apply(cells[0].length, width),
                ends.apply(cells.length, height));
    }
}
