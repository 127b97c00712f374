package org.auspex.runtime.data.series;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import java.util.function.IntFunction;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.auspex.runtime.data.binary.Decoder;
import org.auspex.runtime.data.binary.Encoded;
import org.auspex.runtime.data.binary.Encoder;
import org.auspex.runtime.data.problem.Problem;
import org.auspex.runtime.data.time.Calendar;
import org.auspex.runtime.data.time.Grid;
import org.auspex.runtime.data.time.Timeline;
import org.auspex.runtime.data.time.Unit;
import org.auspex.runtime.data.value.Block;
import org.auspex.runtime.data.value.Fields;
import org.auspex.runtime.data.value.Note;
import org.auspex.runtime.data.value.Scalar;
import org.auspex.runtime.data.value.Table;
import org.auspex.runtime.data.value.Value;
import org.auspex.runtime.numerics.Statistics;

/** Numbers at consecutive periods, NaN where one is missing, with the formula that made them. */
public final class Series implements Term, Encoded {
    private final Timeline times;
    private final double[] values;
    private final Formula formula;
    private final Extras extras;

    /** What a series knows about itself beyond its values. Only {@link #with} changes one, before any series holds it. */
    private static final class Extras {
        /** False for a column of a file. */
        boolean derived;
        /** Whether its one value is a fact about the key, which holds at any date. */
        boolean timeless;

        List<Note> notes = List.of();
        /** Replaces the plain chart. */
        Optional<Supplier<List<Block>>> view = Optional.empty();
        /** The series before its gaps were filled. */
        Optional<Series> unfilled = Optional.empty();
        /** By position, why there is no value to ask for. */
        IntFunction<Optional<Problem>> withheld = position -> Optional.empty();
        /** The value of 100%, if its cells were written with that sign. */
        Optional<Double> hundredPercent = Optional.empty();
        /** Whether its values are sums, if they were joined from those of shorter times. */
        Optional<Boolean> summed = Optional.empty();
        /** Its values on other grids, which are kept so that it is the same series there each time. */
        final Map<Grid, double[]> elsewhere;

        Extras(boolean derived) {
            this.derived = derived;
            elsewhere = new ConcurrentHashMap<>();
        }

        Extras(Extras other) {
            derived = other.derived;
            timeless = other.timeless;
            notes = other.notes;
            view = other.view;
            unfilled = other.unfilled;
            withheld = other.withheld;
            hundredPercent = other.hundredPercent;
            summed = other.summed;
            elsewhere = other.elsewhere;
        }
    }

    private Series(Timeline times, double[] values, Formula formula, Extras extras) {
        if (values.length != times.length()) {
            throw new IllegalArgumentException(values.length + " values for " + times.length() + " times");
        }
        this.times = times;
        this.values = values;
        this.formula = formula;
        this.extras = extras;
    }

    private Series with(Consumer<Extras> change) {
        Extras changed = new Extras(extras);
        change.accept(changed);
        return new Series(times, values, formula, changed);
    }

    /** Values that no formula gives, under a label. The series takes the array over. */
    public static Series of(String label, Timeline times, double[] values) {
        return new Series(times, values, new Formula.Observed(), new Extras(true)).named(label);
    }

    /** The same values under their label, which a model may compute from a formula at times that they do not cover. */
    public Series definedAs(Formula definition) {
        return new Series(times, values, definition, extras).named(label());
    }

    /** A column of a file. */
    public static Series column(String name, Timeline times, double[] values) {
        return column(name, times, values, Optional.empty());
    }

    /** The same, with the value that {@code 100%} is read as if its cells have that sign. */
    public static Series column(String name, Timeline times, double[] values, Optional<Double> hundredPercent) {
        return new Series(times, values, new Formula.Observed(), new Extras(false))
                .with(own -> own.hundredPercent = hundredPercent)
                .named(name);
    }

    /** With values that were each joined from those of shorter times: as their sum or count, or in another way. */
    public Series joined(boolean bySum) {
        return with(own -> own.summed = Optional.of(bySum));
    }

    /** Empty unless it was {@link #joined}. */
    public Optional<Boolean> summed() {
        return extras.summed;
    }

    public Optional<Double> hundredPercent() {
        return extras.hundredPercent;
    }

    /** The values of a formula without slots or params. */
    public static Series evaluate(Formula formula, Timeline times) {
        Formula anchored = formula.anchoredAt(times.first());
        return new Series(times, Interpreter.on(times.calendar()).over(anchored, times), anchored, new Extras(true));
    }

    /** The same values, with the direct parts of their formula written another way. */
    Series withParts(UnaryOperator<Formula> rewriting) {
        return new Series(times, values, formula.mapParts(rewriting), extras);
    }

    @Override
    public Series named(String name) {
        return new Series(times, values, new Formula.Variable(name, this), extras);
    }

    /** All the names that it has been given, the latest first. */
    public List<String> names() {
        List<String> names = new ArrayList<>();
        for (Formula own = formula; own instanceof Formula.Variable alias; own = alias.series().formula) {
            names.add(alias.name());
        }
        return names;
    }

