package org.auspex.runtime.library.collectives;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import org.auspex.runtime.collectives.Collective;
import org.auspex.runtime.collectives.MemberList;
import org.auspex.runtime.collectives.Pareto;
import org.auspex.runtime.collectives.experts.Ranked;
import org.auspex.runtime.data.Numbers;
import org.auspex.runtime.data.problem.Failure;
import org.auspex.runtime.data.problem.Problem;
import org.auspex.runtime.data.series.Series;
import org.auspex.runtime.data.series.Term;
import org.auspex.runtime.data.series.Times;
import org.auspex.runtime.data.table.FileColumn;
import org.auspex.runtime.data.time.Calendar;
import org.auspex.runtime.data.time.Origin;
import org.auspex.runtime.data.time.Period;
import org.auspex.runtime.data.value.ListValue;
import org.auspex.runtime.data.value.Note;
import org.auspex.runtime.data.value.NumberValue;
import org.auspex.runtime.data.value.Scalar;
import org.auspex.runtime.data.value.TextValue;
import org.auspex.runtime.data.value.Unavailable;
import org.auspex.runtime.data.value.Value;
import org.auspex.runtime.evaluation.backtest.Backtest;
import org.auspex.runtime.evaluation.backtest.KnownRegressors;
import org.auspex.runtime.evaluation.backtest.Schedule;
import org.auspex.runtime.evaluation.backtest.Score;
import org.auspex.runtime.evaluation.backtest.TrainingScheme;
import org.auspex.runtime.evaluation.backtest.Trial;
import org.auspex.runtime.evaluation.backtest.Unscored;
import org.auspex.runtime.library.forecast.ForecastFunctions;
import org.auspex.runtime.library.methods.BoostedSteps;
import org.auspex.runtime.library.methods.PretrainedSteps;
import org.auspex.runtime.library.model.ForecastTypes;
import org.auspex.runtime.library.model.ModelTypes;
import org.auspex.runtime.library.model.Scenarios;
import org.auspex.runtime.library.table.Builtin;
import org.auspex.runtime.library.table.Call;
import org.auspex.runtime.library.table.Environment;
import org.auspex.runtime.library.table.Parameter;
import org.auspex.runtime.library.table.Range;
import org.auspex.runtime.library.table.Rule;
import org.auspex.runtime.library.table.Type;
import org.auspex.runtime.model.Assumptions;
import org.auspex.runtime.model.Model;
import org.auspex.runtime.model.Regressors;
import org.auspex.runtime.numerics.Statistics;

/** Combining, calibrating and examining models. */
public final class CollectiveFunctions {
    private static final Type MODELS = Type.listOf(Type.MODEL);

    private CollectiveFunctions() {}

