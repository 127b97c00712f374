package org.auspex.runtime.library.methods;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;
import org.auspex.runtime.data.Numbers;
import org.auspex.runtime.data.problem.Problem;
import org.auspex.runtime.data.value.Fields;
import org.auspex.runtime.data.value.Finding;
import org.auspex.runtime.data.value.ListValue;
import org.auspex.runtime.data.value.Table;
import org.auspex.runtime.data.value.Value;
import org.auspex.runtime.distribution.Marginal;
import org.auspex.runtime.forecast.SeriesForecast;
import org.auspex.runtime.library.data.Reading;
import org.auspex.runtime.library.forecast.ForecastFunctions;
import org.auspex.runtime.library.model.ModelTypes;
import org.auspex.runtime.library.table.Builtin;
import org.auspex.runtime.library.table.Call;
import org.auspex.runtime.library.table.Parameter;
import org.auspex.runtime.library.table.Range;
import org.auspex.runtime.library.table.Rule;
import org.auspex.runtime.library.table.Type;
import org.auspex.runtime.methods.sde.BentSde;
import org.auspex.runtime.methods.sde.Diffusion;
import org.auspex.runtime.methods.sde.Drift;
import org.auspex.runtime.methods.sde.Sde;
import org.auspex.runtime.methods.sde.Steps;
import org.auspex.runtime.methods.trend.Shape;
import org.auspex.runtime.model.Model;

/** Trends under noise that follows a stochastic differential equation. */
public final class SdeFunctions {
    private static final Parameter MODEL = Parameter.required("model", Type.MODEL, "made by `sde`");
    private static final Parameter LEVEL =
            Parameter.number("level", 90, Range.strictlyBetween(0, 100), "of the band, in percent");
    private static final String EXAMPLE = "model drifting = sde(y, growth: 0)\n";

    private SdeFunctions() {}

    public static List<Builtin> all() {
        Builtin[] trends = Stream.concat(
                        Arrays.stream(Shape.values()).map(shape -> Builtin.word(shape, shape.formula())),
                        Stream.of(Builtin.word("level", "a constant"), Builtin.word("none", "zero")))
                .toArray(Builtin[]::new);
        return List.of(
                Builtin.function(
                                "sde",
                                "A trend plus noise x with dx = -reversion x dt + sqrt(diffusion t^growth) dW. What is not given is estimated.")
                        .takes(
                                ModelTypes.Y,
                                Parameter.choice("trend", "its curve", trends),
                                Parameter.optional(
                                        "terms",
                                        Type.listOf(Type.SERIES),
                                        "more terms of the trend, each with a coefficient"),
                                Parameter.optional(
                                                "reversion",
                                                Type.NUMBER,
                                                "how fast the noise returns to zero, for each period")
                                        .within(Range.between(0, 10)),
                                Parameter.optional(
                                                "diffusion",
                                                Type.NUMBER,
                                                "the variance that it gains in a period at t = 1")
                                        .within(Range.POSITIVE),
                                Parameter.optional("growth", Type.NUMBER, "the power of `t` by which that grows")
                                        .within(Range.between(0, 4)),
                                Parameter.choice(
                                        "noise",
                                        "the distribution of its steps",
                                        Builtin.word(Steps.NORMAL, "normal"),
                                        Builtin.word(Steps.LAPLACE, "Laplace's, which resists outliers")),
                                Parameter.choice(
                                        "estimate",
                                        "how to estimate",
                                        Builtin.word("likelihood", "maximum likelihood"),
                                        Builtin.word("recursive", "a step for each value, as the data arrive")),
                                Reading.oneOf(
                                        "drift",
                                        "the pull on the noise x",
                                        Stream.of(
                                                Builtin.word("linear", "reversion x, which is usual"),
                                                Builtin.word(Drift.CUBIC, "reversion x + bend x^3"),
                                                Builtin.word(Drift.SATURATING, "reversion x / sqrt(1 + bend x^2)"))),
                                Parameter.optional("bend", Type.NUMBER, "how far that drift is from linear")
                                        .within(Range.POSITIVE))
                        .checks(
                                Rule.that(
                                        call -> !call.has("bend") || isBent(call),
                                        "bend",
                                        "`bend:` goes with `drift: cubic` or `drift: saturating`"),
                                Rule.that(
                                        call -> !isBent(call)
                                                || !call.has("estimate")
                                                || !call.text("estimate").equals("recursive"),
                                        "estimate",
                                        "`estimate: recursive` needs a linear drift"))
                        .example(
                                "model drifting = sde(log(y), trend: linear, noise: laplace)\nmodel held = sde(log(y), growth: 0, drift: cubic)")
                        .returns(ModelTypes.withLikelihood(ModelTypes.univariateOpen()))
                        .runs(SdeFunctions::model),
                Builtin.function(
                                "value_at",
                                "The distribution of an `sde` model's series at any times, between and beyond the observed ones.")
                        .takes(
                                MODEL,
                                Parameter.required(
                                        "times", Type.listOf(Type.NUMBER), "in the units of `time`, such as 1958.3"),
                                LEVEL)
                        .example(EXAMPLE + "let inside = value_at(drifting, [1958.3, 1961.51])")
                        .returns(Stream.of("mean", "median", "sd", "lower", "upper")
                                .reduce(
                                        Type.result("set of values"),
                                        (type, name) -> type.with(name, Type.listOf(Type.NUMBER), "at each time"),
                                        (a, b) -> b))
                        .runs(SdeFunctions::valuesAt),
                Builtin.function(
                                "predictability",
                                "How fast an `sde` model's noise makes it unpredictable, on the scale that it was fitted on.")
                        .takes(
                                MODEL,
                                Parameter.required("horizon", Type.NUMBER, "the number of steps")
                                        .within(ForecastFunctions.HORIZON),
                                Parameter.optional("width", Type.NUMBER, "the widest band that is still of use")
                                        .within(Range.POSITIVE),
                                LEVEL)
                        .example(EXAMPLE + "let reach = predictability(drifting, horizon: 24, width: 120)")
                        .returns(Type.result("predictability curve")
                                .with("fisher", Type.SERIES, "the Fisher information about the value")
                                .with("width", Type.SERIES, "of the noise's band")
                                .withNumber(
                                        "lead",
                                        "the first at which the band is wider than `width`; missing if there is none"))
                        .runs(call -> diffusion(call)
                                .predictability(
                                        call.integer("horizon"),
                                        call.number("level"),
                                        call.optional("width", call::number))));
    }

