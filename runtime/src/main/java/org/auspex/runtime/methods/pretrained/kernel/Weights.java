package org.auspex.runtime.methods.pretrained.kernel;

import java.nio.FloatBuffer;

/**
 * A block of a matrix that has a row for each output, as it lies in its file.
 *
 * @param first where the block begins
 * @param stride the length of the whole matrix's rows
 */
public record Weights(FloatBuffer values, int first, int rows, int columns, int stride) {
    public static Weights of(FloatBuffer values, int rows, int columns) {
        return new Weights(values, 0, rows, columns, columns);
    }

    public Weights someRows(int from, int count) {
        return new Weights(values, first + from * stride, count, columns, stride);
    }

    public Weights someColumns(int from, int count) {
        return new Weights(values, first + from, rows, count, stride);
    }
}
