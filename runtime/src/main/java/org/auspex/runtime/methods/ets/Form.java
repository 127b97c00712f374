package org.auspex.runtime.methods.ets;

/** One member of the exponential smoothing family (Hyndman, Koehler, Ord and Snyder, 2008). */
public record Form(Component error, Component trend, boolean damped, Component season) {
    /** How a component enters the model. */
    public enum Component {
        NONE,
        ADDITIVE,
        MULTIPLICATIVE;

        char letter() {
            return name().charAt(0);
        }
    }

    boolean hasTrend() {
        return trend != Component.NONE;
    }

    boolean hasSeason() {
        return season != Component.NONE;
    }

    boolean needsPositive() {
        return error == Component.MULTIPLICATIVE
                || trend == Component.MULTIPLICATIVE
                || season == Component.MULTIPLICATIVE;
    }

    /** Additive errors divided by a state can have infinite variance. */
    boolean isUnstable() {
        return error == Component.ADDITIVE && needsPositive();
    }

    @Override
    public String toString() {
        return "ETS(" + error.letter() + "," + trend.letter() + (damped ? "d" : "") + "," + season.letter() + ")";
    }
}
