package org.auspex.runtime.collectives.auto;

import java.util.Locale;
import java.util.Set;

/**
 * Every statistical model that is a member of {@code auto} for some {@link Kind} of series.
 *
 * <p>Those for short seasons were chosen on the end of the training data of M3, which {@code benchmarks/auto --holdout} scores.
 */
public enum Member {
    ARIMA(Kind.LONG_SEASON, Kind.POSITIVE, Kind.OTHER),
    ADJUSTED_ARIMA(Kind.LONG_SEASON),
    ADJUSTED_ETS(Kind.LONG_SEASON, Kind.SEASONS),
    SEASONAL_NAIVE(Kind.LONG_SEASON),
    THETA(Kind.POSITIVE, Kind.OTHER),
    DAMPED(Kind.POSITIVE, Kind.OTHER),
    DRIFT(Kind.POSITIVE, Kind.OTHER),
    LOG_THETA(Kind.POSITIVE),
    LOG_ETS(Kind.POSITIVE),
    CLASSIC_THETA(Kind.OTHER),
    ETS(Kind.TRIVIAL, Kind.OTHER),
    ADJUSTED_THETA(Kind.SEASONS),
    ADJUSTED_LOG_ETS(Kind.SEASONS),
    ROOT_ETS(Kind.SEASONAL_DEMAND),
    TSB(Kind.INTERMITTENT, Kind.STOPPED),
    RECENT_RATE(Kind.RUNNING_TOTAL);

    @SuppressWarnings("ImmutableEnumChecker") // Set.of is immutable.
    private final Set<Kind> kinds;

    Member(Kind... kinds) {
        this.kinds = Set.of(kinds);
    }

    boolean serves(Kind kind) {
        return kinds.contains(kind);
    }

    public String label() {
        return name().toLowerCase(Locale.ROOT);
    }
}
