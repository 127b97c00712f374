package org.auspex.runtime.library.planning;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.auspex.runtime.data.panel.EveryKey;
import org.auspex.runtime.data.problem.Problem;
import org.auspex.runtime.data.problem.Wording;
import org.auspex.runtime.data.value.Scalar;
import org.auspex.runtime.data.value.Value;
import org.auspex.runtime.distribution.Marginal;
import org.auspex.runtime.forecast.Forecast;
import org.auspex.runtime.library.model.ForecastTypes;
import org.auspex.runtime.library.table.Builtin;
import org.auspex.runtime.library.table.Call;
import org.auspex.runtime.library.table.Environment;
import org.auspex.runtime.library.table.Expansion;
import org.auspex.runtime.library.table.Parameter;
import org.auspex.runtime.library.table.Range;
import org.auspex.runtime.library.table.Rule;
import org.auspex.runtime.library.table.Type;
import org.auspex.runtime.model.Assumptions;
import org.auspex.runtime.model.Draws;
import org.auspex.runtime.model.Model;
import org.auspex.runtime.model.Request;
import org.auspex.runtime.planning.Alerts;
import org.auspex.runtime.planning.Overrides;
import org.auspex.runtime.planning.Sheet;

/** The steps of a planner's week that come after the forecast. */
public final class PlanningFunctions {
    private static final String AHEAD = ProductFunctions.PRODUCTS
            + "forecast ahead = predict(ets(grouped(sales.units, [family: products.family])), horizon: 4)\n";
    private static final String MEANS = "@means";

    private static final Builtin MEAN = Builtin.syntax("mean_of")
            .runs(call -> call.as("f", Forecast.class).single().series("mean", Marginal::mean));
    private static final Builtin PLANS = Builtin.syntax("overrides")
            .runs(call -> new Overrides(
                    EveryKey.Values.of(call.value(MEANS)),
                    call.arguments().keySet().stream()
                            .filter(name -> !name.equals(MEANS))
                            .map(name -> EveryKey.Values.of(call.value(name)))
                            .toList()));
    private static final Builtin CELLS = Builtin.syntax("cells").runs(call -> Sheet.cellsOf(call.value("columns")));
    private static final Builtin SURPRISES = Builtin.syntax("surprises").runs(PlanningFunctions::surprises);

    private PlanningFunctions() {}

    public static List<Builtin> all() {
        return List.of(
                ProductFunctions.grouped(),
                ProductFunctions.text(),
                ProductFunctions.inherit(),
                ProductFunctions.rank(),
                ProductFunctions.runningShare(),
                overridden(),
                alerts(),
                sheet());
    }

    private static Stream<String> plans(Predicate<String> given) {
        return IntStream.iterate(1, position -> position + 1)
                .mapToObj(position -> Builtin.item("with", position))
                .takeWhile(given);
    }

    private static Builtin overridden() {
        return Builtin.function(
                        "overridden",
                        "Sets a forecast's mean at some keys and times, at any level. What lies below is scaled in proportion, bands too, and totals follow.")
                .is(Builtin.Trait.GATHERS_OTHERS)
                .takes(
                        Parameter.required("f", Type.FORECAST, "a forecast of one variable"),
                        Parameter.required(
                                        "with",
                                        Type.listOf(Type.SERIES),
                                        "the plan, keyed by some of the forecast's key columns or by none; or a list of plans at several levels. Of two that clash, the finer stands")
                                .obeying(Rule::notEmpty))
                .checks(call -> call.outline("f").ifPresent(outline -> outline.requireOneVariable("f")))
                .example(
                        AHEAD
                                + "data plan = read(\"plan.csv\", time: \"week\", key: \"family\", calendar: week)\nforecast final = overridden(ahead, with: plan.units)")
                .returnsFor(arguments -> {
                    Type given = arguments.getOrDefault("f", Type.UNKNOWN);
                    return ForecastTypes.bandedAs(
                                    given,
                                    given.fields().containsKey("scores") ? ForecastTypes.SCORED : ForecastTypes.PLAIN)
                            .with("before", Type.SERIES, "the mean without the overrides")
                            .with(
                                    Forecast.VALUE_ADDED,
                                    Type.RECORD.withEach(List.of("n", "mae_before", "mae", "gain"), Type.NUMBER),
                                    "where the mean was changed and the outcome is known: `n`, `mae_before`, `mae`, and `gain`, their difference");
                })
                .keyedBy(arguments -> {
                    plans(arguments::has).forEach(name -> Gathering.requireWithin(arguments, "f", name));
                    return arguments.keysOf("f");
                })
                .expands(written -> {
                    Expansion.Step mean = Expansion.Step.of(MEAN).passing("f");
                    Expansion.Step step = Expansion.Step.of(PLANS)
                            .with(
                                    MEANS,
                                    written.hasKeys("f")
                                            ? Expansion.Step.of(Gathering.VALUES)
                                                    .with("x", mean)
                                            : mean);
                    for (String name : plans(written::has).toList()) {
                        step = step.with(name, Gathering.ofArgument(written, name));
                    }
                    return Map.of("@overrides", step);
                })
                .runs(call -> call.as("@overrides", Overrides.class)
                        .applyTo(call.environment().key(), call.as("f", Forecast.class)));
    }

