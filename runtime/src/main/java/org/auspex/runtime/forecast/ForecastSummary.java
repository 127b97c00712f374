package org.auspex.runtime.forecast;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.auspex.runtime.data.Numbers;
import org.auspex.runtime.data.problem.Wording;
import org.auspex.runtime.data.series.Series;
import org.auspex.runtime.data.time.Spoken;
import org.auspex.runtime.data.value.Facts;
import org.auspex.runtime.data.value.Rounding;
import org.auspex.runtime.data.value.Sentence;
import org.auspex.runtime.data.value.Table;
import org.auspex.runtime.distribution.Marginal;
import org.auspex.runtime.numerics.Statistics;

/** The forecast of one variable as its reader wants it first: a sentence and a short table, rounded alike. */
final class ForecastSummary {
    private static final int MOST_ROWS = 24;
    private static final int THINNED_ROWS = 12;
    private static final int MOST_COMPARED = 4;

    private final SeriesForecast forecast;
    private final List<Double> levels;
    private final int[] leads;
    private final Map<Integer, double[]> known = new HashMap<>();

    ForecastSummary(SeriesForecast forecast, List<Double> levels) {
        this.forecast = forecast;
        this.leads = IntStream.range(0, forecast.times().length())
                .filter(forecast::covers)
                .toArray();
        boolean hasWidth = forecast.hasSpread()
                && Arrays.stream(leads).mapToObj(forecast.marginals()::get).anyMatch(marginal -> marginal.sd() != 0);
        this.levels = hasWidth ? levels.stream().sorted().toList() : List.of();
    }

    /** All that a page says of one time is rounded by this. */
    Rounding roundingAt(int lead) {
        double[] figures = figuresAt(lead);
        return levels.isEmpty() ? new Rounding(0) : Rounding.ofForecast(figures[0], figures[1], figures[2]);
    }

    /** The median, then the edges of each band. */
    private double[] figuresAt(int lead) {
        return known.computeIfAbsent(lead, this::quantilesAt);
    }

    private double[] quantilesAt(int lead) {
        Marginal marginal = forecast.shownAt(lead);
        return DoubleStream.concat(
                        DoubleStream.of(marginal.median()),
                        levels.stream()
                                .flatMapToDouble(level -> DoubleStream.of(
                                        SeriesForecast.lower(level).applyAsDouble(marginal),
                                        SeriesForecast.upper(level).applyAsDouble(marginal))))
                .toArray();
    }

    Optional<Sentence> sentence() {
        if (isEmpty()) {
            return Optional.empty();
        }
        return Optional.of(sentence(timeOf(lastLead()), ForecastBlocks.isEffect(forecast) ? "" : lastKnown()));
    }

    /** Of the last time, which is called {@code when} unless it is no time; {@code comparison} follows the number. */
    Sentence sentence(String when, String comparison) {
        int lead = lastLead();
        String text = "The " + forecast.noun() + (when.isEmpty() ? "" : " for " + when) + " is " + median() + comparison
                + "." + range("it");
        if (isSkewed(lead)) {
            text += " The " + forecast.noun() + " is the median; the mean is " + meanAt(lead) + ".";
        }
        return new Sentence(
                forecast.variable(),
                text
                        + peak().map(top -> " On the way it is highest, at " + top + ".")
                                .orElse(""));
    }

    /** At the last time. */
    String median() {
        return median(lastLead());
    }

    /** A sentence on the narrowest band at the last time, after a space; nothing if that has no width. */
    String range(String subject) {
        return range(subject, lastLead());
    }

    private String range(String subject, int lead) {
        double[] figures = figuresAt(lead);
        Rounding rounding = roundingAt(lead);
        return levels.isEmpty() || !(figures[1] < figures[2])
                ? ""
                : " The chance is " + Numbers.exact(levels.get(0)) + "% that " + subject + " lies between "
                        + rounding.of(figures[1]) + " and " + rounding.of(figures[2]) + ".";
    }

    /** Of a difference of two forecasts: where it ends, or where it is greatest if little of it is left by then. */
    String asDifference(String name) {
        double[] sizes = Arrays.stream(leads)
                .mapToDouble(lead -> -Math.abs(forecast.marginals().get(lead).median()))
                .toArray();
        int top = Statistics.leastIndex(sizes);
        boolean fades = sizes[top] < 2 * sizes[sizes.length - 1];
        int lead = fades ? leads[top] : lastLead();
        return "The difference, " + name + ", is " + (fades ? "greatest for " + timeOf(lead) + ", at " : "")
                + median(lead) + (fades ? "" : " for " + timeOf(lead)) + "." + range("it", lead);
    }

