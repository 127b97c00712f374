package org.auspex.runtime.methods.pretrained.network;

import java.lang.ref.SoftReference;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.auspex.runtime.methods.pretrained.kernel.Activations;
import org.auspex.runtime.methods.pretrained.kernel.Attention;
import org.auspex.runtime.methods.pretrained.kernel.Products;
import org.auspex.runtime.methods.pretrained.kernel.Weights;
import org.auspex.runtime.methods.pretrained.weights.Safetensors;
import org.auspex.runtime.numerics.Statistics;
import org.auspex.runtime.numerics.Workers;

/**
 * Chronos-2 (Ansari and others, 2025): an encoder of patches, each of whose layers attends along time, then across a group of series,
 * and then applies a perceptron. The future's tokens give all their quantiles at once.
 */
final class Chronos2 implements NeuralNetwork {
    /** A perceptron's hidden features are made and used this many at a time, so that they need no room of their own. */
    private static final int HIDDEN_AT_ONCE = 768;

    private record Heads(float[] gains, Weights queries, Weights keys, Weights values, Weights output) {}

    /** A bias may be empty. */
    private record Perceptron(Weights inward, float[] inwardBias, Weights outward, float[] outwardBias) {}

    /** A perceptron with a linear map beside it. */
    private record Embedding(Perceptron perceptron, Weights direct, float[] directBias) {}

    private record Layer(Heads alongTime, Heads acrossGroup, float[] gains, Perceptron perceptron) {}

    private final Chronos2Config config;
    private final Safetensors file;
    private final Embedding input;
    private final float[] separator;
    private final List<Layer> layers;
    private final float[] lastGains;
    private final Embedding output;
    private final Map<Integer, Attention.Turn> turns = new HashMap<>();

    /** The arrays of the latest pass, which the next takes over. */
    private SoftReference<List<Activations>> kept = new SoftReference<>(List.of());

    Chronos2(Chronos2Config config, Safetensors file) {
        this.config = config;
        this.file = file;
        input = embedding("input_patch_embedding", 3 * config.patch(), config.width());
        separator = config.separated()
                ? Arrays.copyOfRange(
                        file.numbers("shared.weight", 2, config.width()), config.width(), 2 * config.width())
                : new float[0];
        layers = IntStream.range(0, config.layers())
                .mapToObj(number -> layer("encoder.block." + number + ".layer."))
                .toList();
        lastGains = file.numbers("encoder.final_layer_norm.weight", config.width());
        output = embedding("output_patch_embedding", config.width(), config.levels().length * config.patch());
    }

    private Weights matrix(String name, int rows, int columns) {
        return Weights.of(file.tensor(name + ".weight", rows, columns), rows, columns);
    }

    private Embedding embedding(String name, int from, int to) {
        return new Embedding(
                new Perceptron(
                        matrix(name + ".hidden_layer", config.hidden(), from),
                        file.numbers(name + ".hidden_layer.bias", config.hidden()),
                        matrix(name + ".output_layer", to, config.hidden()),
                        file.numbers(name + ".output_layer.bias", to)),
                matrix(name + ".residual_layer", to, from),
                file.numbers(name + ".residual_layer.bias", to));
    }

    private Heads heads(String name) {
        Function<String, Weights> inward =
                part -> matrix(name + ".self_attention." + part, config.attended(), config.width());
        return new Heads(
                file.numbers(name + ".layer_norm.weight", config.width()),
                inward.apply("q"),
                inward.apply("k"),
                inward.apply("v"),
                matrix(name + ".self_attention.o", config.width(), config.attended()));
    }

    private Layer layer(String name) {
        return new Layer(
                heads(name + 0),
                heads(name + 1),
                file.numbers(name + "2.layer_norm.weight", config.width()),
                new Perceptron(
                        matrix(name + "2.mlp.wi", config.hidden(), config.width()),
                        new float[0],
                        matrix(name + "2.mlp.wo", config.width(), config.hidden()),
                        new float[0]));
    }

    /** One pass runs at a time, on all the threads, so memory is that of the largest. */
    @Override
    public synchronized List<double[][]> forecast(List<Input> inputs, int horizon, Workers workers) {
        Patches patches = new Patches(config, inputs, horizon);
        Activations quantiles = new Pass(patches, workers.apart()).run();
        return IntStream.range(0, inputs.size())
                .filter(series -> inputs.get(series).future().length == 0)
                .mapToObj(series -> IntStream.range(0, horizon)
                        .mapToObj(step -> Statistics.tabulate(
                                config.levels().length,
                                level -> patches.restored(
                                        series,
                                        quantiles.get(
                                                level * config.patch() + step % config.patch(),
                                                series * patches.ahead + step / config.patch()))))
                        .toArray(double[][]::new))
                .toList();
    }

