package org.auspex.runtime.data.value;

import java.util.ArrayList;
import java.util.List;

/** A few labelled values. */
public record Facts(String title, List<Fact> facts) implements Block {
    /** One label and its value. */
    public record Fact(String label, Scalar value) {}

    public static Facts titled(String title) {
        return new Facts(title, List.of());
    }

    public Facts with(String label, Scalar value) {
        List<Fact> all = new ArrayList<>(facts);
        all.add(new Fact(label, value));
        return new Facts(title, List.copyOf(all));
    }

    public Facts with(String label, double number) {
        return with(label, Scalar.of(number));
    }

    public Facts with(String label, String text) {
        return with(label, Scalar.of(text));
    }
}
