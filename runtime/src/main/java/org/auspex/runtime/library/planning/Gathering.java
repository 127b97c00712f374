package org.auspex.runtime.library.planning;

import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.auspex.runtime.data.panel.EveryKey;
import org.auspex.runtime.data.panel.Gather;
import org.auspex.runtime.data.problem.Problem;
import org.auspex.runtime.data.problem.Wording;
import org.auspex.runtime.data.value.Value;
import org.auspex.runtime.library.table.Builtin;
import org.auspex.runtime.library.table.Call;
import org.auspex.runtime.library.table.Expansion;
import org.auspex.runtime.library.table.KeyRule;

/** The steps by which an entry sees an argument for all keys at once. */
final class Gathering {
    /** Of its argument {@code x}, as it is. */
    static final Builtin VALUES = of("every_key", member -> member.value("x"));

    private Gathering() {}

    /** A step whose members are the keys of its argument {@code x}, and whose value is their {@link EveryKey.Values}. */
    static Builtin of(String name, Function<Gather.Member, Value> part) {
        return Builtin.syntax(name)
                .gathersWith("x", call -> new EveryKey(part))
                .runs(call -> EveryKey.Values.of(call.environment().answers()));
    }

    /** Outside a panel there is nothing to gather. */
    static Expansion.Part ofArgument(Expansion.Written written, String name) {
        Expansion.Argument argument = new Expansion.Argument(name);
        return written.hasKeys(name) ? Expansion.Step.of(VALUES).with("x", argument) : argument;
    }

    /** For an entry that gathers what a step makes for each key, under the name {@link #EACH}; without keys it has that step's value at once. */
    static Map<String, Expansion.Step> each(Expansion.Written written, String argument, Expansion.Step step) {
        return Map.of(written.hasKeys(argument) ? EACH : ONLY, step);
    }

    static final String EACH = "@each";
    private static final String ONLY = "@only";

    static Gather ofEach(Call call) {
        return new EveryKey(member -> member.value(EACH));
    }

    static EveryKey.Values gathered(Call call) {
        return call.has(ONLY)
                ? EveryKey.Values.of(call.value(ONLY))
                : EveryKey.Values.of(call.environment().answers());
    }

    /** Refuses an argument that has key columns which the first lacks. */
    static void requireWithin(KeyRule.Arguments arguments, String first, String name) {
        if (arguments.has(name) && !arguments.keysOf(first).containsAll(arguments.keysOf(name))) {
            List<String> own = arguments.keysOf(first);
            throw Problem.inSpec("this has a value for each " + Wording.quoted(arguments.keysOf(name), "and")
                            + ", but `" + first + "` has "
                            + (own.isEmpty() ? "no keys" : "the key columns " + Wording.quoted(own, "and")))
                    .hint(
                            "`grouped` adds a key column from a table of attributes, and `key: [name: \"Column\"]` in `read` renames one")
                    .about(name)
                    .failure();
        }
    }
}
