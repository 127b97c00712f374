package org.auspex.compiler.check;

import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.BiFunction;
import org.auspex.runtime.library.data.Syntax;
import org.auspex.runtime.library.table.Type;

/** A column of a table of facts is a series, unless it stands where only text can: then it is the key's cell as it is written. */
record Attributes(Declarations declarations) {
    /** The value as it is meant where some type is wanted. */
    Typed as(Type wanted, Typed value) {
        if (wanted.kind() == Type.Kind.RECORD
                && wanted.open()
                && declarations.resolved(value) instanceof Typed.Apply record
                && record.operation().equals(Syntax.RECORD)) {
            List<String> names = List.copyOf(record.arguments().keySet());
            List<Typed> items = record.arguments().values().stream()
                    .map(item -> as(wanted.item().orElseThrow(), item))
                    .toList();
            Type type = Type.RECORD;
            for (int i = 0; i < names.size(); i++) {
                type = type.with(names.get(i), items.get(i).type(), "");
            }
            return wanted.accepts(value.type()) ? value : Typed.syntax(Syntax.RECORD, names, items, type, value.span());
        }
        return wanted.accepts(Type.TEXT) && !wanted.accepts(Type.SERIES)
                ? text(value).map(Typed.class::cast).orElse(value)
                : value;
    }

    /** Empty unless it is such a column. */
    Optional<Typed.Apply> text(Typed value) {
        if (declarations.resolved(value) instanceof Typed.Apply item
                && item.operation().equals(Syntax.ITEM)
                && declarations.resolved(Objects.requireNonNull(item.arguments().get("of")))
                        instanceof Typed.Apply table
                && table.function().source().isPresent()
                && table.arguments().containsKey("key")
                && !table.arguments().containsKey("time")) {
            return Optional.of(Typed.syntax(
                    Syntax.ATTRIBUTE,
                    List.of("of", "key"),
                    List.copyOf(item.arguments().values()),
                    Type.TEXT,
                    value.span()));
        }
        return Optional.empty();
    }

    /** Writes {@code sum(x, by: products.family)} out as {@code sum(grouped(x, [family: products.family]), by: "family")}. */
    void regroup(Map<String, Typed> arguments, BiFunction<Typed, Typed, Typed> grouped) {
        if (arguments.get("by") instanceof Typed.Apply by
                && by.operation().equals(Syntax.ATTRIBUTE)
                && by.arguments().get("key") instanceof Typed.Constant column
                && arguments.containsKey("x")) {
            String name = column.value().exact();
            Typed columns = Typed.syntax(
                    Syntax.RECORD, List.of(name), List.of(by), Type.RECORD.with(name, Type.TEXT, ""), by.span());
            arguments.computeIfPresent(
                    "x", (unused, x) -> x.keys().columns().contains(name) ? x : grouped.apply(x, columns));
            arguments.put("by", Typed.text(name, by.span()));
        }
    }
}
