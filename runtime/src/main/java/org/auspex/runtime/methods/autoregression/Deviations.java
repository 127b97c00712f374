package org.auspex.runtime.methods.autoregression;

import java.util.Arrays;
import java.util.Optional;
import org.auspex.runtime.data.Numbers;
import org.auspex.runtime.data.problem.Problem;
import org.auspex.runtime.data.problem.Wording;
import org.auspex.runtime.distribution.Binned;
import org.auspex.runtime.distribution.Marginal;
import org.auspex.runtime.numerics.Histogram;
import org.auspex.runtime.numerics.Statistics;

/**
 * How the deviations of one series from its trend become its density.
 *
 * @param throughStart whether the trend is the solution through the forecast's starting state, rather than the nearest
 * @param skip how many of the first periods are left out
 * @param width of bins that have an edge at zero
 */
public record Deviations(boolean throughStart, int skip, Optional<Integer> bins, Optional<Double> width) {
    private static final int MOST_BINS = 1000;

    /** Whether it asks for something that several series together have no use for. */
    boolean needsOneSeries() {
        return throughStart || skip > 0 || width.isPresent();
    }

    /** Those that count, from one for each period. */
    double[] counted(double[] all) {
        double[] kept = Statistics.present(Arrays.copyOfRange(all, Math.min(skip, all.length), all.length));
        if (skip > 0 && kept.length < 2) {
            throw Problem.inData("`skip: " + skip + "` leaves fewer than two deviations for the histogram")
                    .about("skip")
                    .failure();
        }
        return kept;
    }

    Marginal histogram(double[] counted) {
        if (width.isEmpty()) {
            return Binned.histogram(counted, bins.orElse(Histogram.sturges(counted.length)));
        }
        double step = width.get();
        double[] places = Statistics.sorted(
                Arrays.stream(counted).map(value -> Math.floor(value / step)).toArray());
        double count = places[places.length - 1] - places[0] + 1;
        if (!(count <= MOST_BINS)) {
            throw Problem.inData("this `width:` makes more than " + Wording.count(MOST_BINS, "bin"))
                    .hint("the largest deviation is " + Numbers.brief(Statistics.magnitude(counted)))
                    .about("width")
                    .failure();
        }
        double[] shares = new double[(int) count];
        Arrays.stream(places).forEach(place -> shares[(int) (place - places[0])] += 1.0 / places.length);
        return new Binned(Statistics.tabulate(shares.length + 1, i -> (places[0] + i) * step), shares);
    }
}
