package org.auspex.runtime.methods.seasonal;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.IntPredicate;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.auspex.runtime.data.problem.Problem;
import org.auspex.runtime.data.problem.Wording;
import org.auspex.runtime.data.series.Formula;
import org.auspex.runtime.data.series.Operator;
import org.auspex.runtime.data.series.Series;
import org.auspex.runtime.data.series.Symbol;
import org.auspex.runtime.data.series.Term;
import org.auspex.runtime.data.time.Timeline;
import org.auspex.runtime.data.value.Block;
import org.auspex.runtime.data.value.Chart;
import org.auspex.runtime.data.value.Facts;
import org.auspex.runtime.data.value.Fields;
import org.auspex.runtime.data.value.Note;
import org.auspex.runtime.data.value.Table;
import org.auspex.runtime.data.value.Value;
import org.auspex.runtime.methods.univariate.ExactPattern;
import org.auspex.runtime.model.History;
import org.auspex.runtime.model.input.Inputs;
import org.auspex.runtime.numerics.Statistics;
import org.auspex.runtime.numerics.series.Stl;

/** A series split by STL into a trend, one component for each seasonal period, and a remainder. */
public final class Decomposition implements Value {
    private final Series series;
    private final Timeline times;
    private final List<Integer> periods;

    /** Where clocks change, seasons are found on the local one; {@link #parts} are then those, put back on the series' times. */
    private final Timeline localTimes;

    private final Stl localParts;
    private final Stl parts;

    /** {@code windows} has one odd length for each period, or is empty for the usual ones. */
    public Decomposition(Series series, List<Integer> periods, List<Integer> windows, boolean robust) {
        if (periods.isEmpty() || periods.get(0) < 2) {
            throw History.noPeriod("a seasonal decomposition", series.calendar());
        }
        if (!windows.isEmpty() && windows.size() != periods.size()) {
            throw Problem.inSpec("`windows` needs one number for each period")
                    .about("windows")
                    .failure();
        }
        int longest = periods.get(periods.size() - 1);
        if (!fits(series, longest)) {
            throw Problem.inData("a decomposition with period " + longest + " needs at least "
                            + Wording.count(2L * longest, "value") + ", and `" + series.label() + "` has "
                            + series.present().length)
                    .failure();
        }
        this.series = series;
        this.times = series.observedTimes();
        this.periods = periods;
        Series local = series.calendar().byLocalClock().map(series::on).orElse(series);
        this.localTimes = local.observedTimes();
        double[] values = local.over(localTimes);
        Timeline seasonal =
                new Timeline(localTimes.calendar().withPeriods(periods), localTimes.first(), localTimes.length());
        this.localParts = ExactPattern.find(new History(series.label(), seasonal, values, 1, new double[0][]))
                .map(pattern -> exactly(pattern, periods, values))
                .orElseGet(() -> Stl.of(
                        values,
                        periods.stream().mapToInt(period -> period).toArray(),
                        IntStream.range(0, periods.size())
                                .map(i -> windows.isEmpty() ? Stl.usualWindow(i) : windows.get(i))
                                .toArray(),
                        robust));
        this.parts = localTimes.equals(times) ? localParts : movedBack();
    }

    private Stl movedBack() {
        int[] positions = IntStream.range(0, times.length())
                .map(t -> (int) (localTimes
                                .calendar()
                                .floorIndex(
                                        times.calendar().at(times.first() + t).tick())
                        - localTimes.first()))
                .map(position -> Math.max(0, Math.min(localTimes.length() - 1, position)))
                .toArray();
        UnaryOperator<double[]> back = part ->
                Arrays.stream(positions).mapToDouble(position -> part[position]).toArray();
        double[] trend = back.apply(localParts.trend());
        double[][] seasons = Arrays.stream(localParts.seasonals()).map(back).toArray(double[][]::new);
        return new Stl(
                trend,
                seasons,
                Statistics.tabulate(
                        positions.length,
                        t -> series.atIndex(times.first() + t)
                                - trend[t]
                                - Arrays.stream(seasons)
                                        .mapToDouble(season -> season[t])
                                        .sum()));
    }

    /** Loess would leave a trace of season even in a straight line. */
    private static Stl exactly(ExactPattern pattern, List<Integer> periods, double[] values) {
        double[] whole = pattern.fitted();
        double[][] seasons = periods.stream()
                .map(period -> Statistics.tabulate(whole.length, t -> pattern.season(period, t)))
                .toArray(double[][]::new);
        return new Stl(
                Statistics.tabulate(
                        whole.length,
                        t -> whole[t]
                                - Arrays.stream(seasons)
                                        .mapToDouble(season -> season[t])
                                        .sum()),
                seasons,
                Statistics.tabulate(whole.length, t -> values[t] - whole[t]));
    }

    /** Whether a series is long enough for a period. */
    public static boolean fits(Series series, int period) {
        return period > 1 && series.present().length >= 2L * period;
    }

