package org.auspex.runtime.methods.pretrained.kernel;

import java.util.Arrays;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.function.IntFunction;
import org.auspex.runtime.numerics.Workers;

/** Attention within sets of tokens, head by head (Vaswani and others, 2017), with no scaling of the scores. */
public final class Attention {
    private static final int LANES = Activations.LANES;

    /** A key whose score lies further below the best than this has no weight that single precision could show. */
    private static final float FARTHEST = 40;

    private final Tile tile = TileCompiler.tile();
    private final int heads;
    private final int size;
    private final Workers workers;
    private final Queue<Scratch> spare = new ConcurrentLinkedQueue<>();

    /** Tokens that attend to each other. Only the last {@code asking} get a result. */
    public record Tokens(int[] numbers, int asking) {}

    /** The cosines and sines by which a token's queries and keys are turned (Su and others, 2021); none for no turn. */
    public record Turn(float[] cosines, float[] sines) {
        public static final Turn NONE = new Turn(new float[0], new float[0]);

        public static Turn at(int position, int size, double base) {
            Turn turn = new Turn(new float[size / 2], new float[size / 2]);
            for (int i = 0; i < size / 2; i++) {
                double angle = position * StrictMath.pow(base, -2.0 * i / size);
                turn.cosines[i] = (float) StrictMath.cos(angle);
                turn.sines[i] = (float) StrictMath.sin(angle);
            }
            return turn;
        }
    }

    /** {@code size} is that of one head, and at most {@link #largestHead}. */
    public Attention(int heads, int size, Workers workers) {
        this.heads = heads;
        this.size = size;
        this.workers = workers;
    }

    public static int largestHead() {
        return Tile.DEPTH;
    }

    /** Replaces each asking token's query by its result. */
    public void run(
            List<Tokens> sets, Activations queries, Activations keys, Activations values, IntFunction<Turn> turns) {
        int longest = sets.stream().mapToInt(set -> set.numbers.length).max().orElse(0);
        workers.forEach(heads, head -> {
            Scratch kept = spare.poll();
            Scratch scratch = kept != null && kept.longest >= longest ? kept : new Scratch(longest);
            sets.forEach(set -> scratch.attend(set, head * size * LANES, queries, keys, values, turns));
            spare.add(scratch);
        });
    }

    /** e^x for x from -FARTHEST to 0, as the 64th power of a series, which the JIT compiler vectorises. */
    private static void exponentiate(float[] values, int count) {
        for (int i = 0; i < count; i++) {
            float x = Math.max(-FARTHEST, values[i]) * (1f / 64);
            values[i] = 1 + x * (1 + x * (0.5f + x * (1f / 6 + x * (1f / 24 + x * (1f / 120 + x * (1f / 720))))));
        }
        for (int i = 0; i < count; i++) {
            float square = values[i] * values[i];
            float fourth = square * square;
            float eighth = fourth * fourth;
            float sixteenth = eighth * eighth;
            float half = sixteenth * sixteenth;
            values[i] = half * half;
        }
    }

    private final class Scratch {
        private final int longest;

        /** The keys as rows of weights; and the values, with a row for each feature, in stretches that a tile can take. */
        private final float[] keyRows;

        private final float[][] valueRows;
        private final float[] asked = new float[size * LANES];
        private final float[] scores;
        private final float[] results = new float[Tile.padded(size) * LANES];
        private final float[] best = new float[LANES];
        private final float[] sums = new float[LANES];

        Scratch(int longest) {
            this.longest = longest;
            keyRows = new float[Tile.padded(longest) * Tile.STRIDE];
            valueRows = new float[(longest + Tile.DEPTH - 1) / Tile.DEPTH][Tile.padded(size) * Tile.STRIDE];
            scores = new float[Tile.padded(longest) * LANES];
        }

        void attend(
                Tokens set,
                int head,
                Activations queries,
                Activations keys,
                Activations values,
                IntFunction<Turn> turns) {
            int[] tokens = set.numbers;
            if (tokens.length == 1) {
                copy(
                        values.values,
                        values.start(tokens[0]) + head,
                        LANES,
                        queries.values,
                        queries.start(tokens[0]) + head,
                        LANES,
                        Turn.NONE);
                return;
            }
            for (int k = 0; k < tokens.length; k++) {
                copy(
                        keys.values,
                        keys.start(tokens[k]) + head,
                        LANES,
                        keyRows,
                        k * Tile.STRIDE,
                        1,
                        turns.apply(tokens[k]));
                copy(
                        values.values,
                        values.start(tokens[k]) + head,
                        LANES,
                        valueRows[k / Tile.DEPTH],
                        k % Tile.DEPTH,
                        Tile.STRIDE,
                        Turn.NONE);
            }
            for (int first = tokens.length - set.asking; first < tokens.length; first += LANES) {
                int count = Math.min(LANES, tokens.length - first);
                for (int lane = 0; lane < count; lane++) {
                    copy(
                            queries.values,
                            queries.start(tokens[first + lane]) + head,
                            LANES,
                            asked,
                            lane,
                            LANES,
                            turns.apply(tokens[first + lane]));
                }
                weigh(tokens.length);
                for (int lane = 0; lane < count; lane++) {
                    int to = queries.start(tokens[first + lane]) + head;
                    float scale = 1 / sums[lane];
                    for (int i = 0; i < size; i++) {
                        queries.values[to + i * LANES] = results[lane + i * LANES] * scale;
                    }
                }
            }
        }

        private void copy(float[] source, int from, int apart, float[] target, int to, int targetApart, Turn turn) {
            int half = turn.sines.length;
            for (int i = 0; i < half; i++) {
                float first = source[from + i * apart];
                float second = source[from + (i + half) * apart];
                target[to + i * targetApart] = first * turn.cosines[i] - second * turn.sines[i];
                target[to + (i + half) * targetApart] = second * turn.cosines[i] + first * turn.sines[i];
            }
            for (int i = 2 * half; i < size; i++) {
                target[to + i * targetApart] = source[from + i * apart];
            }
        }

        /** Leaves the values' weighted sums for one panel of queries, and the sums of the weights. */
        private void weigh(int keys) {
            Arrays.fill(scores, 0, Tile.padded(keys) * LANES, 0);
            for (int k = 0; k < keys; k += Tile.ROWS) {
                tile.add(keyRows, k * Tile.STRIDE, asked, 0, size, scores, k * LANES);
            }
            lessTheBest(keys);
            exponentiate(scores, keys * LANES);
            Arrays.fill(sums, 0);
            for (int k = 0; k < keys; k++) {
                for (int lane = 0; lane < LANES; lane++) {
                    sums[lane] += scores[k * LANES + lane];
                }
            }
            Arrays.fill(results, 0);
            for (int k = 0; k < keys; k += Tile.DEPTH) {
                for (int i = 0; i < size; i += Tile.ROWS) {
                    tile.add(
                            valueRows[k / Tile.DEPTH],
                            i * Tile.STRIDE,
                            scores,
                            k * LANES,
                            Math.min(Tile.DEPTH, keys - k),
                            results,
                            i * LANES);
                }
            }
        }

        private void lessTheBest(int keys) {
            System.arraycopy(scores, 0, best, 0, LANES);
            for (int k = 1; k < keys; k++) {
                for (int lane = 0; lane < LANES; lane++) {
                    float score = scores[k * LANES + lane];
                    if (score > best[lane]) {
                        best[lane] = score;
                    }
                }
            }
            for (int k = 0; k < keys; k++) {
                for (int lane = 0; lane < LANES; lane++) {
                    scores[k * LANES + lane] -= best[lane];
                }
            }
        }
    }
}