    public static List<Builtin> all() {
        return List.of(
                AutoSteps.entry(),
                BoostedSteps.entry(),
                PretrainedSteps.entry(),
                Builtin.block(
                                "collective",
                                "Several models of one series as one model. A member that fails on the data is left out, with a note.")
                        .is(Builtin.Trait.GIVEN)
                        .is(Builtin.Trait.RANDOM)
                        .is(Builtin.Trait.SPARES_ITEMS)
                        .takes(
                                Parameter.required("members", MODELS, "the models")
                                        .obeying(Rule::notEmpty),
                                Combinations.COMBINE,
                                Combinations.TRAIN)
                        .example(
                                "collective together {\n  members: [m, drift(y), theta(y)]\n  combine: min_variance(shrinkage: 0.5)\n  train: rolling(horizon: 3)\n}")
                        .checks(
                                Rule.that(
                                        call -> !call.has(Builtin.GIVEN)
                                                || call.value("combine") instanceof Ranked.Rule,
                                        "combine",
                                        "`given` lines count only with `combine: ranked`"),
                                Combinations::requireWeightsToFit)
                        .returnsFor(arguments -> forRule(
                                collectiveType(arguments.getOrDefault("members", Type.UNKNOWN)),
                                arguments.getOrDefault("combine", Type.UNKNOWN).label()))
                        .runs(call -> {
                            List<Value> members = call.list("members", Value.class);
                            if (call.value("combine") instanceof Ranked.Rule rule) {
                                return call.environment().model(ExpertFunctions.ranked(call, members, rule));
                            }
                            return call.environment()
                                    .model(new Collective(
                                            MemberList.of(members),
                                            Combinations.combiner(call),
                                            call.as("train", TrainingScheme.class),
                                            call.replay()));
                        }),
                Builtin.function(
                                "pareto",
                                "Those models that no other beats on some score without being worse on another.")
                        .is(Builtin.Trait.RANDOM)
                        .is(Builtin.Trait.SPARES_ITEMS)
                        .takes(
                                Parameter.required("models", MODELS, "models of the same series")
                                        .obeying(Rule::notEmpty),
                                Parameter.optional("by", Type.listOf(Combinations.SCORE), "the scores")
                                        .obeying(Rule::notEmpty)
                                        .orElse(ListValue.ofTexts(List.of(
                                                "rmse",
                                                "mae",
                                                "max_error",
                                                "regularity",
                                                "correlation",
                                                "durbin_watson"))),
                                Combinations.TRAIN)
                        .example("collective chosen { members: pareto([m, naive(y), theta(y)], by: [rmse, bias]) }")
                        .returns(Type.listOf(ModelTypes.SOME_MODEL))
                        .runs(call -> Pareto.of(
                                MemberList.of(call.list("models", Value.class)),
                                call.list("by", TextValue.class).stream()
                                        .map(word -> Score.valueOf(word.text().toUpperCase(Locale.ROOT)))
                                        .toList(),
                                call.as("train", TrainingScheme.class),
                                call.replay())),
                Calibration.entry(),
                Builtin.function(
                                "backtest",
                                "Scores models on values they have not seen. At each origin the data are cut, and everything upstream of each model is computed again.")
                        .is(Builtin.Trait.RANDOM)
                        .takes(
                                Parameter.required("models", MODELS, "models of the same series")
                                        .obeying(Rule::notEmpty),
                                Parameter.required("horizon", Type.NUMBER, "steps ahead from each origin")
                                        .within(ForecastFunctions.HORIZON),
                                Parameter.optional(
                                                "origins",
                                                Type.NUMBER,
                                                "how many; the last is `horizon` steps before the end")
                                        .within(Range.whole(1, 100_000)),
                                Parameter.number("step", 1, Range.whole(1, 1_000_000), "the distance between origins"),
                                Parameter.optional("from", Type.TIME, "the first origin, instead of `origins`"),
                                Parameter.optional(
                                                "at",
                                                Type.listOf(Type.TIME),
                                                "the origins themselves, instead of `origins`")
                                        .obeying(Rule::notEmpty),
                                Parameter.optional(
                                                "window",
                                                Type.NUMBER,
                                                "each origin sees only this many of the latest periods; all by default")
                                        .within(Range.whole(1, 100_000_000)),
                                Parameter.truth(
                                        "refit",
                                        true,
                                        "if false, orders, forms, terms and weights are those of the first origin, and only coefficients are updated"),
                                ForecastFunctions.LEVELS,
                                ForecastFunctions.ASSUME,
                                Parameter.optional(
                                        "known",
                                        Type.listOf(Type.SERIES),
                                        "regressors that are fixed in advance, such as holidays, whose future the models may see"),
                                Parameter.optional(
                                                Builtin.MIN_HISTORY,
                                                Type.NUMBER,
                                                "leaves out those of the `origins` that have fewer values up to them; a series left with none has no scores")
                                        .within(Range.whole(1, 100_000_000)),
                                ForecastFunctions.UNDER,
                                Parameter.optional(
                                        "point",
                                        Type.choice(
                                                Builtin.word(Trial.Point.MEDIAN, "which has the least absolute errors"),
                                                Builtin.word(
                                                        Trial.Point.MEAN,
                                                        "for slow demand, whose median is zero, and for what is added up")),
                                        "the number that is scored; by default the median"),
                                Parameter.optional(
                                        "weights",
                                        Type.union(Type.NUMBER, Type.SERIES),
                                        "each key's weight in the panel's mean scores, such as its revenue; a series is summed over the times that are scored"))
                        .example("let exam = backtest([m, drift(y)], horizon: 12, origins: 3, step: 12)")
                        .checks(
                                Rule.atMostOne("origins", "from", "at"),
                                Rule.atLeastOne("the usual one is `origins:`, a count", "origins", "from", "at"),
                                Rule.onlyWith(Builtin.MIN_HISTORY, "origins"))
                        .returnsFor(arguments -> backtestType(arguments.getOrDefault("models", Type.UNKNOWN)))
                        .narrowedBy(ForecastTypes::atLevels)
                        .runs(CollectiveFunctions::backtest));
    }

