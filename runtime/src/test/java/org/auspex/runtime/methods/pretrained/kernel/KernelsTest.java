package org.auspex.runtime.methods.pretrained.kernel;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.nio.FloatBuffer;
import java.util.List;
import java.util.stream.IntStream;
import org.auspex.runtime.numerics.Seed;
import org.auspex.runtime.numerics.Statistics;
import org.auspex.runtime.numerics.Workers;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class KernelsTest {
    private static float[] noise(int count, int seed) {
        double[] normals = new Seed(seed).normals(count);
        float[] values = new float[count];
        IntStream.range(0, count).forEach(i -> values[i] = (float) normals[i]);
        return values;
    }

    private static Activations activations(int features, int tokens, int seed) {
        Activations made = new Activations(features, tokens);
        System.arraycopy(noise(made.values.length, seed), 0, made.values, 0, made.values.length);
        return made;
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 47, Tile.DEPTH})
    void vectorsAndPlainLoopsGiveTheSameBits(int depth) {
        float[] w = noise(Tile.ROWS * Tile.STRIDE, 1);
        float[] a = noise(Tile.DEPTH * Activations.LANES, 2);
        float[] plain = noise(Tile.ROWS * Activations.LANES, 3);
        float[] quick = plain.clone();
        Tile.PLAIN.add(w, 0, a, 0, depth, plain, 0);
        TileCompiler.tile().add(w, 0, a, 0, depth, quick, 0);
        assertThat(quick).isEqualTo(plain);
    }

    @Test
    void aProductThatSpansBlocksIsTheSumOfItsTerms() {
        int rows = 101;
        int columns = 800;
        float[] weights = noise(rows * columns, 1);
        float[] bias = noise(rows, 2);
        Activations input = activations(columns, 70, 3);
        Activations output = activations(rows, 70, 4);
        new Products(new Workers(2))
                .run(
                        input,
                        new Products.Product(
                                Weights.of(FloatBuffer.wrap(weights), rows, columns),
                                bias,
                                output,
                                Products.Result.RECTIFIED,
                                70));
        for (int cell = 0; cell < rows * 70; cell += 13) {
            int row = cell % rows;
            int token = cell / rows;
            double sum = IntStream.range(0, columns)
                    .mapToDouble(k -> weights[row * columns + k] * input.get(k, token))
                    .sum();
            assertThat((double) output.get(row, token)).isCloseTo(Math.max(0, bias[row] + sum), within(1e-3));
        }
    }

    @Test
    void attentionOverManyTokensIsTheMeanUnderTheSoftmax() {
        int tokens = 800;
        Activations queries = activations(4, tokens, 1);
        Activations keys = activations(4, tokens, 2);
        Activations values = activations(4, tokens, 3);
        double[] weights = Statistics.tabulate(
                tokens,
                k -> Math.exp(
                        queries.get(2, tokens - 1) * keys.get(2, k) + queries.get(3, tokens - 1) * keys.get(3, k)));
        new Attention(2, 2, new Workers(1))
                .run(
                        List.of(new Attention.Tokens(IntStream.range(0, tokens).toArray(), 40)),
                        queries,
                        keys,
                        values,
                        token -> Attention.Turn.NONE);
        assertThat((double) queries.get(3, tokens - 1))
                .isCloseTo(
                        Statistics.dot(weights, Statistics.tabulate(tokens, k -> values.get(3, k)))
                                / Statistics.sum(weights),
                        within(1e-5));
    }
}