    private static Value model(Call call) {
        String trend = call.text("trend");
        Sde linear = new Sde(
                trend.equals("level") || trend.equals("none")
                        ? Optional.empty()
                        : Optional.of(call.word("trend", Shape.class)),
                trend.equals("level"),
                call.terms("terms", !trend.equals("none")),
                Stream.of("reversion", "diffusion", "growth")
                        .mapToDouble(name -> call.optional(name, call::number).orElse(Double.NaN))
                        .toArray(),
                call.word("noise", Steps.class),
                call.text("estimate").equals("recursive"));
        return call.model(
                isBent(call)
                        ? new BentSde(
                                linear,
                                call.word("drift", Drift.class),
                                call.optional("bend", call::number).orElse(Double.NaN))
                        : linear);
    }

    private static boolean isBent(Call call) {
        return call.has("drift") && !call.text("drift").equals("linear");
    }

    private static Diffusion diffusion(Call call) {
        Model model = call.as("model", Model.class);
        if (!model.recipe().method().equals("sde")) {
            throw Problem.inSpec("`" + model.name() + "` is not made by `sde`")
                    .about("model")
                    .failure();
        }
        return new Diffusion(model);
    }

    private static Value valuesAt(Call call) {
        Diffusion diffusion = diffusion(call);
        List<Double> times = call.numbers("times");
        List<Marginal> marginals = times.stream().map(diffusion::valueAt).toList();
        Map<String, ToDoubleFunction<Marginal>> columns = new LinkedHashMap<>();
        columns.put("mean", Marginal::mean);
        columns.put("median", Marginal::median);
        columns.put("sd", Marginal::sd);
        columns.put("lower", SeriesForecast.lower(call.number("level")));
        columns.put("upper", SeriesForecast.upper(call.number("level")));
        Fields.Builder fields = Fields.builder();
        columns.forEach((name, column) -> fields.put(
                name, ListValue.of(marginals.stream().mapToDouble(column).toArray())));
        Table.Builder table = Table.titled(
                "", Stream.concat(Stream.of("time"), columns.keySet().stream()).toList());
        for (int i = 0; i < times.size(); i++) {
            Marginal marginal = marginals.get(i);
            table.add(Numbers.exact(times.get(i)))
                    .add(columns.values().stream()
                            .mapToDouble(column -> column.applyAsDouble(marginal))
                            .toArray());
        }
        return Finding.of(fields.build(), List.of(table.build())).withRows(table.build());
    }
}
