package org.auspex.runtime.model;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.auspex.runtime.data.problem.Problem;
import org.auspex.runtime.data.time.Period;
import org.auspex.runtime.data.time.Timeline;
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
}
