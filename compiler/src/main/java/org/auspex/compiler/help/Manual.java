package org.auspex.compiler.help;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.auspex.compiler.syntax.Statement;
import org.auspex.runtime.data.value.Scalar;
import org.auspex.runtime.library.Library;
import org.auspex.runtime.library.table.Builtin;
import org.auspex.runtime.library.table.Parameter;
import org.auspex.runtime.library.table.Type;

/** The function table as help text. */
public final class Manual {
    private static final int WIDTH = 100;
    private static final int NAME_COLUMN = 22;

    private Manual() {}

    private static Stream<Builtin> entries() {
        return Library.byTopic().values().stream().flatMap(List::stream);
    }

    public static List<String> names() {
        return entries().map(Builtin::name).toList();
    }

    /** The entries of that name; for a choice, the entries that offer it. */
    public static List<Builtin> entriesFor(String name) {
        List<Builtin> named =
                entries().filter(entry -> entry.name().equals(name)).toList();
        return named.isEmpty() ? entries().filter(entry -> offers(entry, name)).toList() : named;
    }

    private static boolean offers(Builtin entry, String word) {
        return entry.parameters().stream()
                .flatMap(parameter -> parameter.type().allChoices().stream())
                .anyMatch(choice -> choice.name().equals(word) || offers(choice, word));
    }

    /** A spec's own function in the form of the table's, with the comment above it as its help. It is only to be read. */
    public static Builtin entryOf(Statement.Function function) {
        return Builtin.function(function.name().text(), function.help())
                .takes(function.parameters().stream()
                        .map(one -> one.fallback()
                                .map(value -> Parameter.optional(
                                        one.name().text(),
                                        Type.UNKNOWN,
                                        value.span().text() + " unless given"))
                                .orElseGet(() -> Parameter.required(one.name().text(), Type.UNKNOWN, "needed")))
                        .toArray(Parameter[]::new))
                .runs(call -> {
                    throw new UnsupportedOperationException();
                });
    }

    public static String index() {
        StringBuilder text = new StringBuilder();
        Library.byTopic()
                .forEach((topic, entries) -> text.append('\n')
                        .append(topic)
                        .append('\n')
                        .append(wrapped(
                                "  ", entries.stream().map(Builtin::name).collect(Collectors.joining(", ")), 2)));
        return text.append("\n`auspex help NAME` explains one of these.\n").toString();
    }

    /** The whole table as the Markdown page {@code docs/functions.md}. */
    public static String reference() {
        StringBuilder text = new StringBuilder(
                "# Function reference\n\nThis page is the output of `auspex help --all`. Examples take `y` for a monthly series, `m` for a model of it and `f` for its forecast.\n\n| Topic | Entries |\n|---|---|\n");
        Library.byTopic()
                .forEach((topic, entries) -> text.append(entries.stream()
                        .map(entry -> "[" + entry.name() + "](#" + entry.name() + ")")
                        .collect(Collectors.joining(", ", "| " + topic + " | ", " |\n"))));
        Library.byTopic().forEach((topic, entries) -> {
            text.append("\n## ").append(topic).append('\n');
            entries.forEach(entry -> text.append("\n### ")
                    .append(entry.name())
                    .append("\n\n```text\n")
                    .append(page(entry))
                    .append("```\n"));
        });
        return text.toString();
    }

    /** Signature, purpose, parameters, the result's fields and an example. */
    public static String page(Builtin entry) {
        StringBuilder text = new StringBuilder(
                        entry.form() == Builtin.Form.BLOCK
                                ? entry.signature() + "\n"
                                : wrapped("", entry.signature(), 4))
                .append('\n')
                .append(wrapped("", entry.help(), 0));
        if (!entry.parameters().isEmpty()) {
            text.append('\n');
            parameters(entry, 2, text);
        }
        Type result = entry.result().apply(Map.of());
        if (result.kind() != Type.Kind.UNKNOWN) {
            text.append("\nGives ")
                    .append(result.phrase())
                    .append(
                            result.open()
                                            && !result.item()
                                                    .orElseThrow()
                                                    .fields()
                                                    .isEmpty()
                                    ? "; each name in it has:\n"
                                    : ".\n");
            (result.open() ? result.item().orElseThrow() : result)
                    .fields()
                    .forEach((name, field) -> text.append(row(2, "." + name, field.help())));
        }
        return text
                + (entry.example().isEmpty()
                        ? ""
                        : "\nExample:\n" + entry.example().indent(2));
    }

    private static void parameters(Builtin entry, int indent, StringBuilder text) {
        for (Parameter parameter : entry.parameters()) {
            Type type = parameter.type();
            String each = type.kind() == Type.Kind.LIST ? "each " : "";
            String kind = parameter.range().map(range -> each + range.phrase()).orElseGet(type::phrase);
            String skipping = parameter.skippable() ? "; any other value in its place is the next argument" : "";
            text.append(row(
                    indent,
                    parameter.name(),
                    parameter.help() + (type.kind() == Type.Kind.CHOICE ? ":" : " (" + kind + skipping + ")")));
            for (Builtin choice : type.allChoices()) {
                boolean usual = parameter.fallback().equals(Optional.of(Scalar.of(choice.name())));
                text.append(row(indent + 2, choice.name(), choice.help() + (usual ? " (the default)" : "")));
                parameters(choice, indent + 4, text);
            }
        }
    }

    private static String row(int indent, String name, String help) {
        String lead = " ".repeat(indent) + name;
        return wrapped(lead + " ".repeat(Math.max(1, NAME_COLUMN - lead.length())), help, NAME_COLUMN);
    }

    private static String wrapped(String lead, String words, int hanging) {
        StringBuilder text = new StringBuilder(lead);
        int lineStart = 0;
        String gap = "";
        for (String word : words.split(" ", -1)) {
            if (!gap.isEmpty() && text.length() - lineStart + word.length() >= WIDTH) {
                lineStart = text.append('\n').length();
                gap = " ".repeat(hanging);
            }
            text.append(gap).append(word);
            gap = " ";
        }
        return text.toString().stripTrailing() + "\n";
    }
}
