package org.auspex.runtime.library.planning;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Deque;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;
import org.auspex.runtime.data.panel.EveryKey;
import org.auspex.runtime.data.problem.Problem;
import org.auspex.runtime.data.series.Series;
import org.auspex.runtime.data.table.Key;
import org.auspex.runtime.data.value.Note;
import org.auspex.runtime.data.value.Scalar;
import org.auspex.runtime.data.value.Value;
import org.auspex.runtime.library.data.AcrossKeys;
import org.auspex.runtime.library.table.Builtin;
import org.auspex.runtime.library.table.Call;
import org.auspex.runtime.library.table.Environment;
import org.auspex.runtime.library.table.Expansion;
import org.auspex.runtime.library.table.KeyMaker;
import org.auspex.runtime.library.table.KeyRule;
import org.auspex.runtime.library.table.Parameter;
import org.auspex.runtime.library.table.Type;
import org.auspex.runtime.planning.Standings;
import org.auspex.runtime.planning.Succession;

/** What a table of attributes does for a panel: its groups, its successions and its classes. */
final class ProductFunctions {
    static final String PRODUCTS =
            "data sales = read(\"weekly.csv\", time: \"week\", key: \"sku\", period: 1, ended: keep)\ndata products = read(\"products.csv\", key: \"sku\")\n";

    /** The group of a key whose attribute is blank, or cannot be had. */
    private static final String NO_GROUP = "(none)";

    private static final Builtin LINKS = Gathering.of(
            "lenders", member -> Succession.namesNobody(member.value("x")) ? EveryKey.NOTHING : member.value("x"));
    private static final Builtin SUCCESSION = Builtin.syntax("succession")
            .runs(call -> new Succession(
                    EveryKey.Values.of(call.value("from")),
                    EveryKey.Values.of(call.optional("times", call::value).orElse(Scalar.of(1)))));
    private static final Builtin LENT = Gathering.of(
            "lent",
            member -> ((Succession) member.value("to")).lends(member.key()) ? member.value("x") : EveryKey.NOTHING);
    private static final Builtin STANDINGS = Builtin.syntax("standings")
            .runs(call -> new Standings(
                    EveryKey.Values.of(call.value("x")).whole(),
                    call.optional("within", name -> AcrossKeys.columns(call.value(name)))
                            .orElse(List.of())));

    private ProductFunctions() {}

    static Builtin grouped() {
        return Builtin.function(
                        "grouped",
                        "Adds key columns from a table of attributes, for `by:`, `hierarchy` and overrides to use. `x.family` is then the key's text.")
                .takes(
                        Parameter.required("x", Type.UNKNOWN, "anything that has a value for each key"),
                        Parameter.required(
                                "columns",
                                Type.recordOf(Type.TEXT),
                                "each key's text in the new columns; a blank is `" + NO_GROUP + "`"))
                .example(PRODUCTS
                        + "series families = sum(grouped(sales.units, [family: products.family]), by: \"family\")")
                .returnsFor(arguments -> arguments.getOrDefault("x", Type.UNKNOWN))
                .keyedBy(ProductFunctions::columnsOfGroups)
                .makesKeys(arguments -> arguments.keysOf("x").stream()
                        .map(key -> withGroups(key, arguments.columns(), arguments.valueOf("columns", key))))
                .runs(ProductFunctions::inGroup);
    }

    private static List<String> columnsOfGroups(KeyRule.Arguments arguments) {
        List<String> own = AcrossKeys.panelOf(arguments, "x");
        Gathering.requireWithin(arguments, "x", "columns");
        Set<String> added = arguments.type("columns").fields().keySet();
        if (added.isEmpty() || !Collections.disjoint(own, added)) {
            throw Problem.inSpec("`columns` must name key columns that `x` does not have yet")
                    .hint("write them as in `[family: products.family]`")
                    .about("columns")
                    .failure();
        }
        return Stream.concat(added.stream(), own.stream()).toList();
    }

    private static Key withGroups(Key key, List<String> columns, Optional<Value> texts) {
        return new Key(
                columns,
                columns.stream()
                        .map(column -> key.columns().contains(column)
                                ? key.text(column)
                                : texts.map(record -> ((Scalar) record.fields().get(column)).exact())
                                        .filter(text -> !text.isBlank())
                                        .orElse(NO_GROUP))
                        .toList());
    }

    private static Value inGroup(Call call) {
        Key key = call.environment().key();
        Value texts = call.value("columns");
        Key own = key.restrictedTo(key.columns().stream()
                .filter(column -> !texts.fields().has(column))
                .toList());
        Key now = withGroups(own, key.columns(), Optional.of(texts));
        if (!now.equals(key) && call.environment().origin().isEmpty()) {
            throw Problem.inData("this key is " + now + " here, and is grouped otherwise elsewhere")
                    .hint("give the two groupings different column names")
                    .about("columns")
                    .failure();
        }
        List<Note> notes = now.equals(key)
                ? List.of()
                : List.of(Note.warn(
                        "Keys are grouped by what all the data say of them, which an earlier origin could not know.",
                        "Backtests of the groups' sums may flatter; group by attributes that are fixed."));
        return call.value("x") instanceof Series series ? series.derived().withNotes(notes) : call.value("x");
    }

    static Builtin text() {
        return Builtin.function(
                        "text",
                        "A key's cell in a table of attributes as it is written, for a code such as `007` that would be read as a number.")
                .takes(Parameter.required("x", Type.TEXT, "a column of a table with one row for each key"))
                .example(PRODUCTS + "let codes = sheet([code: text(products.factor)])")
                .returns(Type.TEXT)
                .runs(call -> call.value("x"));
    }

