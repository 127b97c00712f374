package org.auspex.runtime.library.model;

import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.auspex.runtime.data.Numbers;
import org.auspex.runtime.data.problem.Wording;
import org.auspex.runtime.library.table.Call;
import org.auspex.runtime.library.table.Type;
import org.auspex.runtime.model.Prediction;

/** The fields of forecasts, and of what is computed from them. Each has only those that its model and its options give it. */
public final class ForecastTypes {
    public static final Type TOTAL = Type.result("total")
            .withNumber("mean", "the expected value")
            .withNumber("median", "the middle of the distribution")
            .withNumber("sd", "the standard deviation")
            .withNumber("control", "that of the path with no noise and no perturbation")
            .withNumber("lo*", "the lower edge of the band of a level, as in `lo95`")
            .withNumber("hi*", "its upper edge");

    public static final Type PEAK = TOTAL.with("height", Type.RECORD.withFieldsOf(TOTAL), "the same figures")
            .with(
                    "time",
                    Type.RECORD.withEach(List.of("median", "likeliest", "control", "lo*", "hi*"), Type.UNKNOWN),
                    "when it comes: median, likeliest, control, and the edges of the bands")
            .with("chance", Type.SERIES, "the probability that it comes at each time");

    public static final Type PLAIN = Type.FORECAST
            .with("mean", Type.SERIES, "the expected value")
            .with("median", Type.SERIES, "the middle of the distribution")
            .with("sd", Type.SERIES, "the standard deviation")
            .with("control", Type.SERIES, "the path with no noise and no perturbation")
            .with("lo*", Type.SERIES, "the lower edge of the band of a level, as in `lo95`")
            .with("hi*", Type.SERIES, "its upper edge");

    public static final Type SCORED = PLAIN.with(
            "scores",
            ModelTypes.scoresOfBands(),
            "of a replay or a stored forecast, against what happened; as in `backtest`");

    private static final Type ONE_VARIABLE = withEnsemble(SCORED.with(
                    "least_mean", Type.SERIES, "of a ranked collective, over all admissible weights")
            .with("greatest_mean", Type.SERIES, "likewise")
            .with("normality", ModelTypes.NORMALITY, "of an ensemble at the horizon")
            .with("sources", Type.recordOf(Type.NUMBER), "each source's share of an ensemble's spread at the horizon"));

    /** Only for a model whose variables cannot be picked by name, since one of them may be called {@code drivers}. */
    private static final Type EXPLAINED = ONE_VARIABLE
            .with(
                    "drivers",
                    Type.recordOf(Type.SERIES),
                    "of `boosted`, also within `auto`: its median as a `level` plus the effects of `season`, `long_season`, `year` and each regressor")
            .with(
                    "weights",
                    Type.RECORD.withEach(List.of("boosted", "statistical", "pretrained"), Type.NUMBER),
                    "of `auto`: the shares that it gave its sides; `pretrained` is there if it took part");

    private ForecastTypes() {}

    private static Type withEnsemble(Type forecast) {
        return forecast.withNumber("members", "the size of an ensemble")
                .withNumber("diverged", "how many of its members blew up");
    }

    /** What {@code predict} gives for its arguments. With several variables, one is picked first. */
    public static Type predicted(Map<String, Type> arguments) {
        Type model = arguments.get("model");
        if (model == null) {
            return EXPLAINED;
        } else if (model.kind() == Type.Kind.UNKNOWN || model.open()) {
            return ONE_VARIABLE.openTo(ONE_VARIABLE);
        }
        boolean shown = model.marks().contains(Type.Mark.HIDDEN_STATES);
        List<String> variables = Prediction.withStates(model.variables(), shown ? model.states() : List.of());
        Type each = only(variables.isEmpty() ? EXPLAINED : ONE_VARIABLE, model.marks(), arguments.keySet());
        Type all = (variables.size() > 1 ? only(withEnsemble(Type.FORECAST), model.marks(), arguments.keySet()) : each)
                .withEach(variables, each)
                .forecasting(variables);
        return all.withEach(
                model.states().stream()
                        .filter(state -> all.field(state).isEmpty())
                        .toList(),
                PLAIN);
    }

    private static Type only(Type all, Set<Type.Mark> model, Set<String> options) {
        boolean perturbable = model.contains(Type.Mark.PERTURBABLE);
        boolean limited = options.contains("lower") || options.contains("upper");
        Type type = all;
        if (!model.contains(Type.Mark.ENSEMBLE) && !(perturbable && options.contains("under"))) {
            type = type.without(
                    "only an ensemble has it"
                            + (perturbable
                                    ? "; give `predict` a perturbation with `under:`"
                                    : ", and this model makes none"),
                    "members",
                    "diverged",
                    "normality",
                    "sources");
        }
        if (!options.contains("from")) {
            type = type.without("only a replay has scores; add `from:`, or use `backtest`", "scores");
        }
        if (limited) {
            type = type.without(
                    "it would not fit a forecast that is cut at `lower:` or `upper:`",
                    "least_mean",
                    "greatest_mean",
                    "drivers",
                    "weights");
        }
        if (!model.contains(Type.Mark.RANKED)) {
            type = type.without("only a collective with `combine: ranked` gives it", "least_mean", "greatest_mean");
        }
        if (!model.contains(Type.Mark.BOOSTED) || options.contains("under")) {
            type = type.without("only `boosted` and `auto` give it, and not under a perturbation", "drivers");
        }
        return model.contains(Type.Mark.TWO_SIDED)
                ? type
                : type.without(
                        "only `auto` gives its forecasts weights; a collective's are the model's own", "weights");
    }

    /** With the bands and the coverages of a call's levels, and no others. */
    public static Type atLevels(Type type, Call call) {
        return atLevels(
                type, call.numbers("levels").stream().map(Numbers::exact).toList());
    }

    private static Type atLevels(Type type, List<String> levels) {
        String reason = "its levels are " + (levels.isEmpty() ? "none" : Wording.joined(levels, "and"))
                + "; set others with `levels:`";
        return type.numbered("lo*", levels, reason)
                .numbered("hi*", levels, reason)
                .numbered("coverage*", levels, reason);
    }

    /** With the bands of the forecast or total that it is made from, if those are known. */
    public static Type bandedAs(Type source, Type type) {
        boolean known = source.fields().containsKey("mean") && !source.fields().containsKey("lo*");
        return known
                ? atLevels(
                        type,
                        source.fields().keySet().stream()
                                .filter(name -> name.matches("lo[0-9.]+"))
                                .map(name -> name.substring(2))
                                .toList())
                : type;
    }

    /** The result of computing with some operands, if one of them is a forecast or a total. */
    public static Optional<Type> computedFrom(Collection<Type> operands) {
        return operands.stream()
                .filter(one -> one.kind() == Type.Kind.FORECAST || one.name().equals(TOTAL.name()))
                .findFirst()
                .map(source -> bandedAs(
                        source, source.kind() == Type.Kind.FORECAST ? PLAIN.marked(Type.Mark.COMPUTED) : TOTAL));
    }
}
