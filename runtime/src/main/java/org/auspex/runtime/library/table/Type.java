package org.auspex.runtime.library.table;

import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.auspex.runtime.data.problem.Wording;
import org.auspex.runtime.model.Model;

/**
 * What the checker knows of a value, or what a parameter accepts.
 *
 * @param name how messages call the type
 * @param fields what a dot reaches
 * @param item the type of {@code value[i]}; for a list that is accepted, of each item
 * @param open whether names other than {@code fields} may follow a dot, known only from the data; they have type
 *     {@code item}
 * @param parts the items of a list that was written out, the alternatives of a union, or a model's hidden states
 * @param choices the words that a choice accepts
 * @param label the declaration or function that the value came from
 * @param variables the names of the series that a system forecasts; empty for other models
 * @param lacking fields that others of its kind have, and why this has not
 */
public record Type(
        Kind kind,
        String name,
        Map<String, Field> fields,
        Optional<Type> item,
        boolean open,
        List<Type> parts,
        List<Builtin> choices,
        String label,
        List<String> variables,
        Map<String, String> lacking,
        Set<Mark> marks) {

    /** The broad sorts of value. */
    public enum Kind {
        /** Not known until the run, or the result of an error that is already reported; it fits anywhere. */
        UNKNOWN,
        NUMBER,
        TEXT,
        TRUTH,
        /** A parameter that takes a number or an ISO date in quotes. */
        TIME,
        SERIES,
        DATA,
        MODEL,
        FORECAST,
        EVENT,
        /** A parameter in whose comparisons a bare name is a column of the file being read. */
        ROW_CONDITION,
        /** A parameter in which a bare name is a coefficient of the argument {@code model}. */
        COEFFICIENT_CONDITION,
        PERTURBATION,
        LIST,
        RECORD,
        CHOICE,
        UNION
    }

    /** What a type says of a value beyond its own fields. */
    public enum Mark {
        /** A model whose forecasts are ensembles. */
        ENSEMBLE,
        /** One whose forecasts are ensembles under a perturbation. */
        PERTURBABLE,
        /** One whose forecasts come with their members'. */
        COLLECTIVE,
        /** One whose forecasts have drivers. */
        BOOSTED,
        /** One whose forecasts have the weights of two sides. */
        TWO_SIDED,
        /** One whose forecasts have a least and a greatest mean. */
        RANKED,
        /** One whose forecasts have its hidden states too; or the line that declares a state. */
        HIDDEN_STATES,
        /** A forecast that is computed from others, and so takes the name of its declaration. */
        COMPUTED
    }

    /** A field's type and its line of help. */
    public record Field(Type type, String help) {}

    public static final Type UNKNOWN = of(Kind.UNKNOWN, "value");
    public static final Type NUMBER = of(Kind.NUMBER, "number");
    public static final Type TEXT = of(Kind.TEXT, "string");
    public static final Type TRUTH = of(Kind.TRUTH, "truth value");
    public static final Type TIME = of(Kind.TIME, "time");
    public static final Type SERIES = of(Kind.SERIES, "series").indexed(NUMBER);
    public static final Type DATA = of(Kind.DATA, "data table").openTo(SERIES);
    public static final Type MODEL = of(Kind.MODEL, "model");
    public static final Type FORECAST = of(Kind.FORECAST, "forecast");
    public static final Type EVENT = of(Kind.EVENT, "comparison with a forecast");
    public static final Type ROW_CONDITION = of(Kind.ROW_CONDITION, "condition on columns");
    public static final Type COEFFICIENT_CONDITION = of(Kind.COEFFICIENT_CONDITION, "condition on coefficients");
    public static final Type PERTURBATION = of(Kind.PERTURBATION, "perturbation");
    public static final Type RECORD = of(Kind.RECORD, "record");

    private static Type of(Kind kind, String name) {
        return new Type(
                kind, name, Map.of(), Optional.empty(), false, List.of(), List.of(), "", List.of(), Map.of(), Set.of());
    }

    /** A result with fields, under a name of its own. */
    public static Type result(String name) {
        return of(Kind.RECORD, name);
    }

    /** A list. As a parameter it also takes one item without brackets. */
    public static Type listOf(Type item) {
        return of(Kind.LIST, "list of " + item.plural()).indexed(item);
    }

    /** The type of a list that was written out. */
    public static Type listWith(List<Type> items) {
        Type list = listOf(common(items));
        return new Type(
                Kind.LIST, list.name, Map.of(), list.item, false, items, List.of(), "", List.of(), Map.of(), Set.of());
    }

    /** What holds of each of some types. */
    private static Type common(List<Type> types) {
        if (types.isEmpty() || types.stream().anyMatch(type -> type.kind != types.get(0).kind)) {
            return UNKNOWN;
        }
        Type first = types.get(0);
        if (first.kind == Kind.LIST && !types.stream().allMatch(first::equals)) {
            return listOf(
                    common(types.stream().map(type -> type.item.orElseThrow()).toList()));
        }
        return types.stream().allMatch(type -> type.fields.equals(first.fields) && type.marks.equals(first.marks))
                ? first
                : of(first.kind, first.name).openTo(UNKNOWN);
    }

    /** What holds of a value that is one of two. */
    public static Type either(Type one, Type other) {
        Type both = common(List.of(one, other));
        return one.variables.equals(other.variables)
                ? both
                : of(both.kind, both.name).openTo(UNKNOWN);
    }

    /** A record with any names, all of one type. */
    public static Type recordOf(Type item) {
        return of(Kind.RECORD, "record of " + item.plural()).openTo(item);
    }

    public static Type union(Type... alternatives) {
        String name = Wording.joined(Arrays.stream(alternatives).map(Type::name).toList(), "or");
        return new Type(
                Kind.UNION,
                name,
                Map.of(),
                Optional.empty(),
                false,
                List.of(alternatives),
                List.of(),
                "",
                List.of(),
                Map.of(),
                Set.of());
    }

    /** One of some bare words, each of which may take arguments. */
    public static Type choice(Builtin... choices) {
        String name = Wording.quoted(Arrays.stream(choices).map(Builtin::name).toList(), "or");
        return new Type(
                Kind.CHOICE,
                name,
                Map.of(),
                Optional.empty(),
                false,
                List.of(),
                List.of(choices),
                "",
                List.of(),
                Map.of(),
                Set.of());
    }

    public Type with(String field, Type type, String help) {
        Map<String, Field> all = new LinkedHashMap<>(fields);
        all.put(field, new Field(type, help));
        return new Type(
                kind,
                name,
                Collections.unmodifiableMap(all),
                item,
                open,
                parts,
                choices,
                label,
                variables,
                lacking,
                marks);
    }

    public Type withNumber(String field, String help) {
        return with(field, NUMBER, help);
    }

    /** With one field of the same type for each name. */
    public Type withEach(List<String> names, Type type) {
        Type result = this;
        for (String field : names) {
            result = result.with(field, type, "");
        }
        return result;
    }

    public Type withFieldsOf(Type other) {
        Type result = this;
        for (Map.Entry<String, Field> field : other.fields.entrySet()) {
            result = result.with(
                    field.getKey(), field.getValue().type(), field.getValue().help());
        }
        return result;
    }

    /** With these marks in place of its own. */
    public Type marked(Set<Mark> others) {
        return new Type(kind, name, fields, item, open, parts, choices, label, variables, lacking, others);
    }

    public Type marked(Mark... others) {
        return marked(Set.of(others));
    }

    /** Without some fields; a spec that asks for one is given the reason. */
    public Type without(String reason, String... names) {
        Map<String, Field> kept = new LinkedHashMap<>(fields);
        Map<String, String> reasons = new HashMap<>(lacking);
        Stream.of(names).filter(field -> kept.remove(field) != null).forEach(field -> reasons.put(field, reason));
        return new Type(kind, name, kept, item, open, parts, choices, label, variables, reasons, marks);
    }

    /** With a field for each of some numbers in place of one such as {@code lo*}, here and at any depth. */
    public Type numbered(String family, List<String> numbers, String reason) {
        Map<String, Field> all = new LinkedHashMap<>();
        fields.forEach((field, own) -> {
            all.put(field, new Field(own.type.numbered(family, numbers, reason), own.help));
            if (field.equals(family)) {
                numbers.forEach(number -> all.put(family.replace("*", number), own));
            }
        });
        return new Type(
                        kind,
                        name,
                        all,
                        item.map(own -> own.numbered(family, numbers, reason)),
                        open,
                        parts,
                        choices,
                        label,
                        variables,
                        lacking,
                        marks)
                .without(reason, family);
    }

    /** Why it has no field of some name, if there is more to say than that. */
    public Optional<String> reasonAgainst(String wanted) {
        return entryFor(wanted, lacking);
    }

    private static <T> Optional<T> entryFor(String wanted, Map<String, T> entries) {
        return Optional.ofNullable(entries.get(wanted))
                .or(() -> Optional.ofNullable(entries.get(wanted.replaceFirst("[0-9.]+$", "*"))));
    }

    public Type indexed(Type by) {
        return new Type(kind, name, fields, Optional.of(by), false, parts, choices, label, variables, lacking, marks);
    }

    public Type openTo(Type others) {
        return new Type(
                kind, name, fields, Optional.of(others), true, parts, choices, label, variables, lacking, marks);
    }

    public Type labelled(String origin) {
        return new Type(kind, name, fields, item, open, parts, choices, origin, variables, lacking, marks);
    }

    /** A model with some hidden states.  */
    public Type holding(List<String> states) {
        return new Type(
                kind,
                name,
                fields,
                item,
                open,
                states.stream().map(SERIES::labelled).toList(),
                choices,
                label,
                variables,
                lacking,
                marks);
    }

    public List<String> states() {
        return kind == Kind.MODEL ? parts.stream().map(Type::label).toList() : List.of();
    }

    public Type forecasting(List<String> names) {
        return new Type(kind, name, fields, item, open, parts, choices, label, names, lacking, marks);
    }

    /** The type of a field. One declared as {@code lo*} stands for every name with a number in place of the star. */
    public Optional<Type> field(String wanted) {
        return entryFor(wanted, fields).map(Field::type).or(this::undeclaredField);
    }

    private Optional<Type> undeclaredField() {
        if (kind == Kind.UNKNOWN) {
            return Optional.of(UNKNOWN);
        }
        return open ? item : Optional.empty();
    }

    /** Whether a value of another type may be passed for this one. */
    public boolean accepts(Type actual) {
        if (actual.kind == Kind.UNKNOWN) {
            return true;
        }
        return switch (kind) {
            case UNKNOWN -> true;
            case UNION -> parts.stream().anyMatch(part -> part.accepts(actual));
            case TIME -> actual.kind == Kind.NUMBER || actual.kind == Kind.TEXT;
            case CHOICE -> actual.kind == Kind.TEXT;
            case LIST -> actual.items().stream().allMatch(item.orElseThrow()::accepts);
            case RECORD ->
                actual.kind == Kind.RECORD
                        && (open
                                ? actual.fields.values().stream()
                                        .allMatch(field -> item.orElseThrow().accepts(field.type()))
                                : name.equals(actual.name));
            default -> kind == actual.kind;
        };
    }

    /** The items of a list as far as they are known, with inner lists spliced in; anything else counts as a list of itself. */
    public List<Type> items() {
        if (kind != Kind.LIST) {
            return List.of(this);
        }
        return parts.isEmpty()
                ? List.of(item.orElseThrow())
                : parts.stream().flatMap(part -> part.items().stream()).toList();
    }

    /** The labels of a list's items, made distinct; empty when the list is not known until the run. */
    public Optional<List<String>> itemLabels() {
        boolean known = kind != Kind.UNKNOWN
                && (kind != Kind.LIST || !parts.isEmpty())
                && items().stream().noneMatch(one -> one.label.isEmpty());
        return known
                ? Optional.of(
                        Model.distinctNames(items().stream().map(Type::label).toList()))
                : Optional.empty();
    }

    /** The choices of this type or of its alternatives. */
    public List<Builtin> allChoices() {
        return switch (kind) {
            case LIST -> item.orElseThrow().choices;
            case UNION -> parts.stream().flatMap(part -> part.choices.stream()).toList();
            default -> choices;
        };
    }

    /** The name with its article, such as "a series". */
    public String phrase() {
        if (kind == Kind.CHOICE || name.startsWith("`")) {
            return name;
        }
        return ("aeiou".indexOf(name.charAt(0)) >= 0 ? "an " : "a ") + name;
    }

    private String plural() {
        if (kind == Kind.UNION) {
            return Wording.joined(parts.stream().map(Type::plural).toList(), "or");
        }
        if (name.startsWith("list of")) {
            return name.replaceFirst("list", "lists");
        }
        return name.endsWith("s") || kind == Kind.CHOICE ? name : name + "s";
    }
}
