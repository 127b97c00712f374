package org.auspex.runtime.distribution;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.auspex.runtime.data.series.Series;

/**
 * The values that a discrete forecast can take: counts, shares of some trials, 0 or 1, or amounts that are often zero. Its
 * median says little about its mean, and an average of two of its values may be impossible.
 *
 * @param per the values are multiples of 1 / per; 0 if any amount is possible
 */
public record Support(Bounds bounds, double per) {
    /** Counts whose central 98% spans more than this are as good as continuous, unless a model of counts made them. */
    private static final double WIDEST = 60;

    private static final double LEAST_SHARE_OF_ZEROS = 0.05;
    private static final Bounds NOT_NEGATIVE = new Bounds(0, Double.POSITIVE_INFINITY);

    /** What a series has been so far. */
    private record Past(boolean counts, boolean binary, boolean oftenZero) {
        static Past of(Series history) {
            double[] values = history.present();
            if (values.length == 0 || Arrays.stream(values).anyMatch(value -> value < 0)) {
                return new Past(false, false, false);
            }
            boolean counts = QuantileGrid.areCounts(values);
            return new Past(
                    counts,
                    counts && Arrays.stream(values).allMatch(value -> value <= 1),
                    Arrays.stream(values).filter(value -> value == 0).count() >= LEAST_SHARE_OF_ZEROS * values.length);
        }

        Optional<Support> supportOf(Marginal forecast) {
            if (forecast instanceof CountMixture || forecast instanceof Discrete) {
                return declaredBy(forecast);
            } else if (!(forecast instanceof WholeCounts || hasAtoms(forecast))) {
                return Optional.empty();
            }
            return Optional.of(new Support(
                    binary && forecast.quantile(0.999) <= 1 ? new Bounds(0, 1) : NOT_NEGATIVE, counts ? 1 : 0));
        }

        /** Wrappers and ensembles hide what made a distribution, so its quantiles must tell. */
        private boolean hasAtoms(Marginal forecast) {
            if (!counts && !oftenZero) {
                return false;
            }
            double low = forecast.quantile(0.01);
            double high = forecast.quantile(0.99);
            return (oftenZero && low == 0)
                    || (counts
                            && (binary || high > low)
                            && high - low <= WIDEST
                            && QuantileGrid.areCounts(new double[] {low, forecast.median(), high}));
        }
    }

    /** At each lead; empty where the forecast is continuous. */
    public static List<Optional<Support>> of(Series history, List<Marginal> forecasts) {
        return forecasts.stream().map(Past.of(history)::supportOf).toList();
    }

    /** Whether a series is of counts so small that many are zero. */
    public static boolean areSmallCounts(Series history) {
        Past past = Past.of(history);
        return past.counts && past.oftenZero;
    }

    /** Present for the distributions that are discrete by their make. */
    static Optional<Support> declaredBy(Marginal forecast) {
        if (forecast instanceof CountMixture count) {
            return Optional.of(new Support(
                    count.family() == Family.BINOMIAL
                            ? new Bounds(0, Math.max(1, count.arguments()[0][0]) / count.per())
                            : NOT_NEGATIVE,
                    count.per()));
        } else if (forecast instanceof Discrete discrete) {
            return Optional.of(discrete.support());
        }
        return forecast instanceof ZeroOrSize ? Optional.of(new Support(NOT_NEGATIVE, 0)) : Optional.empty();
    }

    /** The least support that holds both. */
    public Support or(Support other) {
        return new Support(Bounds.ofAny(List.of(bounds, other.bounds)), per == other.per ? per : 0);
    }

    public Support within(Bounds domain) {
        return new Support(domain.narrowing(bounds), per);
    }

    /** The distance between neighbouring values; 0 if there is none. */
    public double step() {
        return per == 0 ? 0 : 1 / per;
    }
}
