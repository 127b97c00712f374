package org.auspex.compiler.cli;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.auspex.compiler.syntax.Statement;
import org.auspex.runtime.data.problem.Wording;
import org.auspex.runtime.library.Library;
import org.auspex.runtime.library.table.Builtin;
import org.auspex.runtime.library.table.Parameter;
import org.auspex.runtime.library.table.Type;
import picocli.CommandLine;

/** Gives {@code auspex forecast} a flag for each option of {@code read}, so that whatever a hint names can be followed. */
final class ReadFlags {
    /** The command has flags of its own for these, or no use for them. */
    private static final Set<String> OWN = Set.of("path", "time", "key", "value", "period", "events");

    private ReadFlags() {}

    private static List<Parameter> options() {
        return Library.find(Builtin.Form.FUNCTION, "read").orElseThrow().parameters().stream()
                .filter(option -> !OWN.contains(option.name()))
                .toList();
    }

    private static String flag(Parameter option) {
        return "--" + option.name().replace('_', '-');
    }

    static void addTo(CommandLine.Model.CommandSpec command) {
        for (Parameter option : options()) {
            List<String> words =
                    option.type().allChoices().stream().map(Builtin::name).toList();
            command.addOption(CommandLine.Model.OptionSpec.builder(flag(option))
                    .paramLabel(words.isEmpty() ? "VALUE" : "WORD")
                    .type(List.class)
                    .auxiliaryTypes(String.class)
                    .arity("1")
                    .description(("As in `read`: " + option.help()
                                    + (words.isEmpty() ? "." : ": " + Wording.joined(words, "or") + "."))
                            .replace("%", "%%"))
                    .build());
        }
    }

    /** The options that were given, as a spec writes them. */
    static Map<String, String> given(CommandLine.Model.CommandSpec command) {
        Map<String, String> written = new LinkedHashMap<>();
        for (Parameter option : options()) {
            List<String> items = command.findOption(flag(option)).originalStringValues().stream()
                    .map(text -> literal(option, text))
                    .toList();
            if (!items.isEmpty()) {
                written.put(option.name(), items.size() == 1 ? items.get(0) : "[" + String.join(", ", items) + "]");
            }
        }
        return written;
    }

    private static String literal(Parameter option, String text) {
        boolean number = option.type().accepts(Type.NUMBER) && text.matches("-?\\d+(\\.\\d+)?");
        boolean word = option.type().kind() == Type.Kind.CHOICE && text.matches("[a-z_]+");
        return number || word || option.type().kind() == Type.Kind.ROW_CONDITION ? text : Statement.quoted(text);
    }
}
