package org.auspex.runtime.methods.boosting;

import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * A table's features as small numbers, so that a tree tries few splits and counts them fast.
 *
 * @param edges for each feature; a value's bin is the number of edges below it
 * @param cells row after row
 */
record Bins(float[][] edges, byte[] cells) {
    static final int COUNT = 32;

    private static final int SAMPLE = 4000;

    /** Even quantiles, with finer ones in the tails, where holidays and spikes lie. */
    private static final double[] CUTS = DoubleStream.concat(
                    DoubleStream.of(0.005, 0.015, 0.985, 0.995),
                    IntStream.range(1, 28).mapToDouble(i -> i / 28.0))
            .sorted()
            .toArray();

    static Bins of(List<float[]> rows) {
        int width = rows.get(0).length;
        float[][] edges = IntStream.range(0, width)
                .mapToObj(feature -> edgesOf(rows, feature))
                .toArray(float[][]::new);
        byte[] cells = new byte[rows.size() * width];
        for (int row = 0; row < rows.size(); row++) {
            fill(cells, row * width, rows.get(row), edges);
        }
        return new Bins(edges, cells);
    }

    /** Padded with infinities, so that every search takes the same five steps. */
    private static float[] edgesOf(List<float[]> rows, int feature) {
        float[] sample = new float[Math.min(SAMPLE, rows.size())];
        for (int i = 0; i < sample.length; i++) {
            // A large prime visits all rows, and keeps step with no cycle in them.
            sample[i] = rows.get((int) (i * 1_000_003L % rows.size()))[feature];
        }
        Arrays.sort(sample);
        float[] edges = new float[COUNT - 1];
        Arrays.fill(edges, Float.POSITIVE_INFINITY);
        int count = 0;
        for (double cut : CUTS) {
            float edge = sample[(int) (cut * sample.length)];
            if (count == 0 || edge > edges[count - 1]) {
                edges[count++] = edge;
            }
        }
        return edges;
    }

    private static void fill(byte[] cells, int start, float[] row, float[][] edges) {
        for (int feature = 0; feature < row.length; feature++) {
            float[] own = edges[feature];
            int bin = 0;
            for (int step = COUNT / 2; step > 0; step /= 2) {
                // The sign of the difference stands in for a branch that could not be predicted.
                bin += step & (Float.floatToRawIntBits(own[bin + step - 1] - row[feature] + 0f) >> 31);
            }
            cells[start + feature] = (byte) bin;
        }
    }

    int width() {
        return edges.length;
    }
}
