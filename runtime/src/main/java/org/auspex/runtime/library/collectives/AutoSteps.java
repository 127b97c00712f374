package org.auspex.runtime.library.collectives;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;
import org.auspex.runtime.collectives.Collective;
import org.auspex.runtime.collectives.Combiner;
import org.auspex.runtime.collectives.MemberList;
import org.auspex.runtime.collectives.auto.Auto;
import org.auspex.runtime.collectives.auto.Member;
import org.auspex.runtime.collectives.auto.PooledEvidence;
import org.auspex.runtime.data.panel.Pool;
import org.auspex.runtime.data.problem.Problem;
import org.auspex.runtime.data.value.Scalar;
import org.auspex.runtime.data.value.Unavailable;
import org.auspex.runtime.data.value.Value;
import org.auspex.runtime.evaluation.backtest.TrainingScheme;
import org.auspex.runtime.library.analysis.Screening;
import org.auspex.runtime.library.methods.BoostedSteps;
import org.auspex.runtime.library.methods.PretrainedSteps;
import org.auspex.runtime.library.model.ModelTypes;
import org.auspex.runtime.library.model.Pools;
import org.auspex.runtime.library.table.Builtin;
import org.auspex.runtime.library.table.Call;
import org.auspex.runtime.library.table.Environment;
import org.auspex.runtime.library.table.Expansion;
import org.auspex.runtime.library.table.Expansion.Step;
import org.auspex.runtime.library.table.Parameter;
import org.auspex.runtime.library.table.Rule;
import org.auspex.runtime.library.table.Type;
import org.auspex.runtime.methods.pretrained.Published;
import org.auspex.runtime.model.Model;
import org.auspex.runtime.model.Recipe;

/** The table's entry for {@code auto}, and the nodes that it is lowered into. */
final class AutoSteps {
    private static final String MODEL = "@model";

    private static final List<String> LATER_OPTIONS =
            List.of("screen", "keep", "set_aside", "breaks", "floor", "select", "anticipated", "pretrained");

    private static final Step SERIES = Step.of(Builtin.syntax("auto.series").runs(AutoSteps::series))
            .passing(
                    "y",
                    "regressors",
                    "period",
                    Builtin.EDITION,
                    "screen",
                    "keep",
                    "set_aside",
                    "breaks",
                    "floor",
                    "select",
                    "anticipated");

    private static final Step MEDIAN = median();

    private static final Step BOUNDED = Step.of(model(
                    "auto.bounded", call -> autoOf(call).bounded(call.as("model", Model.class))))
            .with("model", MEDIAN)
            .with("series", SERIES);

    private static final Step BOOSTED = Step.of(model(
                    "auto.boosted",
                    call -> autoOf(call)
                            .boosted(
                                    BoostedSteps.cohort(
                                            call, "series", autoOf(call).edition() > 2),
                                    call.environment().host().fits())))
            .with("series", SERIES);

    private static final Step PRETRAINED = Step.of(model(
                    "auto.pretrained",
                    call -> autoOf(call)
                            .pretrained(
                                    call.as("network", Published.class),
                                    isOn(call, "pooled"),
                                    Pools.cohort(call, "series", Pool.Reach.CHEAP),
                                    call.environment().host().fits())))
            .with("series", SERIES)
            .with("network", PretrainedSteps.WEIGHTS);

    private static final Builtin COMBINATION = model(
            "auto.combination",
            call -> autoOf(call)
                    .combination(
                            call.as("statistical", Model.class),
                            call.as("boosted", Model.class),
                            call.optional("network", name -> call.as(name, Model.class)),
                            call.replay(),
                            BoostedSteps.cohort(call, "series", autoOf(call).edition() > 2)));

    private static final Builtin EVIDENCE = Pools.gather("auto.evidence", new PooledEvidence());

    private AutoSteps() {}

    static Builtin entry() {
        return Builtin.function(
                        "auto",
                        "A ready collective for any series: `boosted` and some statistical models, weighted by how they did from earlier origins. The report shows its members.")
                .is(Builtin.Trait.RANDOM)
                .takes(ModelTypes.Y, ModelTypes.REGRESSORS, ModelTypes.PERIOD, BoostedSteps.POOLED)
                .editions(Auto.NEWEST_EDITION)
                .takes(
                        BoostedSteps.SELECT,
                        BoostedSteps.ANTICIPATED,
                        Parameter.optional(
                                "pretrained",
                                Type.TRUTH,
                                "whether the network of `pretrained` is a member too, which needs its weights"),
                        Parameter.optional(
                                "screen",
                                Type.TRUTH,
                                "whether the flaws of the history are mended, as they are unless this is false"),
                        Screening.KEEP,
                        Screening.SET_ASIDE,
                        Screening.BREAKS,
                        Parameter.optional(
                                "floor",
                                Type.TRUTH,
                                "whether a series that has never been negative stays so, as it does unless this is false"))
                .example("forecast ahead = predict(auto(y), horizon: 12)")
                .checks(Rule.that(
                        call -> !call.has("regressors") || editionOf(call) > 1,
                        "regressors",
                        "the first edition of `auto` takes no regressors",
                        "leave `edition` out"))
                .checks(LATER_OPTIONS.stream()
                        .map(name -> Rule.that(
                                call -> !call.has(name) || editionOf(call) > 2,
                                name,
                                "`" + name + "` needs the third edition of `auto`",
                                "leave `edition` out; if a lock file pins an older one, run `auspex lock --upgrade`"))
                        .toArray(Rule[]::new))
                .checks(Stream.of("keep", "set_aside", "breaks")
                        .map(name -> Rule.that(
                                call -> !call.has(name) || isOn(call, "screen"),
                                name,
                                "`" + name + "` is an order to the screen, which `screen: false` turns off"))
                        .toArray(Rule[]::new))
                .returns(ModelTypes.ANY_MODEL
                        .with("members", Type.listOf(Type.TEXT), "the names of those that take part")
                        .marked(Type.Mark.COLLECTIVE, Type.Mark.BOOSTED, Type.Mark.TWO_SIDED))
                .narrowedBy((type, call) -> editionOf(call) == 1 ? type.marked(Type.Mark.COLLECTIVE) : type)
                .expands(written -> written.literal(Builtin.EDITION).equals(Optional.of(Scalar.of(1)))
                        ? firstEdition(written)
                        : newest(written))
                .runs(AutoSteps::run);
    }