    /** The same series as a result, which unlike a column of a file has rows of its own to export. */
    public Series derived() {
        return with(own -> own.derived = true);
    }

    /** The same one value, as a table with one row a key and no times gives it. */
    public Series timeless() {
        return with(own -> own.timeless = true);
    }

    public boolean isTimeless() {
        return extras.timeless;
    }

    /** Whether this acts as a number beside a series. Beside numbered rows it does not, since it is itself row 1. */
    public boolean isNumberBeside(Series other) {
        return extras.timeless && !calendar().alignsWith(other.calendar());
    }

    /** The value of a timeless series. */
    public Scalar asNumber() {
        if (Double.isNaN(values[0])) {
            throw Problem.inData("`" + label() + "` has no value")
                    .hint("fill in its cell")
                    .failure();
        }
        return Scalar.of(values[0]);
    }

    /** The same series with other seasonal periods. */
    public Series withPeriods(List<Integer> periods) {
        return new Series(
                new Timeline(calendar().withPeriods(periods), times.first(), times.length()), values, formula, extras);
    }

    /**
     * Its values at the times of another calendar in the same unit; missing where it has no such time. It keeps its label, but
     * no formula.
     */
    public Series on(Calendar other) {
        if (calendar().alignsWith(other)) {
            return this;
        }
        Timeline there = times.on(other);
        double[] moved = extras.elsewhere.computeIfAbsent(
                other.grid(),
                unused -> Moving.withSkippedHours(
                        there,
                        Statistics.tabulate(
                                there.length(),
                                i -> atTick(other.at(there.first() + i).tick()))));
        Series plain = new Series(there, moved, new Formula.Observed(), new Extras(extras.derived)).withNotes(notes());
        return extras.unfilled
                .map(real -> plain.standingFor(real.on(other)))
                .orElse(plain)
                .named(label());
    }

    private double atTick(long tick) {
        long index = calendar().floorIndex(tick);
        return calendar().at(index).tick() == tick ? atIndex(index) : Double.NaN;
    }

    /** This series on another's calendar. That must have periods of the same kind, though it may be closed at other times. */
    public Series alignedTo(Series other) {
        if (!calendar().overlaps(other.calendar())) {
            other.requireAligned(this);
        }
        return on(other.calendar());
    }

    /** Some series on the one of their calendars that is closed most. */
    public static List<Series> together(List<Series> all) {
        Series sparsest = all.stream()
                .reduce((one, other) -> other.calendar().isSparserThan(one.calendar()) ? other : one)
                .orElseThrow();
        return all.stream().map(series -> series.alignedTo(sparsest)).toList();
    }

    /** The formula of a series that is made of events alone, and so has a value at every time of any calendar. */
    public Optional<Formula> everywhere() {
        return isOfEvents(formula) ? Optional.of(withoutNames(formula)) : Optional.empty();
    }

    private static boolean isOfEvents(Formula formula) {
        if (formula instanceof Formula.Variable variable) {
            return isOfEvents(variable.series().formula);
        } else if (formula instanceof Formula.Binary binary) {
            // A long sum is deep on the left.
            return isOfEvents(binary.right()) && isOfEvents(binary.left());
        } else if (formula.parts().isEmpty()) {
            return formula instanceof Formula.Dated || formula instanceof Formula.Constant;
        }
        return formula.parts().stream().allMatch(Series::isOfEvents);
    }

    private static Formula withoutNames(Formula formula) {
        return formula.mapLeaves(
                leaf -> leaf instanceof Formula.Variable variable ? withoutNames(variable.series().formula) : leaf);
    }

    /** With remarks on how it was made. They pass to whatever is computed from it. */
    public Series withNotes(List<Note> more) {
        return with(own -> own.notes =
                Stream.concat(extras.notes.stream(), more.stream()).distinct().toList());
    }

    public Series shownAs(Supplier<List<Block>> blocks) {
        return with(own -> own.view = Optional.of(blocks));
    }

    /** With positions that are left out of tables, and at which indexing is an error. */
    public Series withheld(IntFunction<Optional<Problem>> reason) {
        return with(own -> own.withheld = reason);
    }

    /** The positions that are not withheld. */
    public int[] listed() {
        return IntStream.range(0, values.length)
                .filter(i -> extras.withheld.apply(i).isEmpty())
                .toArray();
    }

    /** Remembers the series whose gaps this one fills. */
    public Series standingFor(Series gappy) {
        return with(own -> own.unfilled = Optional.of(gappy.observations()));
    }

    /** The values that were really observed; a forecast is never scored against a filled one. */
    public Series observations() {
        return extras.unfilled.orElse(this);
    }

    @Override
    public List<Note> notes() {
        return extras.notes;
    }

    @Override
    public Formula formula() {
        return formula;
    }

    public Timeline times() {
        return times;
    }

    public Calendar calendar() {
        return times.calendar();
    }

