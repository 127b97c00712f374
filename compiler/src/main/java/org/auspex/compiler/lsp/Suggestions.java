package org.auspex.compiler.lsp;

import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.auspex.compiler.check.CheckedSpec;
import org.auspex.compiler.help.Manual;
import org.auspex.compiler.syntax.Cursor;
import org.auspex.compiler.syntax.Name;
import org.auspex.compiler.syntax.Statement;
import org.auspex.runtime.data.problem.Place;
import org.auspex.runtime.data.problem.Wording;
import org.auspex.runtime.graph.Program;
import org.auspex.runtime.library.Library;
import org.auspex.runtime.library.table.Builtin;
import org.auspex.runtime.library.table.Parameter;
import org.auspex.runtime.library.table.Type;
import org.eclipse.lsp4j.CompletionItem;
import org.eclipse.lsp4j.CompletionItemKind;
import org.eclipse.lsp4j.Position;
import org.eclipse.lsp4j.Range;
import org.eclipse.lsp4j.TextEdit;
import org.eclipse.lsp4j.jsonrpc.messages.Either;

/** Completions, hover help and the definition for one position, from the function table, the spec and its data. */
record Suggestions(Document document, Cursor cursor, Position position, DataPeek data) {
    private static final Set<String> COLUMN_OPTIONS = Set.of("time", "key", "names", "value");
    private static final Pattern NAME = Pattern.compile("[\\p{L}_][\\p{L}\\p{M}\\p{N}_]*");

    /** The entry whose call or block is innermost, and the parameter whose value is under way. */
    private record Within(Optional<Builtin> entry, Optional<Parameter> parameter) {}

    private Within within() {
        Within within = new Within(Optional.empty(), Optional.empty());
        for (Cursor.Frame frame : cursor.frames()) {
            if (!frame.name().isEmpty()) {
                Optional<Builtin> entry = choices(within)
                        .filter(choice -> choice.name().equals(frame.name()))
                        .findFirst()
                        .or(() -> frame.isBlock()
                                ? Library.find(Builtin.Form.BLOCK, frame.name())
                                : function(frame.name()));
                within = new Within(
                        entry,
                        entry.flatMap(own -> !frame.option().isEmpty() || frame.isBlock()
                                ? own.parameter(frame.option())
                                : own.parameters().stream()
                                        .skip(frame.position())
                                        .findFirst()));
            }
        }
        return within;
    }

    /** A spec's own hides a built-in. */
    private Optional<Builtin> function(String name) {
        return document.function(name).map(Manual::entryOf).or(() -> Library.find(Builtin.Form.FUNCTION, name));
    }

    private static Stream<Builtin> choices(Within within) {
        return within.parameter.stream().flatMap(parameter -> parameter.type().allChoices().stream());
    }

    List<CompletionItem> completions() {
        Within within = within();
        List<CompletionItem> items = new ArrayList<>();
        if (!cursor.path().isEmpty()) {
            return members();
        } else if (cursor.inString()) {
            cursor.frames().stream()
                    .filter(frame -> frame.name().equals("read") && COLUMN_OPTIONS.contains(frame.option()))
                    .flatMap(frame -> DataPeek.headerOf(document, frame.firstString()).stream())
                    .forEach(name -> items.add(item(name, CompletionItemKind.Field, "column", name, 0)));
            return items;
        } else if (cursor.frames().isEmpty() && cursor.startsItem()) {
            return Statement.WORDS.stream()
                    .map(word -> item(word, CompletionItemKind.Keyword, "", word + " ", 0))
                    .toList();
        }
        choices(within)
                .forEach(choice ->
                        items.add(item(choice.name(), CompletionItemKind.EnumMember, choice.help(), choice.name(), 0)));
        if (cursor.startsItem()) {
            within.entry.stream()
                    .flatMap(entry -> entry.parameters().stream())
                    .forEach(parameter -> items.add(item(
                            parameter.name(),
                            CompletionItemKind.Property,
                            parameter.help(),
                            parameter.name() + ": ",
                            0)));
        }
        if (cursor.startsItem()
                || within.parameter
                        .filter(parameter -> parameter.type().kind() == Type.Kind.CHOICE)
                        .isEmpty()) {
            document.localsAt(cursor.start())
                    .forEach(name -> items.add(item(name.text(), CompletionItemKind.Variable, "", name.text(), 0)));
            document.checked.declarations().stream()
                    .filter(one -> !one.word().equals(Program.Declaration.SHOWN))
                    .forEach(one -> items.add(item(
                            one.name(),
                            CompletionItemKind.Variable,
                            one.value().type().name(),
                            one.name(),
                            0)));
            Stream.concat(
                            document.functions().stream().map(Manual::entryOf),
                            Library.byTopic().values().stream()
                                    .flatMap(List::stream)
                                    .filter(entry ->
                                            document.function(entry.name()).isEmpty()))
                    .filter(entry -> entry.form() != Builtin.Form.BLOCK)
                    .forEach(entry -> items.add(item(
                            entry.name(),
                            entry.form() == Builtin.Form.FUNCTION
                                    ? CompletionItemKind.Function
                                    : CompletionItemKind.Constant,
                            entry.help(),
                            entry.name(),
                            0)));
        }
        IntStream.range(0, items.size()).forEach(i -> items.get(i).setSortText(String.format(Locale.ROOT, "%04d", i)));
        return items;
    }

