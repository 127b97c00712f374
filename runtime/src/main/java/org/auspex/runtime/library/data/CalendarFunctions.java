package org.auspex.runtime.library.data;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.auspex.runtime.data.series.CalendarTerm;
import org.auspex.runtime.data.series.Formula;
import org.auspex.runtime.data.series.Symbol;
import org.auspex.runtime.data.terms.DatePart;
import org.auspex.runtime.data.terms.Easter;
import org.auspex.runtime.data.terms.Holidays;
import org.auspex.runtime.data.terms.Intervention;
import org.auspex.runtime.data.terms.Region;
import org.auspex.runtime.data.terms.Seasons;
import org.auspex.runtime.data.terms.Window;
import org.auspex.runtime.data.terms.WorkingDays;
import org.auspex.runtime.data.value.ListValue;
import org.auspex.runtime.data.value.TextValue;
import org.auspex.runtime.data.value.Value;
import org.auspex.runtime.library.table.Builtin;
import org.auspex.runtime.library.table.Call;
import org.auspex.runtime.library.table.Parameter;
import org.auspex.runtime.library.table.Range;
import org.auspex.runtime.library.table.Rule;
import org.auspex.runtime.library.table.Type;

/** Terms that the calendar alone decides. */
public final class CalendarFunctions {
    private static final Range DAYS = Range.whole(0, 180);
    private static final Parameter BEFORE = Parameter.number("before", 0, DAYS, "how many earlier days count too");
    private static final Parameter AFTER = Parameter.number("after", 0, DAYS, "how many later days count too");

    private CalendarFunctions() {}

    public static List<Builtin> all() {
        return List.of(
                part(
                        DatePart.WEEKDAY,
                        "The day of the week; Monday is 1.",
                        "data sky = read(\"air-quality.csv\", time: \"day\")\nmodel calm = regress(sky.wind, [weekday() >= 6])"),
                part(DatePart.MONTH, "The month; January is 1.", "model summer = regress(y, [t, month() == 7])"),
                Builtin.function(
                                "seasons",
                                "A dummy for each season but the first, which the constant stands for. Coefficients have names like `february`.")
                        .takes(Parameter.optional("period", Type.NUMBER, "that of the model's series unless given")
                                .within(Range.whole(2, Seasons.MOST)))
                        .example("model fixed = regress(log(y), [t, seasons()])")
                        .returns(Type.SERIES)
                        .runs(call -> term(Seasons.dummies(text(call), call.optional("period", call::integer)))),
                Builtin.function("holidays", "1 on a public holiday; for a longer period, the number of them.")
                        .takes(
                                Parameter.required(
                                        "region", Type.TEXT, "an ISO 3166 code, such as \"US\" or \"DE-BY\""),
                                BEFORE,
                                AFTER,
                                Parameter.truth("each", false, "one term a holiday, under its name"),
                                Parameter.optional(
                                                "only", Type.listOf(Type.TEXT), "the names of the holidays that count")
                                        .obeying(Rule::notEmpty),
                                Parameter.choice(
                                        "moved",
                                        "which day counts where a holiday on a weekend gives another day off",
                                        Builtin.word(Holidays.Moved.OBSERVED, "the day off"),
                                        Builtin.word(Holidays.Moved.ACTUAL, "its own date"),
                                        Builtin.word(Holidays.Moved.BOTH, "both")))
                        .example("model festive = regress(log(y), [t, holidays(\"BE\", before: 2)])")
                        .returns(Type.SERIES)
                        .runs(CalendarFunctions::holidays),
                Builtin.function("easter", "1 on Easter Sunday; for a longer period, the number of days that count.")
                        .takes(
                                Parameter.choice(
                                        "church",
                                        "whose date",
                                        Builtin.word(Easter.WESTERN, "by the Gregorian reckoning"),
                                        Builtin.word(Easter.ORTHODOX, "by the Julian")),
                                BEFORE,
                                AFTER)
                        .example("model spring = regress(log(y), [t, seasons(), easter(before: 7)])")
                        .returns(Type.SERIES)
                        .runs(call -> term(call.word("church", Easter.class).term(text(call), window(call)))),
                Builtin.function("working_days", "1 on a working day; for a longer period, the number of them.")
                        .takes(
                                Parameter.optional("region", Type.TEXT, "whose holidays are days off too"),
                                Parameter.optional("weekend", Type.listOf(Type.NUMBER), "the days off; Monday is 1")
                                        .orElse(ListValue.of(new double[] {6, 7}))
                                        .within(Range.whole(1, 7)))
                        .example("model trading = regress(log(y), [t, seasons(), working_days()])")
                        .returns(Type.SERIES)
                        .runs(CalendarFunctions::workingDays),
                intervention(Intervention.Shape.STEP, "0 before a time, and 1 from then on."),
                intervention(Intervention.Shape.PULSE, "1 at a time, and 0 at all others."),
                intervention(Intervention.Shape.RAMP, "0 up to a time, then 1 more each step."));
    }

    private static Builtin part(DatePart part, String help, String example) {
        return Builtin.function(part.name().toLowerCase(Locale.ROOT), help)
                .takes(Parameter.truth("each", false, "a dummy for each but the first, under its name"))
                .example(example)
                .returns(Type.SERIES)
                .runs(call -> term(call.truth("each") ? part.each(text(call)) : part));
    }

    private static Builtin intervention(Intervention.Shape shape, String help) {
        String name = shape.name().toLowerCase(Locale.ROOT);
        return Builtin.function(name, help)
                .takes(Parameter.required("time", Type.TIME, "it may be longer or shorter than a period of the data"))
                .example("model changed = regress(log(y), [t, " + name + "(\"1955-06\")])")
                .returns(Type.SERIES)
                .runs(call -> term(new Intervention(text(call), shape, call.time("time"))));
    }

    private static Value holidays(Call call) {
        List<String> only =
                call.list("only", TextValue.class).stream().map(TextValue::text).toList();
        Holidays holidays = new Holidays(
                Region.of(call.text("region")), only, call.word("moved", Holidays.Moved.class), window(call));
        return term(call.truth("each") ? holidays.each(text(call)) : holidays.term(text(call)));
    }

    private static Value workingDays(Call call) {
        List<Integer> weekend = call.integers("weekend");
        return term(call.optional("region", call::text)
                .map(code -> WorkingDays.term(text(call), weekend, Region.of(code)))
                .orElseGet(() -> WorkingDays.term(text(call), weekend)));
    }

    private static Window window(Call call) {
        return new Window(call.integer("before"), call.integer("after"));
    }

    private static Value term(CalendarTerm term) {
        return new Symbol(new Formula.Dated(term));
    }

    /** The call without its defaults, which names the term's coefficient. */
    private static String text(Call call) {
        List<String> shown = new ArrayList<>();
        for (Parameter parameter : call.function().parameters()) {
            if (!call.has(parameter.name())) {
                continue;
            }
            String given = parameter.literal(call.value(parameter.name()));
            boolean positional = parameter.equals(call.function().parameters().get(0))
                    && !parameter.type().equals(Type.TRUTH);
            if (parameter
                    .fallback()
                    .filter(usual -> parameter.literal(usual).equals(given))
                    .isEmpty()) {
                shown.add(positional ? given : parameter.name() + ": " + given);
            }
        }
        return call.function().name() + "(" + String.join(", ", shown) + ")";
    }
}
