package org.auspex.runtime.model;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import org.auspex.runtime.data.problem.Problem;
import org.auspex.runtime.data.series.Series;
import org.auspex.runtime.data.series.Term;
import org.auspex.runtime.data.time.Calendar;
import org.auspex.runtime.data.time.Period;
import org.auspex.runtime.data.time.Spoken;
import org.auspex.runtime.data.time.Timeline;
import org.auspex.runtime.data.value.ListValue;
import org.auspex.runtime.data.value.NumberValue;
import org.auspex.runtime.data.value.Rounding;
import org.auspex.runtime.data.value.Scalar;
import org.auspex.runtime.data.value.Value;
import org.auspex.runtime.numerics.Statistics;

/**
 * An assumption that holds for a stretch of time, or that adds to what would have been.
 *
 * @param value a number, a series, or a list that begins with the stretch
 * @param beneath what was assumed of the same thing before; otherwise its data or its estimate count
 */
public record Adjustment(Value value, boolean adds, Optional<Period> from, Optional<Period> to, Optional<Value> beneath)
        implements Value {
    private static final int MOST_TOLD = 4;

    /** A plain value holds wherever it has one. */
    public static Adjustment of(Value assumed) {
        return assumed instanceof Adjustment own
                ? own
                : new Adjustment(assumed, false, Optional.empty(), Optional.empty(), Optional.empty());
    }

    public Adjustment over(Value earlier) {
        if (earlier instanceof Model model) {
            throw Problem.inSpec(
                            "`added` and `during` cannot change the paths of the assumed model `" + model.name() + "`")
                    .hint("assume its `.median` in both forecasts")
                    .about("assume")
                    .failure();
        }
        return new Adjustment(
                value,
                adds,
                from,
                to,
                Optional.of(beneath.map(own -> own instanceof Adjustment below ? below.over(earlier) : own)
                        .orElse(earlier)));
    }

    /** All that it lies over, the earliest first, and then itself. */
    public List<Adjustment> layers() {
        List<Adjustment> layers =
                new ArrayList<>(beneath.map(earlier -> of(earlier).layers()).orElse(List.of()));
        layers.add(new Adjustment(value, adds, from, to, Optional.empty()));
        return layers;
    }

    /** Those of its layers that add, or those that do not. */
    public Optional<Adjustment> only(boolean adding) {
        return layers().stream().filter(layer -> layer.adds == adding).reduce((earlier, later) -> later.over(earlier));
    }

    /** What comes of a usual value, where the given one may be missing. */
    public double applied(double given, double usual) {
        if (Double.isNaN(given)) {
            return usual;
        }
        return adds ? usual + given : given;
    }

    /** Its stretch, which by default is some times. */
    public Timeline within(Timeline times) {
        return times.between(
                from.map(times.calendar()::firstIndexFrom).orElse(times.first()),
                Math.min(times.last(), to.map(times.calendar()::lastIndexUpTo).orElse(times.last())));
    }

    /** An assumption that changes nothing is a mistake, not something to ignore. */
    public void requireFelt(String name, double[] values, Timeline times) {
        if (Statistics.present(values).length == 0) {
            throw Problem.inSpec("what is assumed for `" + name + "` has no value within the forecast")
                    .hint("the forecast covers " + times.span())
                    .about("assume")
                    .failure();
        }
    }

    /** As a sentence says it after the name of what is assumed: "at 0.3 from time 38", or "raised by 10". */
    String inWords(Calendar calendar) {
        return layers().stream()
                .map(layer -> layer.amount()
                        + layer.from
                                .map(first -> " from " + Spoken.of(calendar, calendar.firstIndexFrom(first)))
                                .orElse("")
                        + layer.to
                                .map(last -> " up to " + Spoken.of(calendar, calendar.lastIndexUpTo(last)))
                                .orElse(""))
                .collect(Collectors.joining(" but "));
    }

    private String amount() {
        if (value instanceof Model model) {
            return "as " + model.name() + " forecasts it";
        }
        Value given = value instanceof Series fact && fact.isTimeless() ? Scalar.of(fact.get(0)) : value;
        if (given instanceof Term term) {
            return (adds ? "raised by " : "as in ") + term.label();
        }
        if (adds && given instanceof NumberValue change && change.number() < 0) {
            return "lowered by " + Rounding.NONE.of(-change.number());
        }
        List<String> each = ListValue.spliced(given)
                .map(item -> item instanceof Scalar number ? Rounding.shown("", number) : "...")
                .toList();
        return (adds ? "raised by " : "at ")
                + (each.size() > MOST_TOLD
                        ? each.get(0) + ", " + each.get(1) + " and so on to " + each.get(each.size() - 1)
                        : String.join(", then ", each));
    }
}