    public int length() {
        return values.length;
    }

    /** The value at a position counted from 0. */
    public double get(int position) {
        return values[position];
    }

    /** The value at a calendar index; NaN outside the series. */
    public double atIndex(long index) {
        return times.contains(index) ? values[(int) (index - times.first())] : Double.NaN;
    }

    public double[] values() {
        return values.clone();
    }

    public double[] over(Timeline other) {
        double[] result = new double[other.length()];
        Arrays.setAll(result, i -> atIndex(other.first() + i));
        return result;
    }

    /** The values that are not missing, in order. */
    public double[] present() {
        return Statistics.present(values);
    }

    /** The times from the first value that is present to the last. */
    public Timeline observedTimes() {
        int from = 0;
        int to = values.length - 1;
        while (from <= to && Double.isNaN(values[from])) {
            from++;
        }
        while (to >= from && Double.isNaN(values[to])) {
            to--;
        }
        return times.between(times.first() + from, times.first() + to);
    }

    /** Whether this is another series under any name. Two series that merely hold equal numbers are not the same. */
    public boolean isSameAs(Series other) {
        return values == other.values;
    }

    /** Where a series stands among others that include it. */
    public static int positionIn(List<Series> all, Series one) {
        return IntStream.range(0, all.size())
                .filter(i -> all.get(i).isSameAs(one))
                .findFirst()
                .orElseThrow();
    }

    /** Refuses a series whose periods are not those of this one. */
    public void requireAligned(Series other) {
        if (!calendar().alignsWith(other.calendar())) {
            throw Problem.inData("`" + label() + "` and `" + other.label() + "` are on different calendars")
                    .hint("one is " + calendar().describe() + " from " + times.label(0) + ", the other "
                            + other.calendar().describe() + " from " + other.times.label(0) + adviceOnNumbers()
                            + other.adviceOnNumbers() + adviceOnUnits(other))
                    .failure();
        }
    }

    private String adviceOnUnits(Series other) {
        return calendar().unit() == other.calendar().unit()
                        || calendar().unit() == Unit.NUMBER
                        || other.calendar().unit() == Unit.NUMBER
                ? ""
                : "; `spread(coarse, over: fine)` puts the coarser on the finer calendar, and `aggregate` does the reverse";
    }

    private String adviceOnNumbers() {
        if (extras.timeless) {
            return "; `first(...)` makes a number of `" + label() + "`";
        }
        return length() == 1 && calendar().alignsWith(Calendar.COUNTING)
                ? "; only a table with one row for every key acts as numbers, and `first(...)` makes a number of any series"
                : "";
    }

    @Override
    public Value at(Value key) {
        long index = calendar().indexOf(Times.of(key));
        if (!times.contains(index)) {
            throw Problem.inSpec(
                            "`" + label() + "` has no value at " + calendar().at(index))
                    .hint("it covers " + times.span() + "; a series is indexed by time, not by position")
                    .failure();
        }
        extras.withheld.apply((int) (index - times.first())).ifPresent(problem -> {
            throw problem.failure();
        });
        return Scalar.of(atIndex(index));
    }

    @Override
    public List<Block> describe() {
        if (extras.view.isPresent()) {
            return extras.view.get().get();
        }
        return SeriesBlocks.of(this);
    }

    /** Whether it is a column just as a file has it. */
    public boolean isAsRead() {
        return !extras.derived;
    }

    @Override
    public Optional<Table> rows() {
        if (!extras.derived) {
            return Optional.empty();
        }
        Table.Builder table = Table.titled("", times.withLocalTime(List.of("time", "value")));
        for (int i : listed()) {
            table.add(times.label(i)).add(values[i]);
            times.localTime(i).ifPresent(table::add);
        }
        return Optional.of(table.build());
    }

    /** A record from time to number. */
    @Override
    public Value plain() {
        int[] listed = listed();
        return Fields.of(
                Arrays.stream(listed).mapToObj(times()::label).toList(),
                Arrays.stream(listed).mapToDouble(this::get).toArray());
    }

    /** What is kept of a series as bytes: all but its formula. The times come first, and can be read alone. */
    private record Plain(
            String label, double[] values, Optional<double[]> observed, boolean timeless, List<Note> notes) {}

    @Override
    public void write(Encoder out) {
        out.put(times);
        out.put(new Plain(
                label(),
                values,
                observations().isSameAs(this)
                        ? Optional.empty()
                        : Optional.of(observations().over(times)),
                isTimeless(),
                notes()));
    }

    public static Series read(Decoder in) {
        Timeline times = in.get(Timeline.class);
        Plain plain = in.get(Plain.class);
        Series whole = of(plain.label, times, plain.values);
        Series series = plain.observed
                .map(real -> whole.standingFor(of(plain.label, times, real)))
                .orElse(whole);
        // Named last, so that the series which a formula finds under the name knows all this too.
        return (plain.timeless ? series.timeless() : series)
                .withNotes(plain.notes)
                .named(plain.label);
    }
}
