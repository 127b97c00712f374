package org.auspex.runtime.data.value;

import org.auspex.runtime.data.Numbers;

/** A number; NaN is a missing one. */
public record NumberValue(double number) implements Scalar {
    @Override
    public String exact() {
        return Numbers.exact(number);
    }

    @Override
    public String brief() {
        return Double.isNaN(number) ? "–" : Numbers.brief(number);
    }
}
