package org.auspex.runtime.data.value;

/** True or false. */
public record TruthValue(boolean truth) implements Scalar {
    @Override
    public String exact() {
        return Boolean.toString(truth);
    }
}
