package org.auspex.runtime.forecast;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;
import org.auspex.runtime.data.Memo;
import org.auspex.runtime.data.series.Series;
import org.auspex.runtime.data.time.Calendar;
import org.auspex.runtime.data.time.Spoken;
import org.auspex.runtime.data.time.Timeline;
import org.auspex.runtime.data.value.Block;
import org.auspex.runtime.data.value.Fields;
import org.auspex.runtime.data.value.Note;
import org.auspex.runtime.data.value.Scalar;
import org.auspex.runtime.data.value.Value;
import org.auspex.runtime.distribution.Marginal;
import org.auspex.runtime.distribution.Sample;
import org.auspex.runtime.distribution.SampleShape;
import org.auspex.runtime.numerics.Statistics;

/**
 * The distribution of one number that sums up a stretch of a forecast, such as its sum or its peak.
 *
 * @param sum a forecast with one time, the stretch's last
 * @param more further fields and blocks
 * @param remark what its sentence goes on to say, if anything
 */
public record Total(Forecast sum, Timeline stretch, Value more, String remark) implements Value {
    /** The mean is exact; the rest comes from paths. */
    public static Total of(Forecast forecast, Stretch stretch) {
        ToDoubleFunction<double[]> sum = Statistics::sum;
        Memo<double[]> sums = new Memo<>(() -> stretch.each(sum));
        return of(
                forecast,
                stretch,
                "total",
                sum,
                sums,
                new Sample(sums, sum.applyAsDouble(stretch.means())),
                Fields.NONE);
    }

    static Total of(
            Forecast forecast,
            Stretch stretch,
            String noun,
            ToDoubleFunction<double[]> summary,
            Supplier<double[]> members,
            Sample distribution,
            Value more) {
        SeriesForecast own = stretch.forecast();
        long last = stretch.times().last();
        SeriesForecast one = new SeriesForecast(
                own.history().named(noun + " of " + own.variable()),
                own.times().between(last, last),
                new double[] {summary.applyAsDouble(stretch.control())},
                List.of(distribution),
                () -> new double[][] {members.get()});
        return new Total(
                Forecast.of(List.of(one), List.of())
                        .withLevels(forecast.levels())
                        .drawnAs(forecast.provenance()),
                stretch.times(),
                more,
                "");
    }

    /** The distribution of something that belongs to no time, such as a param. */
    public static Total ofDraws(String name, double[] members, Provenance draws, Fields more) {
        Timeline once = new Timeline(Calendar.COUNTING, 1, 1);
        Sample sample = new Sample(members);
        SeriesForecast one = new SeriesForecast(
                Series.of(name, once.between(1, 0), new double[0]),
                once,
                new double[] {sample.median()},
                List.of(sample),
                () -> new double[][] {members});
        return new Total(Forecast.of(List.of(one), List.of()).drawnAs(draws), once.between(1, 0), more, "");
    }

    public Marginal distribution() {
        return sum.single().marginals().get(0);
    }

    @Override
    public Fields fields() {
        Fields.Builder fields = Fields.builder();
        Fields own = sum.fields();
        own.names().forEach(name -> fields.lazy(name, () -> Scalar.of(((Series) own.get(name)).get(0))));
        return fields.putAll(more.fields()).build();
    }

    @Override
    public List<Block> describe() {
        ForecastSummary answer = new ForecastSummary(sum.single(), sum.levels());
        List<Block> blocks = new ArrayList<>();
        if (!answer.isEmpty()) {
            // What belongs to no time has only a formula for a name, so its declaration names it.
            blocks.add(
                    stretch.length() > 0
                            ? answer.sentence(Spoken.span(stretch), "").followedBy(remark)
                            : answer.sentence("", "").about(""));
            blocks.add(answer.facts());
        }
        if (distribution().sd() > 0) {
            blocks.add(SampleShape.histogram("", new Sample(sum.single().paths().get()[0]).sorted(), 40, 0.001));
        }
        blocks.addAll(more.fields().names().isEmpty() ? List.of() : more.describe());
        return blocks;
    }

    @Override
    public List<Note> notes() {
        return Stream.concat(sum.notes().stream(), more.notes().stream()).toList();
    }
}
