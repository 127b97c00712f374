package org.auspex.runtime.methods.pretrained.network;

import java.util.List;
import org.auspex.runtime.data.problem.Problem;
import org.auspex.runtime.data.problem.Wording;
import org.auspex.runtime.methods.pretrained.weights.Checkpoint;
import org.auspex.runtime.methods.pretrained.weights.FlatJson;
import org.auspex.runtime.methods.pretrained.weights.Safetensors;
import org.auspex.runtime.numerics.Workers;

/** A published network that forecasts quantiles. Its {@code config.json} says which architecture it has. */
public interface NeuralNetwork {
    /**
     * One series, as the network is to see it.
     *
     * @param past NaN where a value is missing
     * @param future the values of a regressor; empty for a series that is to be forecast
     * @param group series with the same number inform each other
     */
    record Input(double[] past, double[] future, int group) {}

    /** What its configuration says, before any weight is read. */
    interface Architecture {
        /** Those of the quantiles, rising. */
        double[] levels();

        int longestContext();

        int longestHorizon();

        NeuralNetwork with(Safetensors weights);
    }

    /** For each input that is no regressor, its quantiles by step and level. They do not depend on the other groups. */
    List<double[][]> forecast(List<Input> inputs, int horizon, Workers workers);

    static Architecture architectureOf(FlatJson config, String name) {
        List<String> named = config.texts("architectures");
        if (named.equals(List.of("Chronos2Model"))) {
            return Chronos2Config.of(config);
        }
        throw Problem.inData("`" + name + "` has "
                        + (named.isEmpty()
                                ? "no architecture in its config.json"
                                : "the architecture " + Wording.quoted(named, "and"))
                        + ", and only `Chronos2Model` can be run")
                .hint("leave `model:` out, for " + Checkpoint.DEFAULT)
                .about("model")
                .failure();
    }
}
