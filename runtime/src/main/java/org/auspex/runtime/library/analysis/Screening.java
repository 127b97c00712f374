package org.auspex.runtime.library.analysis;

import java.util.List;
import org.auspex.runtime.analysis.screen.Rulings;
import org.auspex.runtime.analysis.screen.Screen;
import org.auspex.runtime.data.problem.Problem;
import org.auspex.runtime.data.series.Times;
import org.auspex.runtime.data.time.Period;
import org.auspex.runtime.data.time.Timeline;
import org.auspex.runtime.data.value.Scalar;
import org.auspex.runtime.library.table.Builtin;
import org.auspex.runtime.library.table.Call;
import org.auspex.runtime.library.table.Parameter;
import org.auspex.runtime.library.table.Type;

/** The table's entry for {@code screen}, and the options that {@code auto} shares with it. */
public final class Screening {
    public static final Parameter KEEP =
            times("keep", "times whose values are real, whatever the screen makes of them");
    public static final Parameter SET_ASIDE = times("set_aside", "times whose values are no guide to the future");
    public static final Parameter BREAKS =
            times("breaks", "the first time of each new level; earlier values are carried over to it");

    private Screening() {}

    private static Parameter times(String name, String help) {
        return Parameter.optional(name, Type.listOf(Type.TIME), help);
    }

    static Builtin entry() {
        return Builtin.function(
                        "screen",
                        "Finds the flaws of a history, as `auto` does: codes for no value, resets of a counter, changes of unit or level, disruptions, wild values and an unfinished end.")
                .takes(CleaningFunctions.Y, KEEP, SET_ASIDE, BREAKS)
                .example("let flaws = screen(y, set_aside: [\"1960-03\"])\nmodel smooth = ets(flaws.cleaned)")
                .returns(Type.result("screened history")
                        .withNumber("count", "of flaws")
                        .with("kinds", Type.listOf(Type.TEXT), "the kind of each, in order of time")
                        .with("times", Type.listOf(Type.TEXT), "the first time of each")
                        .with("cleaned", Type.SERIES, "with gaps for what is set aside, and all at the latest level"))
                .runs(call -> Screen.of(call.series("y"), rulings(call), List.of()));
    }

    /** A time outside the history is a mistake, unless other keys or a backtest's later origins may have it. */
    public static Rulings rulings(Call call) {
        Rulings rulings = new Rulings(periods(call, "keep"), periods(call, "set_aside"), periods(call, "breaks"));
        Timeline times = call.series("y").times();
        if (call.environment().origin().isEmpty() && !call.environment().hasKeys("y")) {
            rulings.outside(times).stream().findFirst().ifPresent(period -> {
                throw Problem.inSpec("`" + call.series("y").label() + "` has no value at " + period)
                        .hint("it covers " + times.span())
                        .failure();
            });
        }
        return rulings;
    }

    private static List<Period> periods(Call call, String name) {
        return call.list(name, Scalar.class).stream().map(Times::of).toList();
    }
}
