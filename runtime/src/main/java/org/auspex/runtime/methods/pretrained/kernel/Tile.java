package org.auspex.runtime.methods.pretrained.kernel;

/** The innermost loop of a matrix product: some rows of weights times one panel of {@link Activations}. */
interface Tile {
    int ROWS = 12;

    /** The most terms of one call. */
    int DEPTH = 768;

    /** The distance between rows of weights. It is no power of two, so that they do not compete for one set of the cache. */
    int STRIDE = DEPTH + 16;

    /** For each row r and lane, adds w[r][k] a[k][lane] to c[r][lane] by fused multiply-adds, with k rising. */
    void add(float[] w, int wFrom, float[] a, int aFrom, int depth, float[] c, int cFrom);

    /** What any Java can run, with the same results. */
    Tile PLAIN = (w, wFrom, a, aFrom, depth, c, cFrom) -> {
        for (int r = 0; r < ROWS; r++) {
            for (int lane = 0; lane < Activations.LANES; lane += 4) {
                int to = cFrom + r * Activations.LANES + lane;
                float first = c[to];
                float second = c[to + 1];
                float third = c[to + 2];
                float fourth = c[to + 3];
                for (int k = 0; k < depth; k++) {
                    float weight = w[wFrom + r * STRIDE + k];
                    int at = aFrom + k * Activations.LANES + lane;
                    first = Math.fma(a[at], weight, first);
                    second = Math.fma(a[at + 1], weight, second);
                    third = Math.fma(a[at + 2], weight, third);
                    fourth = Math.fma(a[at + 3], weight, fourth);
                }
                c[to] = first;
                c[to + 1] = second;
                c[to + 2] = third;
                c[to + 3] = fourth;
            }
        }
    };

    /** A number of rows, rounded up to whole tiles. */
    static int padded(int rows) {
        return (rows + ROWS - 1) / ROWS * ROWS;
    }
}
