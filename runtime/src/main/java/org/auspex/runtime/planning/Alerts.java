package org.auspex.runtime.planning;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.auspex.runtime.data.Numbers;
import org.auspex.runtime.data.panel.EveryKey;
import org.auspex.runtime.data.panel.SomeKeys;
import org.auspex.runtime.data.problem.Failure;
import org.auspex.runtime.data.problem.Problem;
import org.auspex.runtime.data.problem.Wording;
import org.auspex.runtime.data.series.Series;
import org.auspex.runtime.data.table.Key;
import org.auspex.runtime.data.value.Block;
import org.auspex.runtime.data.value.Fields;
import org.auspex.runtime.data.value.Finding;
import org.auspex.runtime.data.value.ListValue;
import org.auspex.runtime.data.value.NumberValue;
import org.auspex.runtime.data.value.Scalar;
import org.auspex.runtime.data.value.Sentence;
import org.auspex.runtime.data.value.Table;
import org.auspex.runtime.data.value.Value;
import org.auspex.runtime.distribution.Marginal;
import org.auspex.runtime.forecast.Forecast;
import org.auspex.runtime.forecast.SeriesForecast;
import org.auspex.runtime.model.Model;
import org.auspex.runtime.model.Prediction;
import org.auspex.runtime.model.Request;
import org.auspex.runtime.numerics.Gaussian;
import org.auspex.runtime.numerics.Statistics;

/**
 * Finds the keys whose latest values a model did not expect. Each test replays the model from before the values that it looks at, with
 * the regressors as they turned out, so a season or a promotion that the model knows is no surprise.
 *
 * @param periods how many of the latest values are each set against their forecast
 * @param run over how many a steady departure is looked for; 0 for none
 * @param rate the chance that a key which follows its model raises an alert; the tests share it equally (Bonferroni)
 */
public record Alerts(int periods, int run, double rate) {
    private static final List<String> COLUMNS = List.of("alert", "from", "to", "actual", "expected", "difference", "p");

    /** A run is steady if this share of it lies on one side. */
    /** Chances below this are not told apart by any model. */
    private static final double LEAST_CHANCE = 1e-6;

    private static final double STEADY = 0.75;

    /** One key's alerts, as a list of records, after the time of its last value. */
    public Value of(Model model, Request template) {
        long last = model.lastObserved();
        List<Value> found = new ArrayList<>(
                List.of(Scalar.of((double) model.times().calendar().at(last).tick())));
        double level = run > 0 ? rate / 2 : rate;
        for (SeriesForecast latest : replay(model, periods, template)) {
            IntStream.range(0, periods)
                    .forEach(lead -> single(latest, lead, level / periods).ifPresent(found::add));
        }
        if (run > 0) {
            // A key too young for this test has had the other.
            Failure.attempt(() -> replay(model, run, template))
                    .orElse(List.of())
                    .forEach(stretch -> steady(stretch, level).ifPresent(found::add));
        }
        return new ListValue(found);
    }

    private static List<SeriesForecast> replay(Model model, int steps, Request template) {
        long last = model.lastObserved();
        if (last - steps < model.times().first()) {
            throw Problem.inData("there are no values before the last " + steps + " to judge them by")
                    .failure();
        }
        List<Series> actuals = model.recipe().variables();
        Prediction prediction =
                Prediction.replay(model, model.times().calendar().at(last - steps + 1), origin -> last, template);
        Forecast forecast = prediction.model().fitted().forecast(prediction.request());
        List<SeriesForecast> all = IntStream.range(0, actuals.size())
                .mapToObj(v -> forecast.forecastOf(
                                prediction.model().recipe().variables().get(v))
                        .after(actuals.get(v)))
                .toList();
        if (!all.stream().allMatch(SeriesForecast::hasSpread)) {
            throw Problem.inData("the model gives no bands to judge the last values by")
                    .failure();
        }
        return all;
    }

    /** Twice the smaller tail, each of which counts the value itself: for counts the test then errs on the quiet side. */
    private static Optional<Value> single(SeriesForecast forecast, int lead, double level) {
        double actual =
                forecast.history().observations().atIndex(forecast.times().first() + lead);
        Marginal expected = forecast.marginals().get(lead);
        double slack = 1e-9 * Math.max(1, Math.abs(actual));
        double p = 2 * Math.min(expected.cdf(actual + slack), 1 - expected.cdf(actual - slack));
        String kind = actual > expected.median() ? "high" : "low";
        return p < level
                ? Optional.of(
                        alert(kind, forecast, lead, lead, new double[] {actual, expected.mean(), expected.sd()}, p))
                : Optional.empty();
    }

