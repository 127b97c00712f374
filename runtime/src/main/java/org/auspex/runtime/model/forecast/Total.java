package org.auspex.runtime.model.forecast;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.auspex.runtime.data.problem.Problem;
import org.auspex.runtime.data.series.Series;
import org.auspex.runtime.data.time.Period;
import org.auspex.runtime.data.time.Timeline;
import org.auspex.runtime.data.value.Block;
import org.auspex.runtime.data.value.Facts;
import org.auspex.runtime.data.value.Fields;
import org.auspex.runtime.data.value.Value;
import org.auspex.runtime.numerics.Statistics;

/**
 * The distribution of a variable's sum over a stretch of time.
 *
 * @param sum a forecast with one time, the stretch's last
 */
public record Total(Forecast sum, Timeline stretch, double mean) implements Value {
    /** Times before the forecast count with their observed values. The mean is exact; the rest comes from paths. */
    public static Total of(Forecast forecast, Optional<Period> from, Optional<Period> to) {
        SeriesForecast seriesForecast = forecast.single();
        Timeline ahead = seriesForecast.times();
        Timeline stretch = ahead.between(
                from.map(ahead.calendar()::firstIndexFrom).orElse(ahead.first()),
                to.map(ahead.calendar()::lastIndexUpTo).orElse(ahead.last()));
        if (stretch.length() == 0 || !ahead.contains(stretch.last())) {
            throw Problem.inSpec("a total must begin before it ends, and end within the forecast")
                    .hint("the forecast covers " + ahead.span())
                    .about("to")
                    .failure();
        }
        double observed =
                Statistics.sum(seriesForecast.history().over(ahead.between(stretch.first(), ahead.first() - 1)));
        if (Double.isNaN(observed)) {
            throw Problem.inData("`" + seriesForecast.variable() + "` has a missing value between " + stretch.label(0)
                            + " and the forecast")
                    .about("from")
                    .failure();
        }
        Uncovered.among(seriesForecast
                        .marginals()
                        .subList(
                                (int) Math.max(0, stretch.first() - ahead.first()),
                                (int) (stretch.last() - ahead.first()) + 1))
                .ifPresent(gap -> {
                    throw gap.problem().failure();
                });
        double[][] paths = seriesForecast.paths().get();
        double[] sums = Statistics.filled(paths[0].length, observed);
        double control = observed;
        double mean = observed;
        for (int lead = (int) Math.max(0, stretch.first() - ahead.first());
                lead <= stretch.last() - ahead.first();
                lead++) {
            control += seriesForecast.control()[lead];
            mean += seriesForecast.marginals().get(lead).mean();
            for (int member = 0; member < sums.length; member++) {
                sums[member] += paths[lead][member];
            }
        }
        SeriesForecast summed = new SeriesForecast(
                seriesForecast.history().named("total of " + seriesForecast.variable()),
                ahead.between(stretch.last(), stretch.last()),
                new double[] {control},
                List.of(new Sample(sums)),
                () -> new double[][] {sums});
        return new Total(Forecast.of(List.of(summed), List.of()).withLevels(forecast.levels()), stretch, mean);
    }

    public Marginal distribution() {
        return sum.single().marginals().get(0);
    }

    @Override
    public Fields fields() {
        Fields.Builder fields = Fields.builder();
        sum.fields()
                .names()
                .forEach(name -> fields.put(name, ((Series) sum.fields().get(name)).get(0)));
        return fields.put("mean", mean).build();
    }

    @Override
    public List<Block> describe() {
        Facts facts = Facts.titled(sum.single().variable() + ", " + stretch.span())
                .with("Median", distribution().median())
                .with("Mean", mean);
        List<Block> blocks = new ArrayList<>(List.of(ForecastBlocks.withBands(facts, distribution(), sum.levels())));
        if (distribution().sd() > 0) {
            blocks.add(SampleShape.histogram("", ((Sample) distribution()).sorted(), 40, 0.001));
        }
        return blocks;
    }
}
