package org.auspex.runtime.methods.pretrained;

import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.auspex.runtime.data.Hashes;
import org.auspex.runtime.data.binary.Encoder;
import org.auspex.runtime.methods.pretrained.network.NeuralNetwork;

/**
 * What the network is shown of one key.
 *
 * @param past the series and then each regressor, up to the forecast's first time
 * @param future each regressor from then on
 */
record Shown(double[][] past, double[][] future) {
    Stream<NeuralNetwork.Input> inputs(int group) {
        return IntStream.range(0, past.length)
                .mapToObj(i -> new NeuralNetwork.Input(past[i], i == 0 ? new double[0] : future[i - 1], group));
    }

    String hash() {
        return Hashes.of(Encoder.bytesOf(this));
    }

    /** The network's quantiles by step and level, and the {@link #hash} of what they are for. */
    record Quantiles(double[][] values, String of) {}
}
