package org.auspex.runtime.methods.pretrained.kernel;

import java.util.Arrays;
import org.auspex.runtime.numerics.Workers;

/**
 * Some features of some tokens. Tokens lie side by side in panels, so that vectors run across tokens and a weight is read where its
 * publisher stored it, with no packing.
 */
public final class Activations {
    /** Tokens to a panel. */
    public static final int LANES = 32;

    final float[] values;

    /** The length of a panel. */
    final int stride;

    public Activations(int features, int tokens) {
        stride = Tile.padded(features) * LANES;
        values = new float[Math.multiplyExact(stride, panels(tokens))];
    }

    static int panels(int tokens) {
        return (tokens + LANES - 1) / LANES;
    }

    /** Where a token's first feature lies; the next are {@link #LANES} apart. */
    int start(int token) {
        return token / LANES * stride + token % LANES;
    }

    public boolean holds(int tokens) {
        return (long) stride * panels(tokens) <= values.length;
    }

    public float get(int feature, int token) {
        return values[start(token) + feature * LANES];
    }

    public void set(int feature, int token, float value) {
        values[start(token) + feature * LANES] = value;
    }

    /** Sets the first features of all of some tokens to 0. */
    public void clear(int features, int tokens) {
        for (int panel = 0; panel < panels(tokens); panel++) {
            Arrays.fill(values, panel * stride, panel * stride + features * LANES, 0);
        }
    }

    /** Sets each token to another's over its root mean square, times some gains (Zhang and Sennrich, 2019). */
    public void normalise(Activations source, float[] gains, float epsilon, int tokens, Workers workers) {
        int share = 8;
        workers.forEach((panels(tokens) + share - 1) / share, part -> {
            for (int panel = part * share; panel < Math.min(panels(tokens), (part + 1) * share); panel++) {
                normalise(source.values, panel * source.stride, gains, epsilon, values, panel * stride);
            }
        });
    }

    private static void normalise(float[] source, int from, float[] gains, float epsilon, float[] target, int to) {
        float[] scales = new float[LANES];
        for (int feature = 0; feature < gains.length; feature++) {
            for (int lane = 0; lane < LANES; lane++) {
                float value = source[from + feature * LANES + lane];
                scales[lane] += value * value;
            }
        }
        for (int lane = 0; lane < LANES; lane++) {
            scales[lane] = (float) (1 / Math.sqrt(scales[lane] / gains.length + epsilon));
        }
        for (int feature = 0; feature < gains.length; feature++) {
            for (int lane = 0; lane < LANES; lane++) {
                target[to + feature * LANES + lane] =
                        gains[feature] * (source[from + feature * LANES + lane] * scales[lane]);
            }
        }
    }
}
