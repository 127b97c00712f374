package org.auspex.runtime.library.data;

import java.util.Collections;
import java.util.List;
import java.util.Map;
import org.auspex.runtime.collectives.reconciliation.ForecastSum;
import org.auspex.runtime.data.binary.Decoder;
import org.auspex.runtime.data.panel.Summary;
import org.auspex.runtime.data.panel.SummaryAcross;
import org.auspex.runtime.data.problem.Problem;
import org.auspex.runtime.data.problem.Wording;
import org.auspex.runtime.data.value.ListValue;
import org.auspex.runtime.data.value.Scalar;
import org.auspex.runtime.data.value.Value;
import org.auspex.runtime.library.model.ForecastTypes;
import org.auspex.runtime.library.table.Builtin;
import org.auspex.runtime.library.table.Call;
import org.auspex.runtime.library.table.Environment;
import org.auspex.runtime.library.table.Expansion;
import org.auspex.runtime.library.table.KeyRule;
import org.auspex.runtime.library.table.Parameter;
import org.auspex.runtime.library.table.Type;

/** The option {@code by:} of the summaries, which makes them gather across keys. */
public final class AcrossKeys {
    private static final Parameter BY = Parameter.optional(
            "by",
            Type.listOf(Type.TEXT),
            "works across a panel's keys, time by time, and leaves these key columns; `[]` leaves none");

    /** The argument that tells a summary of forecasts from one of series or numbers. */
    private static final String OF_FORECASTS = "@forecasts";

    private static final Expansion.Step YES =
            Expansion.Step.of(Builtin.syntax("forecasts").runs(call -> Scalar.of(true)));

    private AcrossKeys() {}

    static Builtin.Builder allow(Builtin.Builder entry, Summary summary) {
        return entry.takes(BY)
                .keyedBy(arguments -> keys(arguments, summary))
                .expands(written ->
                        written.type("x").kind() == Type.Kind.FORECAST ? Map.of(OF_FORECASTS, YES) : Map.of())
                .gathersWith(
                        "by",
                        call -> call.has(OF_FORECASTS)
                                ? new ForecastSum(summary, columns(call.value("by")))
                                : new SummaryAcross(summary, columns(call.value("by"))));
    }

    static Type resultOf(Map<String, Type> arguments) {
        Type x = arguments.getOrDefault("x", Type.UNKNOWN);
        return switch (x.kind()) {
            case SERIES -> Type.SERIES;
            case NUMBER -> Type.NUMBER;
            case FORECAST -> ForecastTypes.bandedAs(x, ForecastTypes.PLAIN);
            default -> Type.UNKNOWN;
        };
    }

    static Value result(Call call) {
        Environment environment = call.environment();
        Decoder gathered = environment.gathered();
        return call.has(OF_FORECASTS)
                ? ForecastSum.of(environment.answers(), environment.key())
                : SummaryAcross.read(gathered);
    }

    private static List<String> keys(KeyRule.Arguments arguments, Summary summary) {
        Type x = arguments.type("x");
        boolean uncertain = x.kind() == Type.Kind.FORECAST || x.name().equals(ForecastTypes.TOTAL.name());
        if (uncertain && !arguments.has("y") && (summary == Summary.MIN || summary == Summary.MAX)) {
            throw refusal("x", "`" + summary.word() + "` of " + x.phrase() + " needs a second value to compare it with")
                    .hint("for its highest point use `peak(...)`, or pick `.mean` or `.median`")
                    .failure();
        } else if (!arguments.has("by")) {
            if (uncertain && !arguments.has("y")) {
                throw refusal("x", "`" + summary.word() + "` of a forecast needs `by:`, and then works across keys")
                        .hint("over time, use `total(...)`, or pick `.mean` or `.median`")
                        .failure();
            }
            return arguments.finest();
        } else if (arguments.has("y")) {
            throw refusal("by", "`" + summary.word() + "` takes a second value or `by:`, not both")
                    .failure();
        } else if (x.kind() == Type.Kind.LIST) {
            throw refusal("x", "`by:` works on a series, a number or a forecast for each key, but this is a list")
                    .failure();
        } else if (x.kind() == Type.Kind.FORECAST && x.variables().size() > 1) {
            throw refusal("x", "this forecast has several variables, so pick one first")
                    .hint(Wording.suggest("", x.variables(), "it has"))
                    .failure();
        }
        return keyColumns(arguments, "x", "by");
    }

    private static Problem refusal(String argument, String message) {
        return Problem.inSpec(message).about(argument);
    }

    public static List<String> columns(Value option) {
        return ListValue.spliced(option).map(item -> ((Scalar) item).exact()).toList();
    }

    /** The key columns of an argument, which must have some. */
    public static List<String> panelOf(KeyRule.Arguments arguments, String name) {
        if (arguments.keysOf(name).isEmpty()) {
            throw refusal(name, "this has no keys, so there is nothing to work across")
                    .hint("name the columns that tell a file's series apart with `key:` in `read`")
                    .failure();
        }
        return arguments.keysOf(name);
    }

    /** The columns that an option names, each of which must be a key column of a panel, and be named once. */
    public static List<String> keyColumns(KeyRule.Arguments arguments, String panel, String option) {
        List<String> known = panelOf(arguments, panel);
        List<String> named = columns(arguments.constant(option));
        for (String column : named) {
            if (!known.contains(column)) {
                throw refusal(option, "`" + column + "` is not a key column here")
                        .hint(Wording.suggest(column, known, "the key columns are"))
                        .failure();
            } else if (Collections.frequency(named, column) > 1) {
                throw refusal(option, "`" + column + "` is named twice").failure();
            }
        }
        return named;
    }
}
