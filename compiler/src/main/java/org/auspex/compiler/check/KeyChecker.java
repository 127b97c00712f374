package org.auspex.compiler.check;

import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.auspex.compiler.syntax.Problems;
import org.auspex.compiler.syntax.Span;
import org.auspex.runtime.data.problem.Failure;
import org.auspex.runtime.data.problem.Problem;
import org.auspex.runtime.data.problem.Wording;
import org.auspex.runtime.data.value.Value;
import org.auspex.runtime.library.table.Builtin;
import org.auspex.runtime.library.table.Call;
import org.auspex.runtime.library.table.KeyRule;
import org.auspex.runtime.library.table.Type;

/** Infers the key columns of calls, and reports panels that cannot be joined. */
record KeyChecker(Declarations declarations, Problems problems) {
    /** Applies a function's own rule. */
    Keys of(Builtin function, Map<String, Typed> arguments, Span span) {
        Keys joined = Keys.joined(arguments.values());
        if (!joined.sound() || function.keying().rule().equals(KeyRule.FINEST)) {
            return joined;
        }
        try {
            List<String> columns = function.keying().rule().keysOf(new Checked(function, arguments, joined));
            return function.keying().gathers(arguments.keySet())
                    ? Keys.of(columns)
                    : new Keys(columns, joined.within(), true);
        } catch (Failure failure) {
            Typed culprit = arguments.get(failure.problem().argument());
            problems.add(failure.problem().at((culprit == null ? span : culprit.span()).place()));
            return Keys.UNSOUND;
        }
    }

    private final class Checked implements KeyRule.Arguments {
        private final Builtin function;
        private final Map<String, Typed> arguments;
        private final Keys joined;

        Checked(Builtin function, Map<String, Typed> arguments, Keys joined) {
            this.function = function;
            this.arguments = arguments;
            this.joined = joined;
        }

        private Typed get(String name) {
            return Objects.requireNonNull(arguments.get(name), name);
        }

        @Override
        public boolean has(String name) {
            return arguments.containsKey(name);
        }

        @Override
        public Type type(String name) {
            return get(name).type();
        }

        @Override
        public List<String> keysOf(String name) {
            return get(name).keys().columns();
        }

        @Override
        public List<String> finest() {
            return joined.columns();
        }

        @Override
        public Value constant(String name) {
            Value value = declarations
                    .constants()
                    .valueOf(get(name))
                    .orElseThrow(
                            () -> Problem.inSpec("`" + name + "` of `" + function.name() + "` cannot depend on data")
                                    .about(name)
                                    .failure());
            Call.requireType(function, name, value);
            return value;
        }
    }

    /** Reports each place in an expression where panels first fail to join. */
    void requireJoinable(Typed typed) {
        if (!(typed instanceof Typed.Apply call) || call.keys().sound()) {
            return;
        }
        List<Typed> parts = List.copyOf(call.arguments().values());
        if (parts.stream().anyMatch(part -> !part.keys().sound())) {
            parts.forEach(this::requireJoinable);
        } else if (!Keys.joined(parts).sound()) {
            List<String> finest = parts.stream()
                    .map(part -> part.keys().columns())
                    .max(Comparator.comparingInt(List::size))
                    .orElseThrow();
            Typed other = parts.stream()
                    .filter(part -> !finest.containsAll(part.keys().columns()))
                    .findFirst()
                    .orElseThrow();
            problems.error(
                    other.span(),
                    "this joins a panel keyed by " + Wording.quoted(finest, "and") + " with one keyed by "
                            + Wording.quoted(other.keys().columns(), "and"),
                    "one panel's key columns must be among the other's, under the same names; "
                            + advice(other.keys().columns(), finest));
        }
    }

    /** What to write if a key column of one panel is one of the other's under a different name. */
    private static String advice(List<String> own, List<String> others) {
        String mine =
                own.stream().filter(name -> !others.contains(name)).findFirst().orElseThrow();
        String theirs =
                others.stream().filter(name -> !own.contains(name)).findFirst().orElseThrow();
        String name = theirs.matches("\\p{L}[\\p{L}\\d_]*") ? theirs : "name";
        List<String> items = own.stream()
                .map(column -> column.equals(mine) ? "[" + name + ": \"" + column + "\"]" : "\"" + column + "\"")
                .toList();
        String option = items.size() == 1 ? items.get(0) : "[" + String.join(", ", items) + "]";
        return "if `" + mine + "` is `" + theirs + "`, read its file with `key: " + option + "`"
                + (name.equals(theirs) ? "" : ", and the other file likewise");
    }
}
