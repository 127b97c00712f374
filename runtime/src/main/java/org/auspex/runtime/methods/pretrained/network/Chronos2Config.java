package org.auspex.runtime.methods.pretrained.network;

import java.util.List;
import java.util.stream.IntStream;
import org.auspex.runtime.methods.pretrained.kernel.Attention;
import org.auspex.runtime.methods.pretrained.weights.FlatJson;
import org.auspex.runtime.methods.pretrained.weights.Safetensors;

/**
 * The sizes of a {@link Chronos2}.
 *
 * @param width the features of a token
 * @param hidden those inside a perceptron
 * @param patch the values to a token
 * @param timeScale divides a value's distance from the origin
 * @param separated whether a learned token stands between the past and the future
 * @param squashed whether standardised values pass through asinh
 */
record Chronos2Config(
        int layers,
        int width,
        int heads,
        int headSize,
        int hidden,
        int patch,
        int longestContext,
        int longestHorizon,
        double timeScale,
        double turnBase,
        float epsilon,
        boolean separated,
        boolean squashed,
        double[] levels)
        implements NeuralNetwork.Architecture {
    private static final String OWN = "chronos_config/";

    static Chronos2Config of(FlatJson config) {
        int patch = config.count(OWN + "input_patch_size", 256);
        for (String other : List.of("input_patch_stride", "output_patch_size")) {
            if (config.count(OWN + other, 256) != patch) {
                throw config.wrong(other, "must equal `input_patch_size`");
            }
        }
        if (!config.text("feed_forward_proj", "relu").equals("relu")) {
            throw config.wrong("feed_forward_proj", "must be `relu`");
        } else if (config.count("d_kv", Attention.largestHead()) % 2 != 0) {
            throw config.wrong("d_kv", "must be even");
        }
        double[] levels = config.numbers(OWN + "quantiles");
        if (levels.length < 3
                || levels.length > 200
                || !(levels[0] > 0 && levels[levels.length - 1] < 1)
                || IntStream.range(1, levels.length).anyMatch(i -> !(levels[i] > levels[i - 1]))) {
            throw config.wrong("quantiles", "must be 3 to 200 rising numbers between 0 and 1");
        }
        int context = config.count(OWN + "context_length", 1 << 16);
        return new Chronos2Config(
                config.count("num_layers", 100),
                config.count("d_model", 1 << 13),
                config.count("num_heads", 128),
                config.count("d_kv", Attention.largestHead()),
                config.count("d_ff", 1 << 15),
                patch,
                context,
                patch
                        * (config.texts(OWN + "max_output_patches").isEmpty()
                                ? 1
                                : config.count(OWN + "max_output_patches", 1024)),
                config.texts(OWN + "time_encoding_scale").isEmpty()
                        ? context
                        : config.positive(OWN + "time_encoding_scale", Integer.MAX_VALUE),
                config.positive("rope_theta", Integer.MAX_VALUE),
                (float) config.positive("layer_norm_epsilon", 1),
                Boolean.parseBoolean(config.text(OWN + "use_reg_token", "false")),
                Boolean.parseBoolean(config.text(OWN + "use_arcsinh", "false")),
                levels);
    }

    /** The features of all heads. */
    int attended() {
        return heads * headSize;
    }

    @Override
    public NeuralNetwork with(Safetensors weights) {
        return new Chronos2(this, weights);
    }
}
