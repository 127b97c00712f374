package org.auspex.runtime.methods.univariate;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.auspex.runtime.data.problem.Wording;
import org.auspex.runtime.data.series.Formula;
import org.auspex.runtime.data.series.Operator;
import org.auspex.runtime.data.series.Series;
import org.auspex.runtime.data.series.Term;
import org.auspex.runtime.data.time.Calendar;
import org.auspex.runtime.data.time.Spoken;
import org.auspex.runtime.data.time.Timeline;
import org.auspex.runtime.data.time.Unit;
import org.auspex.runtime.data.value.Block;
import org.auspex.runtime.data.value.Chart;
import org.auspex.runtime.data.value.Note;
import org.auspex.runtime.model.History;
import org.auspex.runtime.numerics.Statistics;
import org.auspex.runtime.numerics.series.Stl;

/** Charts of the parts that a fit is made of. */
public final class Components {
    static final String SEASON = "the season";
    static final String TREND = "the trend";

    private static final int MOST_EFFECTS = 5;
    private static final int CYCLES_SHOWN = 4;

    private Components() {}

    /**
     * What each kind of regressor adds, measured from its mean: slope * (x - mean of x), summed over the kind. The largest come first.
     *
     * @param slopes one for each regressor, and 0 for one that is not used
     */
    static List<Block> ofRegressors(History history, List<Term> regressors, double[] slopes, String scale) {
        Map<String, double[]> effects = new LinkedHashMap<>();
        for (int j = 0; j < slopes.length; j++) {
            double[] values = history.regressors()[j];
            double mean = Statistics.mean(Statistics.present(values));
            if (slopes[j] != 0) {
                double[] sum = effects.computeIfAbsent(
                        kindOf(regressors.get(j).formula()), unused -> new double[values.length]);
                for (int t = 0; t < sum.length; t++) {
                    sum[t] += slopes[j] * (values[t] - mean);
                }
            }
        }
        List<Block> blocks = new ArrayList<>();
        effects.entrySet().stream()
                .sorted(Comparator.comparingDouble(effect -> -Statistics.sd(Statistics.present(effect.getValue()))))
                .limit(MOST_EFFECTS)
                .forEach(effect -> blocks.add(latest(
                        "What " + effect.getKey() + " adds to " + scale,
                        history.times(),
                        effect.getValue(),
                        repeatOf(effect.getValue()))));
        if (effects.size() > MOST_EFFECTS) {
            blocks.add(Note.of("These are the largest of " + effects.size() + " effects."));
        }
        return blocks;
    }

    static String kindOf(Formula regressor) {
        List<String> sources = Stream.concat(
                        regressor.find(Formula.Variable.class).stream().map(Formula.Variable::name),
                        regressor.find(Formula.Dated.class).stream()
                                .map(dated -> dated.term().family()))
                .distinct()
                .toList();
        boolean waves = regressor.find(Formula.Unary.class).stream()
                .anyMatch(part -> part.operator() == Operator.SIN || part.operator() == Operator.COS);
        if (waves && regressor.find(Formula.Variable.class).isEmpty()) {
            return SEASON;
        }
        if (regressor instanceof Formula.Titled titled) {
            return titled.text();
        }
        if (sources.isEmpty()) {
            return TREND;
        }
        if (sources.size() == 1 && sources.get(0).startsWith("seasons(")) {
            return SEASON + " of " + sources.get(0).replaceAll("\\D", "") + " steps";
        }
        return (regressor.has(Formula.Lag.class) ? "the past of " : "") + Wording.joined(sources, "with");
    }

    /** The least number of steps after which values repeat, or else their whole length. */
    private static int repeatOf(double[] values) {
        return IntStream.rangeClosed(2, values.length / CYCLES_SHOWN)
                .filter(period -> IntStream.range(period, values.length).allMatch(t -> values[t] == values[t - period]))
                .findFirst()
                .orElse(values.length);
    }

    /** A few cycles show a season's shape, which hundreds would hide. */
    private static Chart latest(String title, Timeline times, double[] values, int period) {
        Calendar calendar = times.calendar();
        if (calendar.unit() == Unit.DAY
                && period < values.length
                && calendar.localStart(times.last() - period).plusWeeks(1).equals(calendar.localStart(times.last()))) {
            List<Integer> week = IntStream.range(values.length - period, values.length)
                    .boxed()
                    .sorted(Comparator.comparing(
                            t -> calendar.localStart(times.first() + t).getDayOfWeek()))
                    .toList();
            return Chart.over(
                            title,
                            "day of the week",
                            week.stream()
                                    .map(t -> Spoken.weekday(calendar.localStart(times.first() + t)))
                                    .toList())
                    .with(
                            Chart.Mark.BARS,
                            "effect",
                            week.stream().mapToDouble(t -> values[t]).toArray());
        }
        int from = (int) Math.max(0, values.length - (long) CYCLES_SHOWN * period);
        return Charts.line(
                title,
                Series.of(
                        "effect",
                        times.between(times.first() + from, times.last()),
                        Arrays.copyOfRange(values, from, values.length)));
    }

    /** For a model that has no parts of its own: the trend and seasons of its data, by STL. Nothing if there is no season. */
    static List<Block> ofData(Series series) {
        Timeline times = Charts.latest(series.observedTimes());
        double[] values = series.over(times);
        int count = Statistics.present(values).length;
        int[] periods = times.calendar().periods().stream()
                .mapToInt(period -> period)
                .filter(period -> period > 1 && count >= 2L * period && 2 * count > values.length)
                .toArray();
        if (periods.length == 0) {
            return List.of();
        }
        Stl parts = Stl.of(
                values,
                periods,
                IntStream.range(0, periods.length).map(Stl::usualWindow).toArray(),
                false);
        List<Block> blocks = new ArrayList<>(List.of(
                Note.of(
                        "This model has no separate trend and season to draw, so these are the data's own, as `stl` finds them."),
                Charts.line("The trend of " + series.label(), Series.of("trend", times, parts.trend()))));
        for (int i = 0; i < periods.length; i++) {
            blocks.add(latest("Its season of " + periods[i] + " steps", times, parts.seasonals()[i], periods[i]));
        }
        return blocks;
    }
}