    /** Without those of its own seasons for which the series is long enough, and with a note on the others. */
    public static Series adjustedWherePossible(Series series, boolean robust) {
        List<Integer> wanted = series.calendar().periods();
        List<Integer> usable =
                wanted.stream().filter(period -> fits(series, period)).toList();
        List<Note> notes = wanted.stream()
                .filter(period -> period > 1 && !usable.contains(period))
                .map(History::tooShortFor)
                .toList();
        return (usable.isEmpty()
                        ? series.withPeriods(List.of(1))
                        : new Decomposition(series, usable, List.of(), robust).adjusted())
                .withNotes(notes);
    }

    /** The series less its seasons, as a formula that models undo by repeating each season's last cycle. */
    public Series adjusted() {
        Formula formula = series.formula();
        for (int i = 0; i < periods.size(); i++) {
            Series season =
                    Series.of(seasonal(i).label(), localTimes, localParts.seasonals()[i]);
            formula = new Formula.Binary(Operator.SUBTRACT, formula, new Formula.Cycle(season, periods.get(i)));
        }
        return Series.evaluate(new Formula.Titled("adjusted(" + series.label() + ")", formula), series.times())
                .withPeriods(List.of(1))
                .withNotes(series.notes());
    }

    private Series seasonal(int i) {
        return Series.of("season of period " + periods.get(i), times, parts.seasonals()[i]);
    }

    private double[] allSeasons() {
        return Statistics.tabulate(
                times.length(),
                t -> Arrays.stream(parts.seasonals())
                        .mapToDouble(component -> component[t])
                        .sum());
    }

    @Override
    public Fields fields() {
        Fields.Builder fields = Fields.builder()
                .put("trend", Series.of("trend of " + series.label(), times, parts.trend()))
                .put("seasonal", Series.of("season of " + series.label(), times, allSeasons()))
                .put("remainder", Series.of("remainder of " + series.label(), times, parts.remainder()))
                .put("seasonal_strength", parts.strength(allSeasons()))
                .put("trend_strength", parts.strength(parts.trend()));
        for (int i = 0; i < periods.size(); i++) {
            fields.put("seasonal" + periods.get(i), seasonal(i));
        }
        return fields.build();
    }

    @Override
    public Optional<Table> rows() {
        List<String> columns = new ArrayList<>(List.of("time", "value", "trend"));
        periods.forEach(period -> columns.add("seasonal" + period));
        columns.add("remainder");
        Table.Builder table = Table.titled("", columns);
        for (int t = 0; t < times.length(); t++) {
            table.add(times.label(t)).add(series.atIndex(times.first() + t), parts.trend()[t]);
            for (double[] component : parts.seasonals()) {
                table.add(component[t]);
            }
            table.add(parts.remainder()[t]);
        }
        return Optional.of(table.build());
    }

    @Override
    public List<Block> describe() {
        List<Block> blocks = new ArrayList<>();
        blocks.add(Facts.titled("")
                .with("Seasonal strength", parts.strength(allSeasons()))
                .with("Trend strength", parts.strength(parts.trend())));
        blocks.add(Chart.overTime("Trend", times)
                .with(Chart.Mark.HISTORY, series.label(), series.over(times))
                .with(Chart.Mark.LINE, "trend", parts.trend()));
        for (int i = 0; i < periods.size(); i++) {
            blocks.add(Chart.over("Season of period " + periods.get(i), "time", times.labels())
                    .with(Chart.Mark.LINE, "season", parts.seasonals()[i]));
        }
        blocks.add(Chart.over("Remainder", "time", times.labels())
                .with(Chart.Mark.HISTORY, "remainder", parts.remainder()));
        return blocks;
    }

    /**
     * A regressor less its own seasons over the times of a series, as {@link #adjustedWherePossible} would find them. STL is linear,
     * so the one then has the same effect on the other as it had before.
     */
    public static Term adjustedLike(Series series, Term regressor) {
        Formula adjusted = adjustedWherePossible(Inputs.valuesOf(regressor, series), false)
                .formula()
                .mapLeaves(leaf -> leaf instanceof Formula.Variable ? regressor.formula() : leaf);
        return new Symbol(new Formula.Titled(regressor.label(), adjusted));
    }

    /** A series less the seasons that its other times show, so that they do not take in an event that has a fixed date. */
    public static Series adjustedApartFrom(Series series, IntPredicate event) {
        Series ordinary = adjustedWherePossible(
                Series.of(
                        series.label(),
                        series.times(),
                        Statistics.tabulate(series.length(), t -> event.test(t) ? Double.NaN : series.get(t))),
                false);
        Formula formula =
                ordinary.formula().mapLeaves(leaf -> leaf instanceof Formula.Variable ? series.formula() : leaf);
        return Series.evaluate(formula, series.times())
                .withPeriods(List.of(1))
                .withNotes(series.notes())
                .withNotes(ordinary.notes());
    }
}
