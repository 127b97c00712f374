package org.auspex.runtime.methods.pretrained.kernel;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import org.auspex.runtime.numerics.Workers;

/** Weights times activations. The weights are copied from their file a block at a time, so they never lie on the heap. */
public final class Products {
    /** Such a block takes 300 kB, which leaves room for a panel in a core's own cache. */
    private static final int BLOCK_ROWS = 8 * Tile.ROWS;

    /** A block serves this many panels before the next is copied. */
    private static final int BLOCK_PANELS = 48;

    private final Tile tile = TileCompiler.tile();
    private final Workers workers;
    private final Queue<float[]> spare = new ConcurrentLinkedQueue<>();

    /** What becomes of the output. */
    public enum Result {
        SET,
        /** Set, and then raised to 0 where it is below. */
        RECTIFIED,
        ADDED
    }

    /** One product, for the first tokens; {@code bias} may be empty. */
    public record Product(Weights weights, float[] bias, Activations output, Result result, int tokens) {
        public Product(Weights weights, Activations output, Result result, int tokens) {
            this(weights, new float[0], output, result, tokens);
        }
    }

    private record Block(Product product, int row, int panel) {}

    public Products(Workers workers) {
        this.workers = workers;
    }

    /** Begins to have the kernel compiled, while the caller does something else. */
    public static void prepare() {
        Thread thread = new Thread(TileCompiler::tile, "auspex-warm-up");
        thread.setDaemon(true);
        thread.start();
    }

    /** Some products of one input, whose outputs are apart. */
    public void run(Activations input, Product... products) {
        List<Block> blocks = new ArrayList<>();
        for (Product product : products) {
            for (int panel = 0; panel < Activations.panels(product.tokens); panel += BLOCK_PANELS) {
                for (int row = 0; row < product.weights.rows(); row += BLOCK_ROWS) {
                    blocks.add(new Block(product, row, panel));
                }
            }
        }
        workers.forEach(blocks.size(), number -> {
            float[] copy = Objects.requireNonNullElseGet(spare.poll(), () -> new float[BLOCK_ROWS * Tile.STRIDE]);
            run(input, blocks.get(number), copy);
            spare.add(copy);
        });
    }

    private void run(Activations input, Block block, float[] copy) {
        Product product = block.product;
        Weights weights = product.weights;
        int rows = Math.min(BLOCK_ROWS, weights.rows() - block.row);
        int end = Math.min(Activations.panels(product.tokens), block.panel + BLOCK_PANELS);
        float[] output = product.output.values;
        Arrays.fill(copy, rows * Tile.STRIDE, Tile.padded(rows) * Tile.STRIDE, 0);
        for (int column = 0; column < weights.columns(); column += Tile.DEPTH) {
            int depth = Math.min(Tile.DEPTH, weights.columns() - column);
            for (int row = 0; row < rows; row++) {
                weights.values()
                        .get(
                                weights.first() + (block.row + row) * weights.stride() + column,
                                copy,
                                row * Tile.STRIDE,
                                depth);
            }
            for (int panel = block.panel; panel < end; panel++) {
                int to = panel * product.output.stride + block.row * Activations.LANES;
                if (column == 0) {
                    begin(block, rows, to);
                }
                for (int row = 0; row < rows; row += Tile.ROWS) {
                    tile.add(
                            copy,
                            row * Tile.STRIDE,
                            input.values,
                            panel * input.stride + column * Activations.LANES,
                            depth,
                            output,
                            to + row * Activations.LANES);
                }
                if (product.result == Result.RECTIFIED && column + depth == weights.columns()) {
                    rectify(output, to, to + rows * Activations.LANES);
                }
            }
        }
    }

    private static void begin(Block block, int rows, int to) {
        float[] output = block.product.output.values;
        if (block.product.result != Result.ADDED) {
            Arrays.fill(output, to, to + rows * Activations.LANES, 0);
        }
        for (int i = 0; block.product.bias.length > 0 && i < rows * Activations.LANES; i++) {
            output[to + i] += block.product.bias[block.row + i / Activations.LANES];
        }
    }

    private static void rectify(float[] values, int from, int to) {
        for (int i = from; i < to; i++) {
            values[i] = Math.max(0, values[i]);
        }
    }
}
