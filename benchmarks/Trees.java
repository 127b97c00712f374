package org.auspex.runtime.methods.boosting;

import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.ByteBuffer;
import java.nio.FloatBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.auspex.runtime.distribution.QuantileGrid;
import org.auspex.runtime.numerics.Seed;
import org.auspex.runtime.numerics.Statistics;

/** Our side of benchmarks/trees. Prints the CPU seconds of each round, and then the median's mean absolute error. */
final class Trees {
    private Trees() {}

    public static void main(String[] arguments) throws IOException {
        FloatBuffer table =
                ByteBuffer.wrap(Files.readAllBytes(Path.of(arguments[0]))).asFloatBuffer();
        int width = Integer.parseInt(arguments[1]);
        Boosting.Plan plan = new Boosting.Plan(Integer.parseInt(arguments[2]), Integer.parseInt(arguments[3]), 0.13);
        float[] outcomes = new float[table.remaining() / (width + 1)];
        List<float[]> rows = new ArrayList<>();
        for (int row = 0; row < outcomes.length; row++) {
            rows.add(new float[width]);
            outcomes[row] = table.get(rows.get(row)).get();
        }
        float[] quantiles = new float[outcomes.length * Learner.LEVELS];
        for (int round = 0; round < Integer.parseInt(arguments[4]); round++) {
            for (int i = 0; i < quantiles.length; i++) {
                quantiles[i] = (float) QuantileGrid.score(i % Learner.LEVELS);
            }
            long start = ManagementFactory.getThreadMXBean().getCurrentThreadCpuTime();
            new Boosting(Bins.of(rows), outcomes, quantiles, plan, new Seed(0))
                    .grow(Statistics.filled(outcomes.length, 1));
            System.out.println((ManagementFactory.getThreadMXBean().getCurrentThreadCpuTime() - start) / 1e9);
        }
        System.out.println(Statistics.mean(Statistics.tabulate(
                outcomes.length, row -> Math.abs(outcomes[row] - quantiles[row * Learner.LEVELS + Learner.MEDIAN]))));
    }
}