    private static Type collectiveType(Type members) {
        List<String> variables = ModelTypes.sharedVariables(members);
        boolean open = ModelTypes.mayShareSeveral(members);
        UnaryOperator<Type> known = type -> variables.size() > 1 ? Type.RECORD.withEach(variables, type) : type;
        UnaryOperator<Type> each = open ? unused -> Type.UNKNOWN : known;
        Type shares = members.itemLabels()
                .map(names -> Type.RECORD.withEach(names, Type.NUMBER))
                .orElse(Type.recordOf(Type.NUMBER));
        return ExpertFunctions.spread(open ? ModelTypes.ANY_MODEL.openTo(Type.UNKNOWN) : ModelTypes.ANY_MODEL, shares)
                .with("outweighs", Type.recordOf(shares), "`.a.b` is the share of those vectors in which a outweighs b")
                .with("fitted", each.apply(Type.SERIES), "the members' fitted values, combined")
                .with("residuals", each.apply(Type.SERIES), "observed minus fitted")
                .with("members", Type.listOf(Type.TEXT), "the names of those that take part")
                .with("weights", each.apply(shares), "each member's weight, where the rule is linear")
                .with("constant", each.apply(Type.NUMBER), "what such a rule adds")
                .with("winner", each.apply(Type.TEXT), "with `combine: best`, the member that was picked")
                .forecasting(variables)
                .holding(members.items().stream()
                        .flatMap(member -> member.states().stream())
                        .distinct()
                        .toList());
    }

    /** Without the fields that a way to combine does not give. The help asks for none in particular. */
    private static Type forRule(Type all, String rule) {
        if (rule.isEmpty()) {
            return all;
        }
        Type type = rule.equals("best") ? all : all.without("only `combine: best` picks one member", "winner");
        if (rule.equals("ranked")) {
            return type.without("`combine: ranked` adds none", "constant")
                    .marked(Type.Mark.COLLECTIVE, Type.Mark.RANKED);
        }
        type = type.without("only `combine: ranked` gives it", "se", "sampling_error", "vectors", "outweighs")
                .marked(Type.Mark.COLLECTIVE);
        return List.of("median", "trimmed").contains(rule)
                ? type.without("`combine: " + rule + "` has no fixed weights", "weights", "constant")
                : type;
    }

    private static Type backtestType(Type models) {
        Type plain = ModelTypes.scoresOfBands();
        Type scores = plain.withNumber("dm", "Diebold and Mariano's statistic against the model with the least MAE")
                .withNumber("dm_p", "its p-value")
                .with("by_lead", Type.listOf(plain), "the scores at each lead")
                .with("forecasts", Type.recordOf(Type.listOf(Type.NUMBER)), "the points from each origin, by lead")
                .with("rows", Type.RECORD, "to show: the table of every origin's forecasts and outcomes")
                .with(
                        "total",
                        ModelTypes.scores(Score.OF_TOTALS),
                        "the scores of each origin's sum of means, as for a lead time")
                .with("best_member", Type.TEXT, "of a collective, by MAE")
                .with("beat_best_member", Type.TRUTH, "whether the collective's MAE was lower");
        List<String> variables = ModelTypes.sharedVariables(models);
        Function<Type, Type> each = model -> {
            boolean mayHaveMembers = model.kind() == Type.Kind.UNKNOWN
                    || model.open()
                    || model.marks().contains(Type.Mark.COLLECTIVE);
            Type own = mayHaveMembers
                    ? scores
                    : scores.without("only a collective has members", "best_member", "beat_best_member");
            if (ModelTypes.mayShareSeveral(models)) {
                return own.openTo(own);
            }
            return variables.size() > 1 ? Type.RECORD.withEach(variables, own) : own;
        };
        Type result = Type.result("backtest");
        List<String> names = models.itemLabels().orElse(List.of());
        for (int i = 0; i < names.size(); i++) {
            result = result.with(names.get(i), each.apply(models.items().get(i)), "");
        }
        return names.isEmpty() ? result.openTo(each.apply(Type.UNKNOWN)) : result;
    }

