package org.auspex.runtime.planning;

import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.auspex.runtime.data.Memo;
import org.auspex.runtime.data.problem.Problem;
import org.auspex.runtime.data.problem.Wording;
import org.auspex.runtime.data.series.Series;
import org.auspex.runtime.data.table.Frame;
import org.auspex.runtime.data.time.Calendar;
import org.auspex.runtime.data.time.Origin;
import org.auspex.runtime.data.time.Period;
import org.auspex.runtime.data.time.Timeline;
import org.auspex.runtime.data.value.Block;
import org.auspex.runtime.data.value.Facts;
import org.auspex.runtime.data.value.Fields;
import org.auspex.runtime.data.value.Finding;
import org.auspex.runtime.data.value.Note;
import org.auspex.runtime.distribution.Marginal;
import org.auspex.runtime.forecast.Copula;
import org.auspex.runtime.forecast.Forecast;
import org.auspex.runtime.forecast.SeriesForecast;
import org.auspex.runtime.model.Fitted;
import org.auspex.runtime.model.Kept;
import org.auspex.runtime.model.Recipe;
import org.auspex.runtime.model.Regressors;
import org.auspex.runtime.model.Request;
import org.auspex.runtime.numerics.Statistics;
import org.auspex.runtime.perturbation.PanelDraws;

/** Forecasts that were made at several origins, as a model. From any origin it gives the latest that had been made by then. */
public final class Archive implements Recipe {
    private static final int MEMBERS = 4000;

    /** Until the archive's errors say more, those of one forecast's leads are taken to be correlated by this much, as if by so many origins. */
    private static final double USUAL_CORRELATION = 0.5;

    private static final double WEIGHT_OF_USUAL = 3;

    private final Series actual;
    private final String name;

    /** By the index of the origin, and then that of the time. */
    private final NavigableMap<Long, NavigableMap<Long, StoredColumns.Stored>> runs = new TreeMap<>();

    /**
     * An origin is the last period that its forecast could see. One that is dated within a period may have seen a part of that, and so
     * counts from its end. Of several in one period, the last stands.
     *
     * @param known where the data are cut; later runs are not seen
     */
    public Archive(StoredColumns table, String origins, Series actual, Optional<Origin> known) {
        this.actual = actual;
        this.name = table.name();
        Calendar calendar = actual.calendar();
        long cut = known.map(origin -> calendar.lastIndexKnownAt(origin.last()).orElse(Long.MIN_VALUE))
                .orElse(Long.MAX_VALUE);
        Map<Period, List<Frame.Entry>> byOrigin = new TreeMap<>(Period.BY_END);
        table.rows()
                .forEach(row -> byOrigin.computeIfAbsent(originOf(row, origins), unused -> new ArrayList<>())
                        .add(row));
        byOrigin.forEach((origin, rows) -> {
            long index = calendar.lastIndexUpTo(origin);
            if (index <= cut) {
                runs.put(index, table.byTime(rows, actual).tailMap(index, false));
            }
        });
    }

    private static Period originOf(Frame.Entry row, String column) {
        String text = row.label(column);
        return Period.parse(text)
                .orElseThrow(() -> Problem.inData(
                                "`" + Wording.shortened(text) + "` in column `" + column + "` is not an origin")
                        .hint("write origins as 2024, 2024-Q4, 2024-12, 2024-12-30 or 2024-12-30T13:00")
                        .at(row.place())
                        .failure());
    }

    @Override
    public String method() {
        return "stored";
    }

    @Override
    public List<Series> variables() {
        return List.of(actual);
    }

    @Override
    public Regressors regressors() {
        return Regressors.of(Stream.empty());
    }

    @Override
    public void check(Request request) {
        if (request.scheme().isPresent()) {
            throw Problem.inSpec("a stored forecast has the bands that it was stored with, and cannot be perturbed")
                    .about("under")
                    .failure();
        }
        runFor(request.times());
    }

    private Map.Entry<Long, NavigableMap<Long, StoredColumns.Stored>> runFor(Timeline times) {
        Map.Entry<Long, NavigableMap<Long, StoredColumns.Stored>> run = runs.floorEntry(times.first() - 1);
        Calendar calendar = actual.calendar();
        if (run == null) {
            throw Problem.inData("`" + name + "` has no forecast that was made by " + calendar.at(times.first() - 1))
                    .hint("use later origins, or fewer")
                    .failure();
        }
        LongStream.rangeClosed(times.first(), times.last())
                .filter(index -> !run.getValue().containsKey(index))
                .findFirst()
                .ifPresent(index -> {
                    throw Problem.inData("the latest forecast in `" + name + "`, of " + calendar.at(run.getKey())
                                    + ", has nothing for " + calendar.at(index))
                            .hint("use a shorter horizon, or the origins at which it was made")
                            .failure();
                });
        return run;
    }