    private static Builtin alerts() {
        return Builtin.function(
                        "alerts",
                        "One table, worst first, of the keys whose latest values the model did not expect, or that run steadily above or below it.")
                .is(Builtin.Trait.RANDOM)
                .takes(
                        Parameter.required(
                                "model",
                                Type.MODEL,
                                "any model; it is fitted again without the values that are judged"),
                        Parameter.number(
                                "periods",
                                1,
                                Range.whole(1, 1000),
                                "how many of the latest values are judged one by one"),
                        Parameter.number(
                                "run",
                                8,
                                Range.whole(0, 1000),
                                "over how many a steady departure is looked for; 0 for none"),
                        Parameter.number(
                                "rate",
                                0.01,
                                new Range(0, 0.5, false, true, false),
                                "the chance of a false alarm for a key that follows its model"))
                .example(ProductFunctions.PRODUCTS + "let surprises = alerts(ets(sales.units))")
                .returns(Type.result("table of alerts")
                        .withNumber("count", "its rows")
                        .withNumber("keys", "how many keys have one")
                        .withNumber("judged", "how many were looked at")
                        .withNumber("by_chance", "how many `rate` allows for"))
                .keyedBy(arguments -> {
                    Stream.of("periods", "run", "rate").forEach(arguments::constant);
                    return List.of();
                })
                .expands(written -> Gathering.each(
                        written,
                        "model",
                        Expansion.Step.of(SURPRISES).passing("model", "periods", "run", "rate", Builtin.STREAM)))
                .gathersWith(Gathering.EACH, Gathering::ofEach)
                .runs(call -> rule(call).table(Gathering.gathered(call)));
    }

    private static Alerts rule(Call call) {
        return new Alerts(call.integer("periods"), call.integer("run"), call.number("rate"));
    }

    private static Value surprises(Call call) {
        Environment environment = call.environment();
        Model model = call.as("model", Model.class);
        environment.beginHeavyWork();
        return rule(call)
                .of(
                        model,
                        new Request(
                                model.times(),
                                Optional.empty(),
                                Assumptions.NONE,
                                Draws.of(environment.seed(), environment.panelSeed()),
                                environment.workers(),
                                false));
    }

    private static Builtin sheet() {
        return Builtin.function(
                        "sheet",
                        "One wide table with a row for each key, such as an order sheet. `keep` chooses its rows.")
                .takes(
                        Parameter.required(
                                "columns",
                                Type.recordOf(Type.union(Type.NUMBER, Type.TEXT, Type.TRUTH, Type.SERIES)),
                                "a record of numbers, texts and attributes"),
                        Parameter.optional(
                                "by",
                                Type.TEXT,
                                "the column whose greatest comes first; by default the rows are in key order"))
                .example(AHEAD
                        + "let order = sheet([next_week: first(ahead.mean), cover: total(ahead).hi95], by: \"cover\")")
                .returns(Type.result("sheet").withNumber("count", "its rows"))
                .keyedBy(arguments -> {
                    Set<String> columns = arguments.type("columns").fields().keySet();
                    String by = arguments.has("by") ? ((Scalar) arguments.constant("by")).exact() : "";
                    if (!by.isEmpty() && !columns.contains(by)) {
                        throw Problem.inSpec("the sheet has no column `" + by + "`")
                                .hint(Wording.suggest(by, columns, "it has"))
                                .about("by")
                                .failure();
                    }
                    return List.of();
                })
                .expands(written -> Gathering.each(
                        written, "columns", Expansion.Step.of(CELLS).passing("columns")))
                .gathersWith(Gathering.EACH, Gathering::ofEach)
                .runs(call -> Sheet.of(Gathering.gathered(call), call.optional("by", call::text)));
    }
}