    static Builtin inherit() {
        return Builtin.function(
                        "inherit",
                        "Gives a key another key's values, scaled, before its own begin; a key with no rows gets them all. Chains are followed, and no sum across keys counts the values twice.")
                .is(Builtin.Trait.GATHERS_OTHERS)
                .takes(
                        Parameter.required("y", Type.SERIES, "a series for each key"),
                        Parameter.required(
                                "from",
                                Type.TEXT,
                                "the key that each replaces or is like, from a table of attributes; blank for none"),
                        Parameter.optional(
                                "times",
                                Type.union(Type.NUMBER, Type.SERIES),
                                "the factor, as a number or a column of that table; 1 if left out or blank"))
                .asksFor("y")
                .example(
                        PRODUCTS + "series history = inherit(sales.units, from: products.like, times: products.factor)")
                .returns(Type.SERIES)
                .keyedBy(arguments -> {
                    List<String> columns = AcrossKeys.panelOf(arguments, "y");
                    if (arguments.keysOf("from").isEmpty()) {
                        throw Problem.inSpec("`from` needs a text for each key")
                                .hint("give it a column of a table that is read with `key:` and no `time:`")
                                .about("from")
                                .failure();
                    }
                    Stream.of("from", "times").forEach(name -> Gathering.requireWithin(arguments, "y", name));
                    return columns;
                })
                .makesKeys(ProductFunctions::withHeirs)
                .expands(written -> {
                    Expansion.Step links = Expansion.Step.of(SUCCESSION)
                            .with("from", Expansion.Step.of(LINKS).with("x", new Expansion.Argument("from")));
                    Expansion.Step succession =
                            written.has("times") ? links.with("times", Gathering.ofArgument(written, "times")) : links;
                    return Map.of(
                            "@succession",
                            succession,
                            "@lent",
                            Expansion.Step.of(LENT)
                                    .with("x", new Expansion.Argument("y"))
                                    .with("to", succession));
                })
                .runs(ProductFunctions::inherited);
    }

    /** An heir is wherever its lender is, as a new product is in each shop that has the old. */
    private static Stream<Key> withHeirs(KeyMaker.Arguments arguments) {
        Set<Key> keys = new LinkedHashSet<>(arguments.keysOf("y"));
        Map<Key, List<String>> heirs = new HashMap<>();
        for (Key heir : arguments.keysOf("from")) {
            String column = heir.columns().get(heir.columns().size() - 1);
            arguments
                    .valueOf("from", heir)
                    .filter(text -> !Succession.namesNobody(text))
                    .ifPresent(text -> {
                        heirs.computeIfAbsent(
                                        Succession.renamed(heir, column, ((Scalar) text).exact()),
                                        unused -> new ArrayList<>())
                                .add(heir.text(column));
                        if (heir.columns().containsAll(arguments.columns())) {
                            keys.add(heir.restrictedTo(arguments.columns()));
                        } else if (!arguments.seesAllKeys()) {
                            throw Problem.inSpec("on a cluster, `from` needs all the key columns of `y`")
                                    .about("from")
                                    .failure();
                        }
                    });
        }
        List<String> columns =
                heirs.keySet().stream().findAny().map(Key::columns).orElse(List.of());
        for (Deque<Key> open = new ArrayDeque<>(keys); !open.isEmpty(); ) {
            Key lender = open.pop();
            heirs.getOrDefault(lender.restrictedTo(columns), List.of()).stream()
                    .map(text -> Succession.renamed(lender, columns.get(columns.size() - 1), text))
                    .filter(keys::add)
                    .forEach(open::add);
        }
        return keys.stream();
    }

    private static Value inherited(Call call) {
        Environment environment = call.environment();
        Optional<Series> own = environment.hasRows("y")
                ? Optional.of(call.with("y", environment.argument("y")).series("y"))
                : Optional.empty();
        return call.as("@succession", Succession.class)
                .historyOf(environment.key(), own, EveryKey.Values.of(call.value("@lent")))
                .orElseThrow(() ->
                        environment.notBegun(Problem.inData("neither this key nor any that it inherits from has rows")
                                .hint("check the spelling in the table of attributes")
                                .about("from")));
    }

    static Builtin rank() {
        return standing(
                "rank",
                "A key's place among all keys, 1 for the largest. Equals share the best of their places.",
                "let place = rank(sum(sales.units))",
                Standings.Place::rank);
    }

    static Builtin runningShare() {
        return standing(
                "running_share",
                "The share of the total that a key and all larger ones make up, from which come ABC classes. A negative size adds nothing.",
                "let share = running_share(sum(sales.units))\nlet class = if(share <= 0.8, \"A\", if(share <= 0.95, \"B\", \"C\"))",
                Standings.Place::runningShare);
    }

    private static Builtin standing(
            String name, String help, String example, ToDoubleFunction<Standings.Place> figure) {
        return Builtin.function(name, help)
                .takes(
                        Parameter.required("x", Type.NUMBER, "each key's size, such as its revenue"),
                        Parameter.optional(
                                "within",
                                Type.listOf(Type.TEXT),
                                "key columns; each of their groups is taken by itself"))
                .example(PRODUCTS + example)
                .returns(Type.NUMBER)
                .keyedBy(arguments -> {
                    if (arguments.has("within")) {
                        AcrossKeys.keyColumns(arguments, "x", "within");
                    }
                    return AcrossKeys.panelOf(arguments, "x");
                })
                .expands(written -> Map.of(
                        "@standings",
                        Expansion.Step.of(STANDINGS)
                                .with("x", Gathering.ofArgument(written, "x"))
                                .passing("within")))
                .runs(call -> Scalar.of(figure.applyAsDouble(call.as("@standings", Standings.class)
                        .of(call.environment().key()))));
    }
}