    boolean isEmpty() {
        return leads.length == 0;
    }

    private int lastLead() {
        return leads[leads.length - 1];
    }

    String timeOf(int lead) {
        return Spoken.of(forecast.times().calendar(), forecast.times().first() + lead);
    }

    /** Sets a few forecasts side by side: where they peak, if they all rise far and fall again, or else where they end. */
    static Optional<Sentence> comparison(Map<String, SeriesForecast> forecasts, List<Double> levels) {
        Map<String, ForecastSummary> each = new LinkedHashMap<>();
        forecasts.forEach((name, forecast) -> each.put(name, new ForecastSummary(forecast, levels)));
        if (each.size() > MOST_COMPARED || each.values().stream().anyMatch(ForecastSummary::isEmpty)) {
            return Optional.empty();
        }
        boolean peaks = each.values().stream().allMatch(one -> one.peak().isPresent());
        List<String> ends = each.values().stream()
                .map(one -> one.timeOf(one.lastLead()))
                .distinct()
                .toList();
        List<String> variables = forecasts.values().stream()
                .map(SeriesForecast::variable)
                .distinct()
                .toList();
        String link = variables.size() == 1 ? " under " : " in ";
        List<String> told = new ArrayList<>();
        String verb = peaks ? "peaks at " : "ends at ";
        if (!peaks && ends.size() == 1) {
            verb = "for " + ends.get(0) + " is ";
            each.forEach((name, one) -> told.add(one.median(one.lastLead()) + link + name));
        } else {
            each.forEach((name, one) ->
                    told.add((peaks ? one.peak().orElseThrow() : one.medianAt(one.lastLead())) + link + name));
        }
        return Optional.of(new Sentence(
                Wording.joined(variables, "and"),
                "The " + nounOf(forecasts) + " " + verb + Wording.joined(told, "and") + "."));
    }

    String median(int lead) {
        return roundingAt(lead).of(figuresAt(lead)[0]);
    }

    private static String nounOf(Map<String, SeriesForecast> forecasts) {
        return forecasts.values().stream().allMatch(one -> one.history().length() == 0) ? "estimate" : "forecast";
    }

    private String medianAt(int lead) {
        return median(lead) + " (" + timeOf(lead) + ")";
    }

    /** The distribution at the last time. */
    Facts facts() {

        Rounding rounding = roundingAt(lastLead());
        double[] figures = figuresAt(lastLead());
        Facts facts = Facts.titled("").with("Median", rounding.cell(figures[0])).with("Mean", meanAt(lastLead()));
        for (int i = 0; i < levels.size(); i++) {
            facts = facts.with(
                    Numbers.exact(levels.get(i)) + "% band",
                    Double.isNaN(figures[2 * i + 1])
                            ? "unknown"
                            : rounding.of(figures[2 * i + 1]) + " to " + rounding.of(figures[2 * i + 2]));
        }
        return facts;
    }

    /** The last time of several forecasts, each under its name, with the narrowest of some bands. */
    static Table ends(String noun, Map<String, SeriesForecast> forecasts, List<Double> levels) {
        double level = levels.stream().min(Double::compare).orElse(Forecast.USUAL_LEVELS.get(0));
        Table.Builder table =
                Table.titled("Where they end", noun, "time", nounOf(forecasts), Numbers.exact(level) + "% from", "to");
        forecasts.forEach((name, forecast) -> {
            ForecastSummary one = new ForecastSummary(forecast, List.of(level));
            if (!one.isEmpty()) {
                double[] figures = one.figuresAt(one.lastLead());
                table.add(name)
                        .add(forecast.times().localLabel(one.lastLead()))
                        .add(
                                one.roundingAt(one.lastLead()),
                                Statistics.tabulate(3, i -> i < figures.length ? figures[i] : Double.NaN));
            }
        });
        return table.build();
    }

    /** Whether the mean is far from the median, as with demand that is mostly zero, though not so far as a few wild members put it. */
    private boolean isSkewed(int lead) {
        Marginal marginal = forecast.marginals().get(lead);
        double mean = marginal.mean();
        double width = marginal.quantile(0.9) - marginal.quantile(0.1);
        return Math.abs(mean - marginal.median()) > width / 8 + 1e-6 * Math.abs(mean)
                && marginal.quantile(0.005) < mean
                && mean < marginal.quantile(0.995);
    }

    /** The mean of small counts needs decimals, though their quantiles have none. */
    private String meanAt(int lead) {
        return finely(forecast.marginals().get(lead).mean(), lead);
    }

