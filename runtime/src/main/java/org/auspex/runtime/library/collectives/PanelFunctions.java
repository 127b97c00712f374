package org.auspex.runtime.library.collectives;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.auspex.runtime.collectives.reconciliation.Reconciled;
import org.auspex.runtime.collectives.reconciliation.Reconciliation;
import org.auspex.runtime.collectives.reconciliation.ReconciliationMethod;
import org.auspex.runtime.data.panel.Answers;
import org.auspex.runtime.data.panel.Hierarchy;
import org.auspex.runtime.data.panel.HierarchyTotals;
import org.auspex.runtime.data.panel.LargestKeys;
import org.auspex.runtime.data.panel.Summary;
import org.auspex.runtime.data.panel.Topic;
import org.auspex.runtime.data.problem.Failure;
import org.auspex.runtime.data.problem.Problem;
import org.auspex.runtime.data.problem.Wording;
import org.auspex.runtime.data.series.Series;
import org.auspex.runtime.data.value.ListValue;
import org.auspex.runtime.data.value.Scalar;
import org.auspex.runtime.data.value.TextValue;
import org.auspex.runtime.data.value.Value;
import org.auspex.runtime.library.data.AcrossKeys;
import org.auspex.runtime.library.data.SummaryFunctions;
import org.auspex.runtime.library.model.ModelTypes;
import org.auspex.runtime.library.model.Scenarios;
import org.auspex.runtime.library.table.Builtin;
import org.auspex.runtime.library.table.Call;
import org.auspex.runtime.library.table.Environment;
import org.auspex.runtime.library.table.Expansion;
import org.auspex.runtime.library.table.KeyRule;
import org.auspex.runtime.library.table.Parameter;
import org.auspex.runtime.library.table.Range;
import org.auspex.runtime.library.table.Type;
import org.auspex.runtime.model.Model;

/** Choosing among a panel's keys, adding their totals, and making forecasts add up. */
public final class PanelFunctions {
    private static final String PANEL =
            "data stores = read(\"stores.csv\", time: \"month\", key: [\"region\", \"store\", \"channel\"])\n";
    private static final String LEVELS =
            "series levels = hierarchy(stores.sales, nested: [\"region\", \"store\"], crossed: \"channel\")";

    /** The argument that holds the answers of a call's own gather. */
    private static final String GATHERED = "@gathered";

    private static final Parameter ANY =
            Parameter.required("x", Type.UNKNOWN, "anything that has a value for each key");

    private static final Builtin LARGEST = Builtin.syntax("largest")
            .gathersWith("x", call -> new LargestKeys(call.integer("n")))
            .runs(call -> call.environment().answers());

    private static final Builtin RECONCILIATION = Builtin.syntax("reconciliation")
            .gathersWith("model", call -> reconciliation(call))
            .runs(call -> call.environment().answers());

    private PanelFunctions() {}

    public static List<Builtin> all() {
        return List.of(keep(), top(), hierarchy(), reconciled());
    }

    private static Builtin keep() {
        return Builtin.function(
                        "keep",
                        "Keeps the keys for which a condition holds. The others have no results downstream, and no failure.")
                .is(Builtin.Trait.SELECTS_KEYS)
                .takes(
                        ANY,
                        Parameter.required(
                                "condition",
                                Type.TRUTH,
                                "true or false for each key, as in `d.region == \"North\"` or `mean(x) > 100`"))
                .example(PANEL + "series north = keep(stores.sales, stores.region == \"North\")")
                .returnsFor(arguments -> arguments.getOrDefault("x", Type.UNKNOWN))
                .keyedBy(arguments -> {
                    List<String> columns = AcrossKeys.panelOf(arguments, "x");
                    if (!columns.containsAll(arguments.keysOf("condition"))) {
                        throw keyedOtherwise(arguments, "condition");
                    }
                    return columns;
                })
                .runs(call -> call.value("condition"));
    }

    private static Failure keyedOtherwise(KeyRule.Arguments arguments, String name) {
        List<String> own = arguments.keysOf(name);
        return Problem.inSpec(
                        "this has " + (own.isEmpty() ? "no keys" : "a value for each " + Wording.quoted(own, "and"))
                                + ", but it is to choose among keys of " + Wording.quoted(arguments.keysOf("x"), "and"))
                .hint("make it from the same panel, or select before you sum")
                .about(name)
                .failure();
    }

    private static Builtin top() {
        return Builtin.function("top", "Keeps the largest keys, and drops the others as `keep` does.")
                .is(Builtin.Trait.SELECTS_KEYS)
                .takes(
                        ANY,
                        Parameter.required("n", Type.NUMBER, "how many; of equals, those first in order")
                                .within(Range.whole(1, 100_000_000)),
                        Parameter.optional(
                                "by",
                                Type.NUMBER,
                                "each key's size, by default the sum of the series `x`; a minus sign gives the smallest"))
                .example(PANEL + "series largest = top(stores.sales, 2, by: last(stores.sales))")
                .returnsFor(arguments -> arguments.getOrDefault("x", Type.UNKNOWN))
                .keyedBy(PanelFunctions::keysOfTop)
                .expands(written -> {
                    Expansion.Step largest = Expansion.Step.of(LARGEST).passing("x", "n", "by");

                    return Map.of(
                            GATHERED,
                            written.has("by")
                                    ? largest
                                    : largest.with(
                                            "by",
                                            Expansion.Step.of(SummaryFunctions.SUM)
                                                    .passing("x")));
                })
                .runs(call -> Scalar.of(call.as(GATHERED, Answers.class)
                        .find(Topic.NONE, call.environment().key())
                        .isPresent()));
    }

