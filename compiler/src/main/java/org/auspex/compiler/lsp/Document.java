package org.auspex.compiler.lsp;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.auspex.compiler.LockFile;
import org.auspex.compiler.check.CheckedSpec;
import org.auspex.compiler.check.SpecChecker;
import org.auspex.compiler.syntax.Cursor;
import org.auspex.compiler.syntax.Expression;
import org.auspex.compiler.syntax.Name;
import org.auspex.compiler.syntax.Overlay;
import org.auspex.compiler.syntax.Problems;
import org.auspex.compiler.syntax.Source;
import org.auspex.compiler.syntax.SpecFile;
import org.auspex.compiler.syntax.SpecLoader;
import org.auspex.compiler.syntax.SpecParser;
import org.auspex.compiler.syntax.Statement;
import org.auspex.runtime.data.problem.Place;
import org.auspex.runtime.data.problem.Problem;
import org.auspex.runtime.library.table.Type;
import org.eclipse.lsp4j.Position;
import org.eclipse.lsp4j.Range;

/** An open spec, checked as far as its errors allow. The protocol counts UTF-16 units, and the compiler code points. */
final class Document {
    final Path path;
    final Source source;
    final List<SpecFile> files;
    final CheckedSpec checked;
    final Problems problems = new Problems();
    private final List<String> lines;

    /** The width of a byte order mark, which the editor counts in the first line and the compiler drops. */
    private final int mark;

    Document(Path path, String text, Overlay overlay) {
        this.path = path;
        this.source = new Source(path.toString(), text);
        this.lines = List.of(source.text().split("\n", -1));
        this.mark = markOf(text);
        this.files = SpecLoader.load(path, overlay, problems);
        this.checked = files.isEmpty()
                ? new CheckedSpec(0, Map.of(), List.of(), List.of(), Optional.empty())
                : SpecChecker.check(files, Map.of(), LockFile.beside(path, Overlay.NONE), problems);
    }

    static int markOf(String text) {
        return text.startsWith("\uFEFF") ? 1 : 0;
    }

    /** A position beyond a line or the text is at its end. */
    int offsetOf(Position position) {
        int line = Math.max(0, Math.min(position.getLine(), lines.size() - 1));
        String text = lines.get(line);
        int hidden = line == 0 ? mark : 0;
        int character = position.getLine() > line ? text.length() : position.getCharacter() - hidden;
        return lines.stream()
                        .limit(line)
                        .mapToInt(above -> above.codePointCount(0, above.length()) + 1)
                        .sum()
                + text.codePointCount(0, Math.max(0, Math.min(character, text.length())));
    }

    Optional<Cursor> cursorAt(Position position) {
        return Cursor.at(source, offsetOf(position));
    }

    Range whole() {
        int last = lines.size() - 1;
        return new Range(new Position(0, 0), new Position(last, lines.get(last).length() + (last == 0 ? mark : 0)));
    }

    boolean holds(Place place) {
        return place.file().equals(path.toString());
    }

    Range rangeOf(Place place) {
        return rangeOf(place, mark);
    }

    static Range rangeOf(Place place, int mark) {
        String line = place.sourceLine();
        int points = line.codePointCount(0, line.length());
        int start = Math.min(points, Math.max(0, place.column() - 1));
        int end = Math.min(points, start + Math.max(0, place.length()));
        int indent = place.line() == 1 ? mark : 0;
        return new Range(
                new Position(place.line() - 1, indent + line.offsetByCodePoints(0, start)),
                new Position(place.line() - 1, indent + line.offsetByCodePoints(0, end)));
    }

    /** What is wrong whatever the files beside this one hold. Any name may come from an import. */
    List<Problem> ownProblems() {
        Problems syntax = new Problems();
        boolean imports = SpecParser.parse(source, syntax).stream().anyMatch(Statement.Import.class::isInstance);
        return imports ? syntax.all() : problems.all();
    }

    Optional<CheckedSpec.Declared> declared(String name) {
        return checked.declarations().stream()
                .filter(one -> one.name().equals(name))
                .findFirst();
    }

    List<Statement.Function> functions() {
        return files.stream()
                .flatMap(file -> file.statements().stream())
                .filter(Statement.Function.class::isInstance)
                .map(Statement.Function.class::cast)
                .toList();
    }

    Optional<Statement.Function> function(String name) {
        return functions().stream()
                .filter(one -> one.name().text().equals(name))
                .findFirst();
    }

    /** The parameters and lists' variables that a position sees, innermost first. */
    List<Name> localsAt(int position) {
        List<Name> names = new ArrayList<>();
        for (Statement statement :
                files.isEmpty() ? List.<Statement>of() : files.get(0).statements()) {
            if (statement instanceof Statement.Function function
                    && function.name().span().end() <= position
                    && position <= function.body().span().end()) {
                function.parameters().forEach(parameter -> names.add(0, parameter.name()));
            }
            for (Expression part : statement.expressions().stream()
                    .flatMap(whole -> whole.withAllParts().stream())
                    .toList()) {
                if (part instanceof Expression.Comprehension rule
                        && rule.span().start() <= position
                        && position < rule.span().end()) {
                    rule.clauses().forEach(clause -> clause.variable().ifPresent(name -> names.add(0, name)));
                }
            }
        }
        return names;
    }

    /** The type of a name followed by fields. */
    Optional<Type> typeOf(List<String> names) {
        Optional<Type> type = declared(names.get(0)).map(one -> one.value().type());
        for (String field : names.subList(1, names.size())) {
            type = type.flatMap(outer -> outer.field(field));
        }
        return type;
    }

    /** Where a name is given: by a line of the block around a position, or else by a declaration. */
    Optional<Name> definitionOf(String name, int position) {
        List<Statement.Definition> all = files.stream()
                .flatMap(file -> file.statements().stream())
                .filter(Statement.Definition.class::isInstance)
                .map(Statement.Definition.class::cast)
                .toList();
        return all.stream()
                .filter(one -> one.name().span().source() == files.get(0).source()
                        && one.name().span().start() <= position)
                .max(Comparator.comparingInt(one -> one.name().span().start()))
                .stream()
                .flatMap(around -> around instanceof Statement.Group group ? group.lines().stream() : Stream.empty())
                .flatMap(line -> line instanceof Statement.Unknown unknown ? Stream.of(unknown.name()) : Stream.empty())
                .filter(own -> own.text().equals(name))
                .findFirst()
                .or(() -> all.stream()
                        .map(Statement.Definition::name)
                        .filter(own -> own.text().equals(name))
                        .findFirst());
    }
}
