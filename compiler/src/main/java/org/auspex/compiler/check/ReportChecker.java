package org.auspex.compiler.check;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.auspex.compiler.syntax.Expression;
import org.auspex.compiler.syntax.Problems;
import org.auspex.compiler.syntax.Statement;
import org.auspex.runtime.data.problem.Wording;
import org.auspex.runtime.graph.Program;
import org.auspex.runtime.library.data.Syntax;
import org.auspex.runtime.library.table.Type;
import org.auspex.runtime.model.Model;

/** Checks what a report shows. An expression that is more than a name becomes a declaration under its own text. */
record ReportChecker(Declarations declarations, Problems problems) {
    /** Adds such declarations to a list. */
    Program.Layout layout(Statement.Report report, List<CheckedSpec.Declared> declared) {
        Set<String> shown = new HashSet<>();
        List<Program.Item> items = new ArrayList<>();
        for (Statement.ReportItem item : report.items()) {
            if (item instanceof Statement.Paragraph paragraph) {
                items.add(Program.Item.of(
                        paragraph.heading() ? Program.Item.Kind.HEADING : Program.Item.Kind.TEXT, paragraph.text()));
                continue;
            }
            Statement.Shown result = (Statement.Shown) item;
            Expression value = result.value();
            String name = value.span().text();
            items.add(new Program.Item(Program.Item.Kind.RESULT, name, result.title(), result.unit()));
            if (!shown.add(name)) {
                problems.error(value.span(), "`" + name + "` is shown twice", "");
            } else if (!(value instanceof Expression.Reference)) {
                declared.add(new CheckedSpec.Declared(Program.Declaration.SHOWN, name, check(value, report)));
            } else if (declarations.use(name, value.span()).isEmpty()) {
                problems.error(
                        value.span(),
                        "there is nothing named `" + name + "` to show",
                        Wording.suggest(name, declarations.entries().keySet(), "the spec declares"));
            }
        }
        return new Program.Layout(report.title().text(), items);
    }

    /** A list of forecasts and series is drawn on one chart. */
    private Typed check(Expression value, Statement.Report report) {
        Typed typed = declarations.checker(Program.Declaration.SHOWN).check(value);
        new KeyChecker(declarations, problems).requireJoinable(typed);
        List<Typed> items =
                typed.type().kind() == Type.Kind.LIST ? spliced(typed).toList() : List.of();
        if (items.isEmpty()
                || !items.stream()
                        .allMatch(item -> item.type().kind() == Type.Kind.FORECAST
                                || item.type().kind() == Type.Kind.SERIES)) {
            return typed;
        }
        return Typed.syntax(
                Syntax.OVERLAY,
                Model.distinctNames(items.stream()
                        .map(item -> titleOf(Titles.text(item), report))
                        .toList()),
                items,
                Type.result("chart"),
                value.span());
    }

    private Stream<Typed> spliced(Typed typed) {
        return declarations.resolved(typed) instanceof Typed.Apply list
                        && list.operation().equals(Syntax.LIST)
                ? list.arguments().values().stream().flatMap(this::spliced)
                : Stream.of(typed);
    }

    /** A declaration that the report gives a title goes by that in charts too. */
    private static String titleOf(String name, Statement.Report report) {
        for (Statement.ReportItem item : report.items()) {
            if (item instanceof Statement.Shown shown
                    && shown.value() instanceof Expression.Reference
                    && !shown.title().isEmpty()
                    && shown.value().span().text().equals(name)) {
                return shown.title();
            }
        }
        return name;
    }
}
