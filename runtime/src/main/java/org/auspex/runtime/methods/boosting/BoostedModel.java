package org.auspex.runtime.methods.boosting;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.auspex.runtime.distribution.Marginal;
import org.auspex.runtime.methods.univariate.UnivariateFitted;
import org.auspex.runtime.model.Model;
import org.auspex.runtime.model.Request;

/** What a collective or a pool may ask of a fitted model of {@link Boosted}, on the scale of the user's own variable. */
public final class BoostedModel {
    private final UnivariateFitted whole;
    final BoostedFit fit;

    public BoostedModel(Model model) {
        whole = (UnivariateFitted) model.fitted().unwrapped();
        fit = (BoostedFit) whole.fit();
    }

    /**
     * The distributions of some steps after an index, by models that did not learn from the values at those steps. None where the
     * transformation reads earlier values.
     *
     * @param horizon that of the forecast which these are to be like
     */
    public List<Marginal> heldOut(long origin, int steps, int horizon) {
        List<Marginal> working = whole.undoesEachValueAlone() ? fit.heldOut(origin, steps, horizon) : List.of();
        return IntStream.range(0, working.size())
                .mapToObj(lead -> whole.onOwnScale(working.get(lead), origin + 1 + lead))
                .toList();
    }

    /** At each lead: 1, fading to 0 as a regressor leaves the range of its past. */
    public double[] familiarity(Request request) {
        double[] far = fit.extrapolation(whole.pathsOf(request).get());
        return Arrays.stream(far, far.length - request.times().length(), far.length)
                .map(distance -> Math.max(0, Math.min(1, 1 + BoostedFit.HARMLESS - distance)))
                .toArray();
    }
}