    private static Map<String, Step> firstEdition(Expansion.Written written) {
        return written.hasKeys()
                ? Map.of(MODEL, BOUNDED, Pools.POOL, Calibration.poolOf(BOUNDED))
                : Map.of(MODEL, BOUNDED);
    }

    /** In a panel, each key first gives its series to {@code boosted}, and then its evidence on the two sides. */
    private static Map<String, Step> newest(Expansion.Written written) {
        Step alone = Step.of(COMBINATION)
                .with("series", SERIES)
                .with("statistical", MEDIAN)
                .with("boosted", BOOSTED)
                .passing(Builtin.STREAM);
        if (!Pools.mayPool(written, "pooled")) {
            return Map.of("@series", SERIES, MODEL, withNetwork(alone, written));
        }
        Step learned = alone.with(
                "boosted",
                BOOSTED.with(Pools.POOL, Step.of(BoostedSteps.LEARNING).with("model", BOOSTED))
                        .passing("pooled"));
        return Map.of(
                "@series",
                SERIES,
                MODEL,
                withNetwork(learned, written)
                        .with(Pools.POOL, Step.of(EVIDENCE).with("model", learned))
                        .passing("pooled"));
    }

    private static Step withNetwork(Step combination, Expansion.Written written) {
        if (!written.literal("pretrained").equals(Optional.of(Scalar.of(true)))) {
            return combination;
        }
        return combination.with(
                "network",
                written.hasKeys()
                        ? PRETRAINED
                                .with(Pools.POOL, Step.of(PretrainedSteps.PASS).with("model", PRETRAINED))
                                .passing("pooled")
                        : PRETRAINED);
    }

    private static Value run(Call call) {
        if (!call.has("@series")) {
            return Calibration.of(call, MODEL, Auto.FIRST_BANDS, true);
        } else if (editionOf(call) == 1) {
            throw Problem.inSpec("`edition` must be a plain number, since it decides which models are run")
                    .about(Builtin.EDITION)
                    .failure();
        } else if (call.optional("pretrained", call::truth).orElse(false)
                && !call.as(MODEL, Model.class).recipe().isPretrained()) {
            throw Problem.inSpec(
                            "`pretrained` must be a plain `true` or `false`, since it decides which models are run")
                    .about("pretrained")
                    .failure();
        }
        return call.environment()
                .model(call.as("@series", Auto.class)
                        .ofOwnVariable(call.as(MODEL, Model.class).recipe()));
    }

    private static int editionOf(Call call) {
        return call.optional(Builtin.EDITION, call::integer).orElse(Auto.NEWEST_EDITION);
    }

    private static Auto series(Call call) {
        return new Auto(
                call.seasonalSeries(),
                call.terms("regressors", true),
                new Auto.Options(
                        editionOf(call),
                        isOn(call, "screen") ? Optional.of(Screening.rulings(call)) : Optional.empty(),
                        isOn(call, "floor"),
                        isOn(call, "select"),
                        BoostedSteps.anticipated(call)));
    }

    private static boolean isOn(Call call, String option) {
        return call.optional(option, call::truth).orElse(true);
    }

    private static Auto autoOf(Call call) {
        return call.as("series", Auto.class);
    }

    private static Builtin model(String name, Function<Call, Recipe> recipe) {
        return Builtin.syntax(name)
                .returns(Type.MODEL)
                .runs(call -> call.environment().model(recipe.apply(call)));
    }

    private static Step median() {
        Step median = Step.of(model("auto.median", AutoSteps::median));
        for (Member member : Member.values()) {
            Builtin entry =
                    Builtin.syntax("auto." + member.label()).returns(Type.MODEL).runs(call -> member(call, member));
            median = median.with(member.label(), Step.of(entry).with("series", SERIES));
        }
        return median.passing(Builtin.STREAM);
    }

    private static Value member(Call call, Member member) {
        Environment environment = call.environment();
        return autoOf(call)
                .recipeOf(member, environment.host().fits())
                .<Value>map(recipe -> environment.model(recipe).named(member.label()))
                .orElseGet(() -> new Unavailable(
                        member.label(),
                        Problem.inData("`" + member.label() + "` is no member of `auto` for these data")));
    }

    private static Recipe median(Call call) {
        List<Value> members = call.arguments().values().stream()
                .filter(Model.class::isInstance)
                .toList();
        return new Collective(
                MemberList.of(members), Combiner.MEDIAN_OF_QUANTILES, new TrainingScheme.InSample(), call.replay());
    }
}
