package org.auspex.runtime.library.table;

import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import org.auspex.runtime.data.value.Scalar;

/** Nodes that lowering adds to a call as further arguments, so that the graph shows the steps which the call is made of. */
@FunctionalInterface
public interface Expansion {
    Expansion NONE = written -> Map.of();

    /** One of those nodes, or an argument that they use. */
    sealed interface Part {}

    /** An argument of the call. As an input of a {@link Step} it is left out if the call does not have it. */
    record Argument(String name) implements Part {}

    /** A call of an entry that specs cannot name. If that gathers, it has no key columns. */
    record Step(Builtin function, Map<String, Part> inputs) implements Part {
        public static Step of(Builtin function) {
            return new Step(function, Map.of());
        }

        public Step with(String name, Part input) {
            Map<String, Part> all = new LinkedHashMap<>(inputs);
            all.put(name, input);
            return new Step(function, all);
        }

        /** With some of the call's arguments, under their own names. */
        public Step passing(String... names) {
            Step step = this;
            for (String name : names) {
                step = step.with(name, new Argument(name));
            }
            return step;
        }
    }

    /** What lowering knows of a call. */
    interface Written {
        boolean has(String name);

        Type type(String name);

        /** Whether it is computed for each key of a panel. */
        boolean hasKeys();

        boolean hasKeys(String name);

        /** An argument's value, if it is written out. */
        Optional<Scalar> literal(String name);
    }

    /** The further arguments, by names that begin with {@code @}. */
    Map<String, Step> of(Written written);
}