    private static List<String> keysOfTop(KeyRule.Arguments arguments) {
        List<String> columns = AcrossKeys.panelOf(arguments, "x");
        arguments.constant("n");
        if (arguments.has("by") && !Set.copyOf(columns).equals(Set.copyOf(arguments.keysOf("by")))) {
            throw keyedOtherwise(arguments, "by");
        } else if (!arguments.has("by") && !Type.union(Type.SERIES, Type.NUMBER).accepts(arguments.type("x"))) {
            throw Problem.inSpec("`top` needs `by:` to know the size of "
                            + arguments.type("x").phrase())
                    .hint("give it a number for each key, such as `sum(y)`")
                    .failure();
        }
        return columns;
    }

    private static Builtin hierarchy() {
        return Builtin.function(
                        "hierarchy",
                        "Adds every total of a panel as a key of its own, with `(all)` in the columns that are summed over.")
                .takes(
                        Parameter.required("y", Type.SERIES, "the series of the bottom keys"),
                        Parameter.optional(
                                "nested",
                                Type.listOf(Type.TEXT),
                                "key columns from the coarsest down, each within the one before; or a list of such lists"),
                        Parameter.optional(
                                "crossed", Type.listOf(Type.TEXT), "key columns that cut across all the others"),
                        Parameter.optional(
                                "aggregate",
                                Type.choice(
                                        Builtin.word(Summary.SUM, "for amounts"),
                                        Builtin.word(Summary.MEAN, "for a price, a share or a temperature")),
                                "how a total is made of its bottom keys; by default their sum"))
                .example(PANEL + LEVELS)
                .returns(Type.SERIES)
                .keyedBy(PanelFunctions::keysOfHierarchy)
                .gathersWith("y", call -> totalsOf(call))
                .runs(call -> {
                    Environment environment = call.environment();
                    return totalsOf(call)
                            .extended(Series.read(environment.gathered()), environment.key(), environment.answers());
                });
    }

    private static List<String> keysOfHierarchy(KeyRule.Arguments arguments) {
        List<String> columns = AcrossKeys.panelOf(arguments, "y");
        List<String> named = Stream.of("nested", "crossed")
                .filter(arguments::has)
                .flatMap(option -> AcrossKeys.keyColumns(arguments, "y", option).stream())
                .toList();
        if (named.isEmpty()) {
            throw Problem.inSpec("`hierarchy` needs some key columns in `nested:` or `crossed:`")
                    .hint(Wording.suggest("", columns, "the key columns are"))
                    .failure();
        } else if (Set.copyOf(named).size() < named.size()) {
            throw Problem.inSpec("a column is either nested or crossed, not both")
                    .about("crossed")
                    .failure();
        }
        return columns;
    }

    private static HierarchyTotals totalsOf(Call call) {
        List<List<String>> chains = new ArrayList<>();
        if (call.has("nested")) {
            Value nested = call.value("nested");
            if (nested instanceof ListValue list && list.items().stream().anyMatch(ListValue.class::isInstance)) {
                list.items().forEach(chain -> chains.add(AcrossKeys.columns(chain)));
            } else {
                chains.add(AcrossKeys.columns(nested));
            }
        }
        call.list("crossed", TextValue.class).forEach(column -> chains.add(List.of(column.text())));
        return new HierarchyTotals(
                new Hierarchy(chains),
                call.optional("aggregate", name -> call.word(name, Summary.class))
                        .orElse(Summary.SUM));
    }

    private static Builtin reconciled() {
        return Builtin.function(
                        "reconciled",
                        "A model of a hierarchy whose forecasts add up. Its bands count the correlation between the keys' errors.")
                .is(Builtin.Trait.RANDOM)
                .takes(
                        Parameter.required("model", Type.MODEL, "any model of a `hierarchy`"),
                        Parameter.choice(
                                "method",
                                "how the disagreement between the levels is shared out",
                                Arrays.stream(ReconciliationMethod.values())
                                        .map(method -> Builtin.word(method, method.help()))
                                        .toArray(Builtin[]::new)),
                        Parameter.truth("nonnegative", false, "keeps means and bands from falling below zero"))
                .example(PANEL + LEVELS + "\nforecast agreed = predict(reconciled(ets(levels)), horizon: 6)")
                .returnsFor(arguments -> (arguments.containsKey("model") ? ModelTypes.wrapped(arguments) : Type.MODEL)
                        .withFieldsOf(ModelTypes.ANY_MODEL)
                        .withNumber("shrinkage", "of `mint`: 0 trusts the errors' correlations, and 1 ignores them"))
                .keyedBy(arguments -> {
                    arguments.constant("nonnegative");
                    return AcrossKeys.panelOf(arguments, "model");
                })
                .expands(written -> Map.of(
                        GATHERED,
                        Expansion.Step.of(RECONCILIATION).passing("model", "method", "nonnegative", Builtin.STREAM)))
                .runs(call -> {
                    Environment environment = call.environment();
                    return environment.model(new Reconciled(
                            call.as("model", Model.class),
                            reconciliation(call),
                            new Reconciled.Position(
                                    call.as(GATHERED, Answers.class), environment.key(), environment.origin())));
                });
    }

    private static Reconciliation reconciliation(Call call) {
        return new Reconciliation(
                call.word("method", ReconciliationMethod.class), call.truth("nonnegative"), Scenarios::forKey);
    }
}
