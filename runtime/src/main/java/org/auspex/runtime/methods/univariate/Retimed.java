package org.auspex.runtime.methods.univariate;

import java.util.Arrays;
import java.util.List;
import java.util.LongSummaryStatistics;
import java.util.Optional;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.auspex.runtime.data.Memo;
import org.auspex.runtime.data.problem.Failure;
import org.auspex.runtime.data.problem.Problem;
import org.auspex.runtime.data.series.Formula;
import org.auspex.runtime.data.series.Moving;
import org.auspex.runtime.data.series.Series;
import org.auspex.runtime.data.time.Calendar;
import org.auspex.runtime.data.time.Timeline;
import org.auspex.runtime.data.value.Facts;
import org.auspex.runtime.data.value.Fields;
import org.auspex.runtime.data.value.Note;
import org.auspex.runtime.forecast.Forecast;
import org.auspex.runtime.forecast.SeriesForecast;
import org.auspex.runtime.model.FitCache;
import org.auspex.runtime.model.Fitted;
import org.auspex.runtime.model.Recipe;
import org.auspex.runtime.model.Request;
import org.auspex.runtime.model.Wrapper;
import org.auspex.runtime.numerics.Statistics;

/**
 * A model that works on another calendar than its series has. On that of the local clock, a daily season keeps its hours when the
 * clocks change. On an even one with gaps, uneven samples keep their distances.
 */
public final class Retimed extends Wrapper {
    private final Series variable;

    /** The variable is the inner recipe's one, on its own calendar. */
    public Retimed(Series variable, Recipe inner) {
        super(inner);
        this.variable = variable;
    }

    /** The most periods that an even calendar may need in order to hold uneven times. */
    private static final int LONGEST_EVEN = 500_000;

    /** The recipe of a method, on whichever calendar suits the series. */
    public static Recipe of(Series y, Method method, FitCache fits) {
        UnivariateRecipe plain = new UnivariateRecipe(y, method, fits);
        Optional<Calendar> other = y.calendar().byLocalClock().or(() -> evened(y, method));
        return other.<Recipe>map(calendar -> new Retimed(
                        plain.variables().get(0),
                        new UnivariateRecipe(new Moving(y.calendar(), calendar).series(y), method, fits)))
                .orElse(plain);
    }

    private static Optional<Calendar> evened(Series y, Method method) {
        Optional<Calendar> even =
                method.uneven() != Method.Uneven.BY_ROWS ? y.calendar().evened() : Optional.empty();
        boolean lags = y.formula().has(Formula.Lag.class);
        if (even.isPresent()
                && (method.uneven() == Method.Uneven.REFUSED
                        || lags
                        || periodsOn(even.get(), y.times()) > LONGEST_EVEN)) {
            throw uneven(method.title(), y);
        }
        return even;
    }

    private static long periodsOn(Calendar even, Timeline times) {
        return even.floorIndex(times.calendar().at(times.last()).tick())
                - even.floorIndex(times.calendar().at(times.first()).tick());
    }

    public static Failure uneven(String model, Series y) {
        return Problem.inData("`" + model + "` needs evenly spaced times, and those of `" + y.label() + "` are not")
                .hint(
                        "put them on a calendar, as with `calendar: month, aggregate: mean` in `read`; or use a model of the times"
                                + " themselves, such as `trend`, `drift` or `regress(y, [time])`")
                .failure();
    }

    private Series innerVariable() {
        return inner.variables().get(0);
    }

    @Override
    public List<Series> variables() {
        return List.of(variable);
    }

    /** The inner period that each of some times falls in. The second showing of an hour that was last observed takes the next. */
    private long[] innerIndices(Timeline times) {
        long next = innerVariable().observedTimes().last() + 1;
        return LongStream.rangeClosed(times.first(), times.last())
                .map(index -> Math.max(
                        next,
                        innerVariable()
                                .calendar()
                                .floorIndex(times.calendar().at(index).tick())))
                .toArray();
    }

    /** A list that is assumed goes by the leads of the request, so it is given its times first. */
    @Override
    protected Request inward(Request request) {
        Timeline times = request.times();
        LongSummaryStatistics indices = Arrays.stream(innerIndices(times)).summaryStatistics();
        Timeline inside = innerVariable().times().between(indices.getMin(), indices.getMax());
        return request.forTimes(inside).assuming(request.assumptions().withListsAt(times));
    }

    @Override
    protected Fitted wrap(Fitted fitted) {
        return new MovedBack(fitted);
    }

    private final class MovedBack extends Wrapped {
        MovedBack(Fitted fitted) {
            super(fitted, Facts.titled(""));
        }

        @Override
        public Series fittedValues(Series unused) {
            Series inside = fitted.fittedValues(innerVariable());
            Timeline times = variable.times();
            return Series.of(
                    inside.label(),
                    times,
                    Statistics.tabulate(
                            times.length(),
                            i -> inside.atIndex(inside.calendar()
                                    .floorIndex(times.calendar()
                                            .at(times.first() + i)
                                            .tick()))));
        }

        @Override
        public Forecast forecast(Request request) {
            return super.forecast(request).changed(inside -> moved(inside, request.times()));
        }

        private SeriesForecast moved(SeriesForecast inside, Timeline times) {
            int[] leads = Arrays.stream(innerIndices(times))
                    .mapToInt(index -> (int) (index - inside.times().first()))
                    .toArray();
            return new SeriesForecast(
                            variable,
                            times,
                            Statistics.tabulate(leads.length, i -> inside.control()[leads[i]]),
                            Arrays.stream(leads)
                                    .mapToObj(inside.marginals()::get)
                                    .toList(),
                            new Memo<>(() -> Arrays.stream(leads)
                                    .mapToObj(lead -> inside.paths().get()[lead])
                                    .toArray(double[][]::new)),
                            inside.explanation().map(more -> more.on(variable.calendar())))
                    .madeOf(() -> inside.parts().map(parts -> parts.at(leads)));
        }

        @Override
        public Fields fields() {
            return withOwnFit().build();
        }

        @Override
        public List<Note> notes() {
            Calendar calendar = innerVariable().calendar();
            Stream<Note> steps = variable.calendar().isUneven()
                    ? Stream.of(Note.of(
                            "The times are uneven, so the model counts them in " + calendar.describe() + " steps."))
                    : Stream.empty();
            return Stream.concat(steps, fitted.notes().stream()).toList();
        }
    }
}
