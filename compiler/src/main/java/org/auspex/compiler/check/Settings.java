package org.auspex.compiler.check;

import java.util.EnumSet;
import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.auspex.compiler.syntax.Problems;
import org.auspex.compiler.syntax.Span;
import org.auspex.runtime.data.problem.Place;
import org.auspex.runtime.data.problem.Problem;
import org.auspex.runtime.data.problem.Wording;
import org.auspex.runtime.data.time.Period;
import org.auspex.runtime.data.value.Scalar;
import org.auspex.runtime.library.table.Builtin;
import org.auspex.runtime.library.table.Type;

/** The {@code --set NAME=VALUE} pairs, each of which replaces a {@code let} by a value of the same type; and those of {@code --data}. */
public final class Settings {
    /** Leads the name of a setting that comes from {@code --data}, and holds a path from the spec's folder. */
    public static final String DATA = "data ";

    private static final Pattern NUMBER = Pattern.compile("[+-]?(\\d+(\\.\\d*)?|\\.\\d+)([eE][+-]?\\d{1,3})?");
    private static final Set<Type.Kind> SETTABLE = EnumSet.of(Type.Kind.NUMBER, Type.Kind.TEXT, Type.Kind.TRUTH);

    private final Map<String, String> given;
    private final Set<String> settable = new TreeSet<>();
    private final Set<String> readable = new TreeSet<>();
    private final Map<String, Place> replaced = new HashMap<>();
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

    /** Replaces the path of a {@code read}, which is known by its declaration or by its own path. The graph gets only the setting's name, so the cache serves a new path too. */
    void replaceData(String declaration, Map<String, Typed> arguments, Span span) {
        readable.add(declaration);
        String path = arguments.get("path") instanceof Typed.Constant written
                ? written.value().exact()
                : declaration;
        Stream.of(declaration, path)
                .filter(name -> given.containsKey(DATA + name))
                .findFirst()
                .ifPresent(name -> {
                    Place first = replaced.putIfAbsent(DATA + name, span.place());
                    if (first != null && !first.equals(span.place()) && name.equals(declaration)) {
                        problems.error(
                                span,
                                "--data names `" + name + "`, which reads more than one table",
                                "give each its own `data` line");
                    }
                    arguments.put("path", Typed.text(name, span));
                    arguments.put(Builtin.FOLDER, Typed.text("", span));
                    arguments.put(Builtin.STANDS_IN, Typed.text(DATA + name, span));
                });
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
            if (name.startsWith(DATA) && !replaced.containsKey(name)) {
                String wanted = name.substring(DATA.length());
                problems.add(Problem.inSpec("--data names `" + wanted + "`, which reads no table")
                        .hint(Wording.suggest(wanted, readable, "this spec reads")));
            } else if (!name.startsWith(DATA) && !settable.contains(name)) {
                problems.add(Problem.inSpec("--set names `" + name
                                + "`, which is not a `let` that holds a number, string or truth value")
                        .hint(Wording.suggest(name, settable, "this spec lets you set")));
            }
        }
    }
}
