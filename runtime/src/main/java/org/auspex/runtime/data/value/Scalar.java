package org.auspex.runtime.data.value;

import java.util.List;
import java.util.Map;

/** A value that fits in one cell of a table. */
public sealed interface Scalar extends Value permits NumberValue, TextValue, TruthValue {
    /** The value in full, as files hold it. */
    String exact();

    /** The value as people read it. */
    default String brief() {
        return exact();
    }

    @Override
    default List<Block> describe() {
        return List.of(Facts.titled("").with("Value", this));
    }

    @Override
    default Map<String, Scalar> headline() {
        return Map.of("value", this);
    }

    @Override
    default Value plain() {
        return this;
    }

    static NumberValue of(double number) {
        return new NumberValue(number);
    }

    static TextValue of(String text) {
        return new TextValue(text);
    }

    static TruthValue of(boolean truth) {
        return new TruthValue(truth);
    }
}