    private static Value backtest(Call call) {
        Environment environment = call.environment();
        for (Value listed : call.list("models", Value.class)) {
            if (listed instanceof Unavailable failed) {
                throw failed.problem().failure();
            }
        }
        List<Model> models = Model.namedApart(call.list("models", Model.class));
        List<Note> cautions = new ArrayList<>();
        if (environment.choosesModels("models")) {
            cautions.add(Note.warn(
                    "These models were chosen on all the data, so their scores are too good. Choose them inside a"
                            + " collective, where the choice is made again at each origin."));
        }
        Scenarios.requireUsed(call, models);
        BiFunction<Model, Origin, Assumptions> assumed =
                (then, origin) -> Scenarios.of(call, then, Optional.of(origin));
        BiFunction<Model, Origin, Assumptions> assumptions = assumed;
        if (call.has("known")) {
            KnownRegressors knownRegressors = new KnownRegressors(known(call), environment.lineage("known"));
            Function<Series, Set<FileColumn>> lineage = environment.lineage("models");
            models.stream()
                    .flatMap(model -> model.recipe().variables().stream())
                    .flatMap(target -> knownRegressors.vet(target, lineage.apply(target)).stream())
                    .distinct()
                    .forEachOrdered(cautions::add);
            Regressors regressors = Regressors.of(models.stream());
            Assumptions.requireUsed(
                    known(call).stream()
                            .filter(series -> !regressors.reads(series))
                            .map(Series::label)
                            .toList(),
                    models);
            assumptions = (then, origin) ->
                    knownRegressors.addTo(assumed.apply(then, origin), knownAt(call, origin), regressors);
        }
        List<Period> origins = origins(call, Model.sharedVariables(models));
        if (origins.isEmpty()) {
            return new Unscored(call.integer(Builtin.MIN_HISTORY), call.integer("horizon"));
        }
        return new Backtest(
                        models,
                        origins,
                        call.integer("horizon"),
                        call.has("window") ? OptionalInt.of(call.integer("window")) : OptionalInt.empty(),
                        call.truth("refit"),
                        call.optional("point", name -> call.word(name, Trial.Point.class))
                                .orElse(Trial.Point.MEDIAN),
                        ForecastFunctions.levels(call),
                        assumptions,
                        Scenarios.scheme(call),
                        environment.seed(),
                        environment.workers(),
                        environment::releaseIdleOrigins)
                .run(cautions)
                .weighing(call.optional("weights", name -> weight(call, models.get(0), origins)));
    }

    private static double weight(Call call, Model model, List<Period> origins) {
        if (!call.environment().hasKeys("models")) {
            throw Problem.inSpec("`weights` weighs the keys of a panel, and these models have none")
                    .about("weights")
                    .failure();
        }
        Calendar calendar = model.times().calendar();
        Value given = call.value("weights") instanceof Series fact && fact.isTimeless()
                ? fact.asNumber()
                : call.value("weights");
        double weight = given instanceof NumberValue number
                ? number.number()
                : Statistics.sum(Statistics.present(call.series("weights")
                        .alignedTo(model.recipe().variables().get(0))
                        .over(model.times()
                                .between(
                                        calendar.indexOf(origins.get(0)) + 1,
                                        calendar.indexOf(origins.get(origins.size() - 1)) + call.integer("horizon")))));
        if (!(weight >= 0 && Double.isFinite(weight))) {
            throw Problem.inData("this key's weight is " + (Double.isNaN(weight) ? "missing" : Numbers.brief(weight))
                            + ", but it must be zero or more")
                    .about("weights")
                    .failure();
        }
        return weight;
    }

    private static List<Series> known(Call call) {
        return Scenarios.known(call.list("known", Term.class).stream());
    }

    /** None if they cannot be made from so little data, as a plan that begins later cannot. */
    private static List<Series> knownAt(Call call, Origin origin) {
        Environment environment = call.environment();
        return Failure.attempt(() -> known(call.with("known", environment.argumentAt("known", origin))))
                .orElse(List.of());
    }

    private static List<Period> origins(Call call, List<Series> variables) {

        Series shortest = variables.stream()
                .min(Comparator.comparingLong(
                        variable -> variable.observedTimes().last()))
                .orElseThrow();
        if (call.has(Builtin.MIN_HISTORY)) {
            return originsWithHistory(call, shortest);
        }
        if (call.has("at")) {
            return Schedule.given(
                    shortest,
                    call.list("at", Scalar.class).stream().map(Times::of).toList(),
                    1,
                    "at");
        }
        return call.has("from")
                ? Schedule.from(shortest, call.time("from"), call.integer("horizon"), call.integer("step"))
                : Schedule.counted(shortest, call.integer("horizon"), call.integer("origins"), call.integer("step"));
    }

    private static List<Period> originsWithHistory(Call call, Series variable) {

        int horizon = call.integer("horizon");
        int step = call.integer("step");
        int count = Schedule.countWithHistory(
                variable, horizon, call.integer("origins"), step, call.integer(Builtin.MIN_HISTORY));
        return count == 0 ? List.of() : Schedule.counted(variable, horizon, count, step);
    }
}
