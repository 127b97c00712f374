package org.auspex.compiler.check;

import java.util.EnumSet;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Pattern;
import org.auspex.compiler.syntax.Problems;
import org.auspex.runtime.data.problem.Problem;
import org.auspex.runtime.data.problem.Wording;
import org.auspex.runtime.data.time.Period;
import org.auspex.runtime.data.value.Scalar;
import org.auspex.runtime.library.table.Type;

/** The {@code --set NAME=VALUE} pairs, each of which replaces a {@code let} by a value of the same type. */
final class Settings {
    private static final Pattern NUMBER = Pattern.compile("[+-]?(\\d+(\\.\\d*)?|\\.\\d+)([eE][+-]?\\d{1,3})?");
    private static final Set<Type.Kind> SETTABLE = EnumSet.of(Type.Kind.NUMBER, Type.Kind.TEXT, Type.Kind.TRUTH);

    private final Map<String, String> given;
    private final Set<String> settable = new TreeSet<>();
    private final Problems problems;

    Settings(Map<String, String> given, Problems problems) {
        this.given = given;
        this.problems = problems;
    }

    Typed apply(String name, Typed value) {
        Type.Kind kind = value.type().kind();
        if (SETTABLE.contains(kind) || value instanceof Typed.Invalid) {
            settable.add(name);
        }
        String text = given.get(name);
        if (text == null || !SETTABLE.contains(kind)) {
            return value;
        }
        if (kind == Type.Kind.TEXT) {
            boolean quoted = text.length() > 1 && text.startsWith("\"") && text.endsWith("\"");
            return Typed.text(quoted ? text.substring(1, text.length() - 1) : text, value.span());
        } else if (kind == Type.Kind.NUMBER
                && NUMBER.matcher(text).matches()
                && Double.isFinite(Double.parseDouble(text))) {
            return new Typed.Constant(Scalar.of(Double.parseDouble(text)), value.span());
        } else if (kind == Type.Kind.TRUTH && (text.equals("true") || text.equals("false"))) {
            return new Typed.Constant(Scalar.of(text.equals("true")), value.span());
        }
        problems.error(
                value.span(),
                "--set gives `" + name + "` the value `" + text + "`, but it holds "
                        + value.type().phrase(),
                advice(name, kind, text));
        return value;
    }

    private static String advice(String name, Type.Kind kind, String text) {
        if (kind == Type.Kind.TRUTH) {
            return "write `true` or `false`";
        }
        return Period.parse(text).isPresent()
                ? "to take a date it must hold one, in quotes: `let " + name + " = \"" + text + "\"`"
                : "write a number such as 12 or 0.5";
    }

    /** Call once every declaration has been checked. */
    void reportUnmatched() {
        for (String name : given.keySet()) {
            if (!settable.contains(name)) {
                problems.add(Problem.inSpec("--set names `" + name
                                + "`, which is not a `let` that holds a number, string or truth value")
                        .hint(Wording.suggest(name, settable, "this spec lets you set")));
            }
        }
    }
}