    @Override
    public Fitted fit() {
        return new Runs();
    }

    @Override
    public Fitted refit(Fitted earlier, Kept kept) {
        return fit();
    }

    private final class Runs implements Fitted {
        private final Memo<Finding> record = new Memo<>(() -> TrackRecord.of(runs, actual));

        /** The means of the forecasts that were one step ahead. */
        @Override
        public Series fittedValues(Series variable) {
            return Series.of("fitted " + actual.label(), actual.times(), Statistics.tabulate(actual.length(), t -> {
                long index = actual.times().first() + t;
                return Optional.ofNullable(runs.get(index - 1))
                        .map(run -> run.get(index))
                        .map(stored -> stored.marginal().mean())
                        .orElse(Double.NaN);
            }));
        }

        @Override
        public Forecast forecast(Request request) {
            Timeline times = request.times();
            Map.Entry<Long, NavigableMap<Long, StoredColumns.Stored>> run = runFor(times);
            Collection<StoredColumns.Stored> stored = run.getValue()
                    .subMap(times.first(), true, times.last(), true)
                    .values();
            List<Marginal> marginals =
                    stored.stream().map(StoredColumns.Stored::marginal).toList();
            List<Note> notes = new ArrayList<>();
            if (run.getKey() < times.first() - 1) {
                notes.add(Note.warn(
                        "`" + name + "` has no forecast from this origin, so an older one stands in, which knew less.",
                        "To compare like with like, use the origins at which it was made."));
            }
            if (Double.isNaN(marginals.get(0).sd())) {
                notes.add(Note.of("The stored forecast has no bands; name their columns with `band:`."));
            }
            return Forecast.of(
                    List.of(new SeriesForecast(
                            actual,
                            times,
                            stored.stream()
                                    .mapToDouble(StoredColumns.Stored::control)
                                    .toArray(),
                            marginals,
                            new Memo<>(() -> Copula.paths(scores(request), marginals)))),
                    notes);
        }

        /** Normal scores that are equally correlated between any two leads. That keeps the variance of a total, which is what paths are for. */
        private double[][] scores(Request request) {
            int leads = request.times().length();
            double[][] shocks = PanelDraws.goingWith(
                    residuals(actual).values(),
                    leads,
                    request.draws(),
                    request.draws().members(MEMBERS));
            double rho = correlation();
            double[] common = new double[shocks[0].length];
            double explained = 0;
            for (double[] lead : shocks) {
                // The rows of the Cholesky factor agree left of the diagonal.
                double own = Math.sqrt(1 - explained);
                double passed = (rho - explained) / own;
                for (int member = 0; member < lead.length; member++) {
                    double shock = lead[member];
                    lead[member] = common[member] + own * shock;
                    common[member] += passed * shock;
                }
                explained += passed * passed;
            }
            return shocks;
        }

        private double correlation() {
            double products = 0;
            double squares = 0;
            int origins = 0;
            for (NavigableMap<Long, StoredColumns.Stored> run : runs.values()) {
                double[] errors = run.entrySet().stream()
                        .mapToDouble(one -> (actual.atIndex(one.getKey())
                                        - one.getValue().marginal().mean())
                                / one.getValue().marginal().sd())
                        .filter(Double::isFinite)
                        .toArray();
                if (errors.length > 1) {
                    origins++;
                    squares += Statistics.dot(errors, errors);
                    products += (Math.pow(Statistics.sum(errors), 2) - Statistics.dot(errors, errors))
                            / (errors.length - 1);
                }
            }
            double seen = squares > 0 ? products / squares : USUAL_CORRELATION;
            return Math.max(
                    0,
                    Math.min(
                            0.99,
                            (origins * seen + WEIGHT_OF_USUAL * USUAL_CORRELATION) / (origins + WEIGHT_OF_USUAL)));
        }

        @Override
        public Fields fields() {
            return Fields.builder()
                    .put("form", "stored in " + name)
                    .lazy("fitted", () -> fittedValues(actual))
                    .lazy("residuals", () -> residuals(actual))
                    .putAll(record.get().fields())
                    .build();
        }

        @Override
        public List<Block> describe() {
            List<Block> blocks = new ArrayList<>(
                    List.of(Facts.titled("").with("Model", "stored in " + name).with("Runs", runs.size())));
            blocks.addAll(record.get().describe());
            return blocks;
        }
    }
}
