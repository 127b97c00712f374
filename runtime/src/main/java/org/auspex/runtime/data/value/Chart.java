package org.auspex.runtime.data.value;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.auspex.runtime.data.time.Timeline;

/**
 * Layers drawn over one horizontal axis of evenly spaced, labelled positions.
 *
 * @param axis the name of the horizontal axis, or empty when it is time
 */
public record Chart(String title, String axis, List<String> labels, List<Layer> layers) implements Block {
    /** How a layer is drawn. */
    public enum Mark {
        /** Observed values. */
        HISTORY,
        LINE,
        DASHED,
        /** A faint line, one of many. */
        PATH,
        /** The area between two lines. */
        BAND,
        BARS,
        POINTS
    }

    /**
     * Values at consecutive positions.
     *
     * @param offset the position of the first value
     * @param upper the upper edge of a band; empty for other marks
     */
    public record Layer(Mark mark, String name, int offset, double[] values, double[] upper) {
        public static Layer of(Mark mark, String name, int offset, double[] values) {
            return new Layer(mark, name, offset, values, new double[0]);
        }
    }

    public static Chart overTime(String title, Timeline times) {
        return new Chart(
                title,
                "",
                IntStream.range(0, times.length()).mapToObj(times::localLabel).toList(),
                List.of());
    }

    public static Chart over(String title, String axis, List<String> labels) {
        return new Chart(title, axis, labels, List.of());
    }

    /** A chart over the positions 1 to {@code count}. */
    public static Chart overCounts(String title, String axis, int count) {
        return over(
                title,
                axis,
                IntStream.rangeClosed(1, count).mapToObj(Integer::toString).toList());
    }

    public Chart with(Mark mark, String name, double[] values) {
        return with(Layer.of(mark, name, 0, values));
    }

    public Chart with(Layer layer) {
        List<Layer> all = new ArrayList<>(layers);
        all.add(layer);
        return new Chart(title, axis, labels, List.copyOf(all));
    }
}
