package org.auspex.runtime.library;

import java.util.List;
import java.util.Map;
import org.auspex.runtime.collectives.Auto;
import org.auspex.runtime.collectives.Collective;
import org.auspex.runtime.collectives.Combiner;
import org.auspex.runtime.collectives.MemberList;
import org.auspex.runtime.data.problem.Problem;
import org.auspex.runtime.data.value.Unavailable;
import org.auspex.runtime.data.value.Value;
import org.auspex.runtime.evaluation.backtest.TrainingScheme;
import org.auspex.runtime.library.table.Builtin;
import org.auspex.runtime.library.table.Call;
import org.auspex.runtime.library.table.Environment;
import org.auspex.runtime.library.table.Expansion.Step;
import org.auspex.runtime.library.table.Type;
import org.auspex.runtime.model.Model;

/** The table's entry for {@code auto}, and the nodes that it is lowered into. */
final class AutoSteps {
    private static final String UNCALIBRATED = "@model";

    private static final Step SERIES = Step.of(
                    Builtin.syntax("auto.series").runs(call -> new Auto(call.seasonalSeries())))
            .passing("y", "period");

    private static final Step BOUNDED = Step.of(
                    Builtin.syntax("auto.bounded").returns(Type.MODEL).runs(AutoSteps::bounded))
            .with("model", median())
            .with("series", SERIES);

    private AutoSteps() {}

    static Builtin entry(Type result) {
        return Builtin.function(
                        "auto",
                        "A ready collective for any series, with calibrated bands. The report shows its members.")
                .is(Builtin.Trait.RANDOM)
                .takes(ModelTypes.Y, ModelTypes.PERIOD)
                .editions(2)
                .example("forecast ahead = predict(auto(y), horizon: 12)")
                .returns(result)
                .expands(written -> written.hasKeys()
                        ? Map.of(UNCALIBRATED, BOUNDED, Calibration.POOL, Calibration.poolOf(BOUNDED))
                        : Map.of(UNCALIBRATED, BOUNDED))
                .runs(call -> Calibration.of(call, UNCALIBRATED, Auto.BANDS, true));
    }

    private static Step median() {
        Step median = Step.of(Builtin.syntax("auto.median").returns(Type.MODEL).runs(AutoSteps::median));
        for (Auto.Member member : Auto.Member.values()) {
            Builtin entry =
                    Builtin.syntax("auto." + member.label()).returns(Type.MODEL).runs(call -> member(call, member));
            median = median.with(member.label(), Step.of(entry).with("series", SERIES));
        }
        return median.passing(Builtin.STREAM);
    }

    private static Value member(Call call, Auto.Member member) {
        Environment environment = call.environment();
        return call.as("series", Auto.class)
                .recipeOf(member, environment.host().fits())
                .<Value>map(recipe -> environment.model(recipe).named(member.label()))
                .orElseGet(() -> new Unavailable(
                        member.label(),
                        Problem.inData("`" + member.label() + "` is no member of `auto` for these data")));
    }

    private static Value median(Call call) {
        List<Value> members = call.arguments().values().stream()
                .filter(Model.class::isInstance)
                .toList();
        return call.environment()
                .model(new Collective(
                        MemberList.of(members), Combiner.MEDIAN, new TrainingScheme.InSample(), call.replay()));
    }

    private static Value bounded(Call call) {
        return call.environment().model(call.as("series", Auto.class).bounded(call.as("model", Model.class)));
    }
}