    private List<CompletionItem> members() {
        Type type = document.typeOf(cursor.path()).orElse(Type.UNKNOWN);
        if (type.kind() != Type.Kind.DATA) {
            return type.fields().entrySet().stream()
                    .filter(field -> !field.getKey().contains("*"))
                    .map(field -> item(
                            field.getKey(),
                            CompletionItemKind.Field,
                            field.getValue().help(),
                            field.getKey(),
                            0))
                    .toList();
        }
        // A column that is no name replaces the dot with brackets.
        return data.seriesOf(document, cursor.path().get(0)).stream()
                .map(name -> cursor.inString() || NAME.matcher(name).matches()
                        ? item(name, CompletionItemKind.Field, "column", name, 0)
                        : item(name, CompletionItemKind.Field, "column", "[" + Statement.quoted(name) + "]", 1))
                .toList();
    }

    /** The text replaces what is typed of the word, and {@code before} characters more. */
    private CompletionItem item(String label, CompletionItemKind kind, String detail, String text, int before) {
        CompletionItem item = new CompletionItem(label);
        item.setKind(kind);
        item.setDetail(detail);
        item.setFilterText(".".repeat(before) + label);
        int typed = cursor.word()
                .offsetByCodePoints(
                        0,
                        Math.max(
                                0,
                                Math.min(
                                        cursor.word()
                                                .codePointCount(0, cursor.word().length()),
                                        document.offsetOf(position) - cursor.start())));
        item.setTextEdit(Either.forLeft(new TextEdit(
                new Range(
                        new Position(position.getLine(), Math.max(0, position.getCharacter() - typed - before)),
                        position),
                text)));
        return item;
    }

    /** Where a name is given, or the file that a string names. */
    Optional<Place> definition() {
        if (!cursor.path().isEmpty() || cursor.follower().equals(":")) {
            return Optional.empty();
        } else if (cursor.follower().equals("(")) {
            return document.function(cursor.word())
                    .map(function -> function.name().span().place());
        } else if (!cursor.inString()) {
            return local().or(() -> document.definitionOf(cursor.word(), cursor.start()))
                    .map(name -> name.span().place());
        }
        try {
            return Optional.of(document.path.resolveSibling(cursor.word()).normalize())
                    .filter(Files::isRegularFile)
                    .map(file -> Place.ofLine(file.toString(), 1));
        } catch (InvalidPathException mereText) {
            return Optional.empty();
        }
    }

    private Optional<Name> local() {
        return document.localsAt(cursor.start()).stream()
                .filter(name -> name.text().equals(cursor.word()))
                .findFirst();
    }

    /** In Markdown. */
    Optional<String> help() {
        String word = cursor.word();
        Within within = within();
        if (word.isEmpty() || cursor.inString()) {
            return Optional.empty();
        } else if (!cursor.path().isEmpty()) {
            return document.typeOf(cursor.path())
                    .map(type -> type.fields().get(word))
                    .map(field -> "`" + word + "`, " + field.type().phrase() + ": " + field.help());
        } else if (cursor.follower().equals(":")) {
            return within.entry
                    .flatMap(entry -> entry.parameter(word))
                    .map(parameter -> "`" + word + "`, " + parameter.type().phrase() + ": " + parameter.help());
        }
        if (local().isPresent() && !cursor.follower().equals("(")) {
            return Optional.empty();
        }
        Optional<String> declared = (cursor.follower().equals("(")
                        ? Optional.<CheckedSpec.Declared>empty()
                        : document.declared(word))
                .map(one -> "`" + one.word() + " " + word + "` is "
                        + one.value().type().phrase()
                        + (one.value().keys().columns().isEmpty()
                                ? "."
                                : " for each "
                                        + Wording.quoted(one.value().keys().columns(), "and") + "."));
        return choices(within)
                .filter(choice -> choice.name().equals(word))
                .findFirst()
                .map(choice -> "`" + choice.signature() + "`: " + choice.help())
                .or(() -> declared)
                .or(() -> document.function(word)
                        .map(Manual::entryOf)
                        .or(() -> Manual.entriesFor(word).stream().findFirst())
                        .map(entry -> "```text\n" + Manual.page(entry) + "```"));
    }
}