    private List<Activations> arraysFor(int tokens) {
        List<Activations> arrays = Objects.requireNonNullElse(kept.get(), List.of());
        if (arrays.isEmpty() || !arrays.get(0).holds(tokens)) {
            kept.clear();
            int features = IntStream.of(
                            config.width(),
                            config.attended(),
                            Math.max(3, config.levels().length) * config.patch(),
                            Math.min(HIDDEN_AT_ONCE, config.hidden()))
                    .max()
                    .orElseThrow();
            arrays = Stream.generate(() -> new Activations(features, tokens + tokens / 8))
                    .limit(5)
                    .toList();
            kept = new SoftReference<>(arrays);
        }
        return arrays;
    }

    private final class Pass {
        private final Patches patches;
        private final Workers workers;
        private final Products products;
        private final Attention attention;
        private final Attention.Turn[] turnOf;
        private final Activations state;
        private final Activations normal;
        private final Activations queries;
        private final Activations keys;
        private final Activations values;

        Pass(Patches patches, Workers workers) {
            this.patches = patches;
            this.workers = workers;
            products = new Products(workers);
            attention = new Attention(config.heads(), config.headSize(), workers);
            // Without a separator, the future follows the past at once.
            turnOf = IntStream.range(0, patches.count())
                    .map(patches::positionOf)
                    .map(position -> position > 0 && !config.separated() ? position - 1 : position)
                    .mapToObj(position -> turns.computeIfAbsent(
                            position, at -> Attention.Turn.at(at, config.headSize(), config.turnBase())))
                    .toArray(Attention.Turn[]::new);
            List<Activations> arrays = arraysFor(patches.count());
            state = arrays.get(0);
            normal = arrays.get(1);
            queries = arrays.get(2);
            keys = arrays.get(3);
            values = arrays.get(4);
        }

        Activations run() {
            int all = patches.count();
            patches.write(normal);
            embed(input, state, all);
            IntStream.range(0, all)
                    .filter(token -> patches.positionOf(token) == 0)
                    .forEach(token ->
                            IntStream.range(0, separator.length).forEach(i -> state.set(i, token, separator[i])));
            List<Attention.Tokens> series = patches.bySeries(false);
            List<Attention.Tokens> groups = patches.byGroup(all);
            for (int number = 0; number < layers.size(); number++) {
                Layer layer = layers.get(number);
                boolean last = number == layers.size() - 1;
                int wanted = last ? patches.futureCount() : all;
                attend(layer.alongTime, last ? patches.bySeries(true) : series, all, wanted, token -> turnOf[token]);
                attend(
                        layer.acrossGroup,
                        last ? patches.byGroup(wanted) : groups,
                        wanted,
                        wanted,
                        token -> Attention.Turn.NONE);
                normal.normalise(state, layer.gains, config.epsilon(), wanted, workers);
                add(layer.perceptron, state, wanted);
            }
            normal.normalise(state, lastGains, config.epsilon(), patches.futureCount(), workers);
            embed(output, keys, patches.futureCount());
            return keys;
        }

        private void attend(
                Heads heads, List<Attention.Tokens> sets, int seen, int wanted, IntFunction<Attention.Turn> turn) {
            normal.normalise(state, heads.gains, config.epsilon(), seen, workers);
            if (sets.size() == seen) {
                // A token that is alone gets its own value.
                products.run(normal, new Products.Product(heads.values, queries, Products.Result.SET, seen));
            } else {
                products.run(
                        normal,
                        new Products.Product(heads.queries, queries, Products.Result.SET, wanted),
                        new Products.Product(heads.keys, keys, Products.Result.SET, seen),
                        new Products.Product(heads.values, values, Products.Result.SET, seen));
                attention.run(sets, queries, keys, values, turn);
            }
            products.run(queries, new Products.Product(heads.output, state, Products.Result.ADDED, wanted));
        }

        /** Of what {@link #normal} holds. */
        private void embed(Embedding embedding, Activations target, int tokens) {
            products.run(
                    normal,
                    new Products.Product(embedding.direct, embedding.directBias, target, Products.Result.SET, tokens));
            add(embedding.perceptron, target, tokens);
        }

        private void add(Perceptron perceptron, Activations target, int tokens) {
            for (int from = 0; from < config.hidden(); from += HIDDEN_AT_ONCE) {
                int count = Math.min(HIDDEN_AT_ONCE, config.hidden() - from);
                float[] bias = perceptron.inwardBias.length == 0
                        ? perceptron.inwardBias
                        : Arrays.copyOfRange(perceptron.inwardBias, from, from + count);
                products.run(
                        normal,
                        new Products.Product(
                                perceptron.inward.someRows(from, count),
                                bias,
                                queries,
                                Products.Result.RECTIFIED,
                                tokens));
                products.run(
                        queries,
                        new Products.Product(
                                perceptron.outward.someColumns(from, count),
                                from == 0 ? perceptron.outwardBias : new float[0],
                                target,
                                Products.Result.ADDED,
                                tokens));
            }
        }
    }
}
