package org.auspex.runtime.model.forecast;

import java.util.List;
import org.auspex.runtime.data.binary.Decoder;
import org.auspex.runtime.data.binary.Encoder;
import org.auspex.runtime.data.series.Series;
import org.auspex.runtime.data.series.TimeBytes;
import org.auspex.runtime.data.time.Timeline;
import org.auspex.runtime.numerics.Statistics;

/**
 * How a forecast's errors go with those of other keys. It is a vector of length 1 over some past times, and the correlation of
 * two keys' errors is the inner product of theirs. So a panel needs no matrix of all its pairs.
 *
 * @param byLead a vector for each lead, or one for all; none if the history says too little
 */
public record ErrorPattern(Timeline times, List<double[]> byLead) {
    /** This many residuals give the sd of a sum to about 6%, and are recent. */
    public static final int LONGEST = 120;

    private static final int FEWEST = 4;

    /** The latest one-step errors, scaled. Errors at longer leads are taken to go together as those did. */
    public static ErrorPattern of(Series residuals) {
        Timeline seen = residuals.observedTimes();
        Timeline times = seen.between(Math.max(seen.first(), seen.last() - LONGEST + 1), seen.last());
        double[] errors = residuals.over(times);
        boolean telling =
                Statistics.present(errors).length >= FEWEST && Statistics.magnitude(Statistics.present(errors)) > 0;
        return new ErrorPattern(times, telling ? List.of(unit(errors)) : List.of());
    }

    /** A vector scaled to length 1, with 0 for what is missing. */
    public static double[] unit(double[] values) {
        double[] present = Statistics.present(values);
        double length = Math.sqrt(Statistics.dot(present, present));
        return Statistics.tabulate(values.length, i -> length > 0 && !Double.isNaN(values[i]) ? values[i] / length : 0);
    }

    public boolean isKnown() {
        return !byLead.isEmpty();
    }

    public double[] at(int lead) {
        return byLead.get(byLead.size() == 1 ? 0 : lead);
    }

    /** With only some of its leads. */
    public ErrorPattern at(List<Integer> leads) {
        return byLead.size() <= 1
                ? this
                : new ErrorPattern(times, leads.stream().map(byLead::get).toList());
    }

    public void write(Encoder out) {
        TimeBytes.write(times, out);
        out.list(byLead, out::numbers);
    }

    public static ErrorPattern read(Decoder in) {
        return new ErrorPattern(TimeBytes.read(in), in.list(in::numbers));
    }
}
