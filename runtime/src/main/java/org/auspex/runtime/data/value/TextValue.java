package org.auspex.runtime.data.value;

/** A string, or a choice that takes no arguments. */
public record TextValue(String text) implements Scalar {
    @Override
    public String exact() {
        return text;
    }
}
