package org.auspex.runtime.library.model;

import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;
import org.auspex.runtime.data.panel.Gather;
import org.auspex.runtime.data.series.Formula;
import org.auspex.runtime.data.series.Series;
import org.auspex.runtime.data.series.Term;
import org.auspex.runtime.data.time.Origin;
import org.auspex.runtime.data.value.Fields;
import org.auspex.runtime.data.value.ListValue;
import org.auspex.runtime.data.value.Value;
import org.auspex.runtime.library.table.Builtin;
import org.auspex.runtime.library.table.Call;
import org.auspex.runtime.library.table.Environment;
import org.auspex.runtime.model.Assumptions;
import org.auspex.runtime.model.Model;
import org.auspex.runtime.model.Regressors;
import org.auspex.runtime.model.Request;
import org.auspex.runtime.model.scheme.Scheme;

/** The options {@code assume:}, {@code known:} and {@code under:} of a call, as what one key's model is asked. */
public final class Scenarios {
    private static final List<String> OPTIONS = List.of("assume", Builtin.EARLIER, "known", "under");

    private Scenarios() {}

    /** Those of the running call; {@code assume:} is computed at an origin, if one is given. */
    public static Assumptions of(Call call, Model model, Optional<Origin> origin) {
        Environment environment = call.environment();
        Assumptions own = stated(
                model,
                name -> call.optional(
                        name,
                        given -> origin.map(cut -> environment.argumentAt(given, cut))
                                .orElseGet(() -> call.value(given))));
        return OPTIONS.stream().anyMatch(call::has)
                ? own.statedAt(new Assumptions.Source(environment.identity(), origin.or(environment::origin)))
                : own;
    }

    /** A request with what a call states for another key of a panel. */
    public static Request forKey(Gather.Member member, Assumptions.Source source, Model model, Request plain) {
        Assumptions own = stated(model, name -> member.argumentOf(source.call(), name, source.origin()));
        Regressors read = ((Model) member.uncut("model")).recipe().regressors();
        for (Series whole : known(member.argumentOf(source.call(), "known", Optional.empty()).stream()
                .flatMap(ListValue::spliced))) {
            own = read.reads(whole) ? own : own.with(whole.label(), whole);
        }
        return plain.assuming(own)
                .under(member.argumentOf(source.call(), "under", source.origin())
                        .map(Scheme.class::cast));
    }

    private static Assumptions stated(Model model, Function<String, Optional<Value>> argument) {
        return Assumptions.forModel(
                model,
                argument.apply(Builtin.EARLIER).stream()
                        .flatMap(ListValue::spliced)
                        .map(Value::fields)
                        .toList(),
                argument.apply("assume").map(Value::fields).orElse(Fields.NONE));
    }

    public static Optional<Scheme> scheme(Call call) {
        return call.optional("under", name -> call.as(name, Scheme.class));
    }

    public static void requireUsed(Call call, List<Model> models) {
        Assumptions.requireUsed(
                call.optional("assume", name -> call.value(name).fields().names())
                        .orElse(List.of()),
                models);
    }

    /** Calendar terms are known anyway, so of a formula without values only the series in it matter. */
    public static List<Series> known(Stream<? extends Value> terms) {
        return terms.flatMap(term -> term instanceof Series series
                        ? Stream.of(series)
                        : ((Term) term)
                                .formula().find(Formula.Variable.class).stream()
                                        .map(variable -> variable.series().named(variable.name())))
                .toList();
    }
}
