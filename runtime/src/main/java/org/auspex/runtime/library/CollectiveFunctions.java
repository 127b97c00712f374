package org.auspex.runtime.library;

import java.util.List;
import java.util.function.Function;
import org.auspex.runtime.data.series.Series;
import org.auspex.runtime.data.time.Period;
import org.auspex.runtime.data.value.Value;
import org.auspex.runtime.library.table.Builtin;
import org.auspex.runtime.library.table.Call;
import org.auspex.runtime.library.table.Environment;
import org.auspex.runtime.library.table.Parameter;
import org.auspex.runtime.library.table.Range;
import org.auspex.runtime.library.table.Type;
import org.auspex.runtime.models.Assumptions;
import org.auspex.runtime.models.Model;
import org.auspex.runtime.models.backtest.Backtest;
import org.auspex.runtime.models.collective.Collective;
import org.auspex.runtime.models.collective.Combiner;

/** Combining models, and examining them on the past. */
final class CollectiveFunctions {
    private CollectiveFunctions() {}

    static List<Builtin> all() {
        return List.of(
                Builtin.block(
                                "collective",
                                "Several models of one series as one model. Each quantile is combined in turn.")
                        .takes(
                                Parameter.required("members", Type.listOf(Type.MODEL), "the models"),
                                Parameter.choice(
                                        "combine",
                                        "how",
                                        Builtin.word(Combiner.AVERAGE, "equal weights"),
                                        Builtin.word(Combiner.MEDIAN, "the middle member, at each time and quantile")))
                        .example("collective together {\n  members: [m, drift(y), trend(y)]\n  combine: median\n}")
                        .returnsFor(arguments -> collectiveType(arguments.getOrDefault("members", Type.UNKNOWN)))
                        .runs(call -> call.environment()
                                .model(new Collective(
                                        call.nonEmptyList("members", Model.class),
                                        call.word("combine", Combiner.class)))),
                Builtin.function(
                                "backtest",
                                "Scores models on values they have not seen. At each origin the data are cut, and everything upstream of each model is computed again.")
                        .is(Builtin.Trait.RANDOM)
                        .takes(
                                Parameter.required("models", Type.listOf(Type.MODEL), "models of the same series"),
                                Parameter.required("horizon", Type.NUMBER, "steps ahead from each origin")
                                        .within(ForecastFunctions.HORIZON),
                                Parameter.required(
                                                "origins",
                                                Type.NUMBER,
                                                "how many; the last is `horizon` steps before the end")
                                        .within(Range.whole(1, 100_000)),
                                Parameter.number("step", 1, Range.whole(1, 1_000_000), "the distance between origins"),
                                ForecastFunctions.LEVELS,
                                ForecastFunctions.ASSUME,
                                Parameter.optional(
                                        "known",
                                        Type.listOf(Type.SERIES),
                                        "regressors that are fixed in advance, such as holidays, whose future the models may see"))
                        .example("let exam = backtest([m, drift(y)], horizon: 12, origins: 3, step: 12)")
                        .returnsFor(arguments -> backtestType(arguments.getOrDefault("models", Type.UNKNOWN)))
                        .runs(CollectiveFunctions::backtest));
    }

    private static Type collectiveType(Type members) {
        Type weights = members.itemLabels()
                .map(names -> Type.RECORD.withEach(names, Type.NUMBER))
                .orElse(Type.recordOf(Type.NUMBER));
        return ModelTypes.ANY_MODEL
                .with("members", Type.listOf(Type.TEXT), "the members' names")
                .with("weights", weights, "each member's weight, where the rule has weights")
                .forecasting(ModelTypes.sharedVariables(members));
    }

    private static Type backtestType(Type models) {
        Type scores = ModelTypes.scores()
                .withNumber("coverage*", "share of outcomes inside the band of a level, as in `coverage95`");
        List<String> variables = ModelTypes.sharedVariables(models);
        Type each = variables.size() > 1 ? Type.RECORD.withEach(variables, scores) : scores;
        Type result = Type.result("backtest");
        return models.itemLabels().map(names -> result.withEach(names, each)).orElse(result.openTo(each));
    }

    private static Value backtest(Call call) {
        Environment environment = call.environment();
        List<Series> known = call.list("known", Series.class);
        List<Model> models = Model.namedApart(call.nonEmptyList("models", Model.class));
        Function<Period, Assumptions> assumptions = origin -> {
            Assumptions assumed = call.has("assume")
                    ? Assumptions.of(environment.argumentAt("assume", origin).fields())
                    : Assumptions.NONE;
            for (Series series : known) {
                assumed = assumed.with(series.label(), series);
            }
            return assumed;
        };
        return new Backtest(
                        models,
                        call.integer("horizon"),
                        call.integer("origins"),
                        call.integer("step"),
                        ForecastFunctions.levels(call),
                        assumptions,
                        environment.seed(),
                        environment.workers())
                .run();
    }
}