    /** The mean of small counts needs decimals, though their quantiles have none. */
    private String finely(double value, int lead) {
        double[] figures = figuresAt(lead);
        boolean counts =
                !levels.isEmpty() && Arrays.stream(figures, 0, 3).allMatch(figure -> figure == Math.rint(figure));
        return counts && Math.abs(value) < 100
                ? Numbers.rounded(value, 3)
                : roundingAt(lead).cell(value).brief();
    }

    /** Adds a row for each time, with the columns of the forecast's file. */
    void addInFull(Table.Builder table, List<Double> bands) {
        for (int lead : leads) {
            Marginal marginal = forecast.shownAt(lead);
            Rounding rounding = roundingAt(lead);
            table.add(forecast.variable())
                    .add(forecast.times().localLabel(lead))
                    .add(meanAt(lead))
                    .add(rounding, marginal.median())
                    .add(finely(marginal.sd(), lead))
                    .add(finely(forecast.control()[lead], lead));
            for (double level : bands) {
                table.add(
                        rounding,
                        SeriesForecast.lower(level).applyAsDouble(marginal),
                        SeriesForecast.upper(level).applyAsDouble(marginal));
            }
        }
    }

    /** The end says little of a forecast that rises far and falls again, as an epidemic does. */
    private Optional<String> peak() {
        double[] medians = Arrays.stream(leads)
                .mapToDouble(lead -> forecast.marginals().get(lead).median())
                .toArray();
        int top = Statistics.leastIndex(
                Arrays.stream(medians).map(median -> -median).toArray());
        double ends = Math.max(medians[0], medians[medians.length - 1]);
        return ends >= 0 && medians[top] > 2 * ends ? Optional.of(medianAt(leads[top])) : Optional.empty();
    }

    /** The last value, and before it that of the same season, lest a season be taken for growth. */
    private String lastKnown() {
        Series history = forecast.history();
        Optional<List<Series>> hidden =
                forecast.explanation().flatMap(Explanation::hidden).map(Supplier::get);
        if (hidden.isPresent()) {
            long last = forecast.lastKnown().orElse(forecast.times().first() - 1);
            double[] past = hidden.get().stream()
                    .mapToDouble(series -> series.atIndex(last))
                    .toArray();
            if (Double.isNaN(past[0])) {
                return "";
            }
            return ", against "
                    + (past[3] < past[4]
                            ? "an estimated "
                                    + Rounding.ofForecast(past[0], past[3], past[4])
                                            .of(past[0])
                            : Rounding.NONE.of(past[0]))
                    + " for " + Spoken.of(history.calendar(), last);
        }

        List<String> known = LongStream.concat(forecast.lastInSeason().stream(), forecast.lastKnown().stream())
                .distinct()
                // A value that was set aside, or is in an old unit, is no measure of the forecast.
                .filter(index -> forecast.mended().stream()
                        .allMatch(mended -> mended.history().atIndex(index) == history.atIndex(index)))
                .mapToObj(index ->
                        Rounding.NONE.of(history.atIndex(index)) + " for " + Spoken.of(history.calendar(), index))
                .toList();
        return known.isEmpty() ? "" : ", against " + Wording.joined(known, "and");
    }

    /** A long forecast shows its first time, and evenly spaced ones that end at its last. */
    int[] shownLeads() {
        int stride = leads.length <= MOST_ROWS ? 1 : (leads.length + THINNED_ROWS - 1) / THINNED_ROWS;
        return IntStream.range(0, leads.length)
                .filter(k -> k == 0 || (leads.length - 1 - k) % stride == 0)
                .map(k -> leads[k])
                .toArray();
    }

    /** The {@code total}, if there is one, is its last row. */
    Table table(Optional<ForecastSummary> total) {
        int[] shown = shownLeads();
        boolean means = leads.length > 0 && isSkewed(lastLead());
        List<String> columns = new ArrayList<>(List.of("time", forecast.noun()));
        levels.forEach(level -> columns.addAll(List.of(Numbers.exact(level) + "% from", "to")));
        if (means) {
            columns.add("mean");
        }
        Table.Builder table =
                Table.titled(shown.length < leads.length ? "At some of its " + leads.length + " times" : "", columns);
        for (int lead : shown) {
            addRow(table.add(forecast.times().localLabel(lead)), lead, means);
        }
        total.filter(sum -> sum.levels.equals(levels))
                .ifPresent(
                        sum -> sum.addRow(table.add(shown.length < leads.length ? "total of all" : "total"), 0, means));
        return table.build();
    }

    private void addRow(Table.Builder table, int lead, boolean withMean) {
        table.add(roundingAt(lead), figuresAt(lead));
        if (withMean) {
            table.add(meanAt(lead));
        }
    }
}
