package org.auspex.runtime.report;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.auspex.runtime.data.value.Diagram;

/** Lays a {@link Diagram} out on a circle, as the coordinates that the page's template turns into SVG. */
record DiagramView(String title, List<Dot> dots, List<Stroke> strokes) {
    private static final double RING = 100;
    private static final double NODE = 16;
    private static final double LOOP = 62;

    record Dot(String name, long x, long y, boolean marked) {}

    /** {@code path} is the arc and {@code head} its arrowhead, as SVG path data. */
    record Stroke(String path, String head, String label, long x, long y) {}

    private record Point(double x, double y) {
        Point moved(double angle, double distance) {
            return new Point(x + distance * Math.cos(angle), y + distance * Math.sin(angle));
        }

        double angleTo(Point other) {
            return Math.atan2(other.y - y, other.x - x);
        }

        @Override
        public String toString() {
            return Math.round(x) + " " + Math.round(y);
        }
    }

    static DiagramView of(Diagram diagram) {
        int count = diagram.nodes().size();
        IntToDoubleFunction outward = node -> Math.PI + 2 * Math.PI * node / count;
        List<Point> points = IntStream.range(0, count)
                .mapToObj(node -> new Point(0, 0).moved(outward.applyAsDouble(node), count > 1 ? RING : 0))
                .toList();
        Map<List<Integer>, String> merged = new LinkedHashMap<>();
        diagram.arrows()
                .forEach(arrow ->
                        merged.merge(List.of(arrow.from(), arrow.to()), arrow.label(), (a, b) -> a + ", " + b));
        List<Stroke> strokes = new ArrayList<>();
        merged.forEach((ends, label) -> strokes.add(
                ends.get(0).equals(ends.get(1))
                        ? loop(points.get(ends.get(0)), outward.applyAsDouble(ends.get(0)), label)
                        : arc(points.get(ends.get(0)), points.get(ends.get(1)), label)));
        List<Dot> dots = IntStream.range(0, count)
                .mapToObj(node -> new Dot(
                        diagram.nodes().get(node),
                        Math.round(points.get(node).x),
                        Math.round(points.get(node).y),
                        node == diagram.marked()))
                .toList();
        return new DiagramView(diagram.title(), dots, strokes);
    }

    /** Bent to one side, so that the arrow back does not lie on it. */
    private static Stroke arc(Point from, Point to, String label) {
        double side = from.angleTo(to) - Math.PI / 2;
        Point middle = new Point((from.x + to.x) / 2, (from.y + to.y) / 2);
        Point bend = middle.moved(side, 32);
        Point end = to.moved(to.angleTo(bend), NODE);
        return stroke(
                "M" + from.moved(from.angleTo(bend), NODE) + " Q" + bend + " " + end,
                end,
                to.angleTo(bend),
                label,
                middle.moved(side, 22));
    }

    private static Stroke loop(Point at, double outward, String label) {
        Point end = at.moved(outward + 0.5, NODE);
        return stroke(
                "M" + at.moved(outward - 0.5, NODE) + " C" + at.moved(outward - 0.6, LOOP) + " "
                        + at.moved(outward + 0.6, LOOP) + " " + end,
                end,
                outward + 0.6,
                label,
                at.moved(outward, LOOP - 6));
    }

    private static Stroke stroke(String path, Point tip, double back, String label, Point where) {
        return new Stroke(
                path,
                "M" + tip + " L" + tip.moved(back - 0.35, 10) + " L" + tip.moved(back + 0.35, 10) + " Z",
                label,
                Math.round(where.x),
                Math.round(where.y));
    }
}