    /** The stretch's sum is set against those of the paths; beyond their reach, against a normal curve with their mean and sd. */
    private static Optional<Value> steady(SeriesForecast forecast, double level) {
        double[] actual = forecast.history().observations().over(forecast.times());
        int[] leads = IntStream.range(0, actual.length)
                .filter(lead -> !Double.isNaN(actual[lead]) && forecast.covers(lead))
                .toArray();
        double[] means = forecast.each(Marginal::mean);
        double sum = Arrays.stream(leads).mapToDouble(lead -> actual[lead]).sum();
        double expected = Arrays.stream(leads).mapToDouble(lead -> means[lead]).sum();
        double side = Math.signum(sum - expected);
        if (Arrays.stream(leads)
                        .filter(lead -> side * (actual[lead] - means[lead]) > 0)
                        .count()
                < STEADY * actual.length) {
            return Optional.empty();
        }
        double[][] paths = forecast.paths().get();
        double[] sums = Statistics.present(Statistics.tabulate(
                paths[0].length,
                member -> Arrays.stream(leads)
                        .mapToDouble(lead -> paths[lead][member])
                        .sum()));
        double sd = Statistics.sd(sums);
        double counted = (double) Arrays.stream(sums)
                        .filter(one -> side * (one - sum) >= 0)
                        .count()
                / sums.length;
        double p =
                2 * (counted > 0 ? counted : Math.min(1.0 / sums.length, Gaussian.cdf(-Math.abs(sum - expected) / sd)));
        String kind = side > 0 ? "running high" : "running low";
        return p < level
                ? Optional.of(alert(kind, forecast, 0, actual.length - 1, new double[] {sum, expected, sd}, p))
                : Optional.empty();
    }

    private static Value alert(
            String kind, SeriesForecast forecast, int from, int to, double[] actualMeanAndSd, double p) {
        double difference = actualMeanAndSd[0] - actualMeanAndSd[1];
        return Fields.builder()
                .put("variable", forecast.variable())
                .put("alert", kind)
                .put("from", forecast.times().label(from))
                .put("to", forecast.times().label(to))
                .put("actual", actualMeanAndSd[0])
                .put("expected", actualMeanAndSd[1])
                .put("difference", difference)
                .put("p", Math.max(LEAST_CHANCE, p))
                .put("sds", Math.abs(difference) / actualMeanAndSd[2])
                .build();
    }

    private static double figure(Map.Entry<Key, Value> row, String name) {
        return ((NumberValue) row.getValue().fields().get(name)).number();
    }

    /** All keys' alerts, the least likely first. Keys whose values stop before the others' have none that are news. */
    public Value table(EveryKey.Values all) {
        if (all.byKey().isEmpty()) {
            all.whole();
        }
        ToDoubleFunction<Value> end =
                own -> ((NumberValue) ((ListValue) own).items().get(0)).number();
        double latest = all.byKey().values().stream().mapToDouble(end).max().orElse(0);
        List<Map.Entry<Key, Value>> rows = new ArrayList<>();
        SomeKeys stopped = new SomeKeys();
        all.byKey().forEach((key, own) -> {
            if (end.applyAsDouble(own) < latest) {
                stopped.add(key);
            } else {
                ((ListValue) own).items().stream().skip(1).forEach(alert -> rows.add(Map.entry(key, alert)));
            }
        });

        rows.sort(Comparator.comparingDouble((Map.Entry<Key, Value> row) -> figure(row, "p"))
                .thenComparingDouble(row -> -figure(row, "sds")));
        long judged = all.byKey().size() - stopped.count();
        long raised = rows.stream().map(Map.Entry::getKey).distinct().count();
        boolean several = rows.stream()
                        .map(row -> row.getValue().fields().get("variable"))
                        .distinct()
                        .count()
                > 1;
        Table table = Sheet.table(
                all.byKey().keySet().stream().findFirst().map(Key::columns).orElse(List.of()),
                rows,
                Stream.concat(Stream.of("variable").filter(name -> several), COLUMNS.stream())
                        .toList());
        List<Block> blocks = new ArrayList<>(List.of(Sentence.finding(sentence(raised, judged))));
        blocks.addAll(Sheet.shown("Alerts", table));
        SomeKeys failed = new SomeKeys();
        all.failures().keySet().forEach(failed::add);
        return Finding.of(
                        Fields.of(
                                List.of("count", "keys", "judged", "by_chance"),
                                new double[] {rows.size(), (double) raised, (double) judged, rate * (double) judged}),
                        blocks)
                .withRows(table)
                .withNotes(Stream.of(
                                failed.warning("No alert could be looked for in ", ": " + Sheet.firstCause(all) + "."),
                                stopped.warning(
                                        "No alert is looked for in ",
                                        " without a value in the latest period. If they sold nothing, read with `absent: zero`; if they have ended, leave them out with `keep`."))
                        .flatMap(Optional::stream)
                        .toList());
    }

    private String sentence(long raised, long judged) {
        if (judged == 1) {
            return raised == 0
                    ? "No alert: the latest values are as the model expected."
                    : "The latest values are not as the model expected.";
        }
        return (raised == 0 ? "None" : Wording.marked(Long.toString(raised))) + " of " + Wording.count(judged, "key")
                + " raised an alert; chance alone would raise up to " + Numbers.rounded(rate * (double) judged, 2)
                + ".";
    }
}
