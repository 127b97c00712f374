package org.auspex.runtime.evaluation.backtest;

import java.util.Optional;
import org.auspex.runtime.data.Numbers;
import org.auspex.runtime.data.problem.Wording;
import org.auspex.runtime.data.value.Rounding;
import org.auspex.runtime.data.value.Sentence;
import org.auspex.runtime.numerics.Tails;

/**
 * Judges a backtest's figures against chance, so that the page's first sentences promise no more than the test showed.
 *
 * @param overlap the most origins whose horizons reach one outcome
 */
record Doubts(int origins, int horizon, int overlap) {
    private static final double SIGNIFICANCE = 0.05;

    /** A band must also have missed this many times as often as it promised, since enough outcomes find fault with any. */
    private static final double MATERIAL = 1.25;

    /** On the gap between two models, given the p-value of the test between them. */
    String ofGap(double p) {
        if (origins <= overlap) {
            return "The test is too short to tell that from chance.";
        }
        return p > SIGNIFICANCE
                ? "That may be chance (p = " + Rounding.p(p).brief() + ", from " + Wording.count(origins, "origin")
                        + ")."
                : "";
    }

    /** On the share of a panel's keys that a model won, by the sign test. */
    static String ofWins(double share, double keys) {
        return 2 * Tails.binomialCdf(keys * Math.min(share, 1 - share), keys, 0.5) > SIGNIFICANCE
                ? "That may be chance."
                : "";
    }

    /**
     * If a band held too few outcomes for chance. Errors from one origin move together, as do those of keys, so each counts as the root of its
     * number; origins count by the horizons that do not overlap.
     */
    Optional<Sentence> ofBand(String model, String variable, double level, double held, double keys) {
        double independent = (1 + (origins - 1.0) / overlap) * Math.sqrt(horizon * keys);
        if (!(1 - held >= MATERIAL * (1 - level / 100))
                || Tails.binomialCdf(held * independent, independent, level / 100) > SIGNIFICANCE) {
            return Optional.empty();
        }
        return Optional.of(new Sentence(
                Sentence.Kind.CAUTION,
                model,
                "In the test, the " + Numbers.exact(level) + "% band of " + model + " held only "
                        + Rounding.toDecimals(0).of(100 * held) + "% of the outcomes"
                        + (variable.isEmpty() ? "" : " of " + variable) + ", so its ranges are probably too narrow."));
    }
}
