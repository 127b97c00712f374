package org.auspex.runtime.methods.pretrained.network;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.ToLongFunction;
import java.util.stream.IntStream;
import org.apache.commons.math3.util.FastMath;
import org.auspex.runtime.methods.pretrained.kernel.Activations;
import org.auspex.runtime.methods.pretrained.kernel.Attention;
import org.auspex.runtime.numerics.Statistics;

/**
 * Some series, standardised and cut into the tokens of a {@link Chronos2}. A patch without a value is left out, since nothing attends to
 * it. Positions count from the origin, so a series' tokens are the same in any company. Those of the future come first: the last
 * layer needs no others.
 */
final class Patches {
    private static final double LEAST_SCALE = 1e-5;

    /** {@code position} is negative in the past, 0 for the separator, and from 1 in the future. */
    private record Token(int series, int position) {}

    private final Chronos2Config config;
    private final List<NeuralNetwork.Input> inputs;
    private final List<Token> tokens = new ArrayList<>();
    private final double[] centres;
    private final double[] scales;

    /** The future's tokens of each series. */
    final int ahead;

    Patches(Chronos2Config config, List<NeuralNetwork.Input> inputs, int horizon) {
        this.config = config;
        this.inputs = inputs;
        ahead = (horizon + config.patch() - 1) / config.patch();
        centres = new double[inputs.size()];
        scales = new double[inputs.size()];
        for (int series = 0; series < inputs.size(); series++) {
            double[] present = Statistics.present(inputs.get(series).past());
            centres[series] = present.length == 0 ? 0 : Statistics.mean(present);
            double spread = present.length == 0 ? 1 : Math.sqrt(Statistics.centredSquares(present) / present.length);
            scales[series] = spread > 1e-12 * Math.abs(centres[series]) ? spread : LEAST_SCALE;
            for (int position = 1; position <= ahead; position++) {
                tokens.add(new Token(series, position));
            }
        }
        for (int series = 0; series < inputs.size(); series++) {
            for (int position = -((inputs.get(series).past().length + config.patch() - 1) / config.patch());
                    position < 0;
                    position++) {
                Token token = new Token(series, position);
                if (IntStream.range(0, config.patch()).anyMatch(i -> !Double.isNaN(valueAt(token, i)))) {
                    tokens.add(token);
                }
            }
            if (config.separated()) {
                tokens.add(new Token(series, 0));
            }
        }
    }

    int count() {
        return tokens.size();
    }

    /** How many belong to the future. */
    int futureCount() {
        return ahead * inputs.size();
    }

    int positionOf(int token) {
        return tokens.get(token).position;
    }

    /** Of a value of a token, from the first of the future. */
    private int stepOf(Token token, int i) {
        return (token.position < 0 ? token.position : token.position - 1) * config.patch() + i;
    }

    private double valueAt(Token token, int i) {
        NeuralNetwork.Input input = inputs.get(token.series);
        int step = stepOf(token, i);
        if (step < 0) {
            return -step <= input.past().length ? input.past()[input.past().length + step] : Double.NaN;
        }
        return step < input.future().length ? input.future()[step] : Double.NaN;
    }

    /** Each token has its times, then its values, then whether each is there. */
    void write(Activations features) {
        int patch = config.patch();
        features.clear(3 * patch, count());
        for (int number = 0; number < count(); number++) {
            Token token = tokens.get(number);
            for (int i = 0; i < patch; i++) {
                double value = (valueAt(token, i) - centres[token.series]) / scales[token.series];
                features.set(i, number, (float) (stepOf(token, i) / config.timeScale()));
                if (!Double.isNaN(value)) {
                    features.set(patch + i, number, (float) (config.squashed() ? FastMath.asinh(value) : value));
                    features.set(2 * patch + i, number, 1);
                }
            }
        }
    }

    double restored(int series, float output) {
        return centres[series] + scales[series] * (config.squashed() ? StrictMath.sinh(output) : output);
    }

    /** The tokens of each series; in the last layer only those of the future ask. */
    List<Attention.Tokens> bySeries(boolean last) {
        return sets(count(), Token::series).stream()
                .map(set -> new Attention.Tokens(set, last ? ahead : set.length))
                .toList();
    }

    /** Among the first tokens, those of each group at each position. */
    List<Attention.Tokens> byGroup(int first) {
        return sets(first, token -> (long) inputs.get(token.series).group() * Integer.MAX_VALUE + token.position)
                .stream()
                .map(set -> new Attention.Tokens(set, set.length))
                .toList();
    }

    private List<int[]> sets(int first, ToLongFunction<Token> name) {
        Map<Long, List<Integer>> sets = new TreeMap<>();
        IntStream.range(0, first)
                .forEach(number -> sets.computeIfAbsent(
                                name.applyAsLong(tokens.get(number)), absent -> new ArrayList<>())
                        .add(number));
        return sets.values().stream()
                .map(set -> set.stream()
                        .sorted(Comparator.comparingInt(this::positionOf))
                        .mapToInt(number -> number)
                        .toArray())
                .toList();
    }
}
