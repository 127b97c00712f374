package org.auspex.runtime.methods.sde;

import java.util.Optional;
import org.auspex.runtime.data.problem.Problem;
import org.auspex.runtime.data.value.Finding;
import org.auspex.runtime.distribution.Marginal;
import org.auspex.runtime.methods.univariate.UnivariateFitted;
import org.auspex.runtime.model.Model;

/** What a fit can tell because its noise runs in continuous time. */
public final class Diffusion {
    private final SdeFit fit;
    private final UnivariateFitted whole;

    /** For a model of {@link Sde}. */
    public Diffusion(Model model) {
        whole = (UnivariateFitted) model.fitted().unwrapped();
        if (!(whole.fit() instanceof SdeFit linear)) {
            throw Problem.inSpec("`" + model.name()
                            + "` has a drift that is not linear, so no formula gives its noise's distribution")
                    .hint("read the bands of `predict`, or leave `drift:` out")
                    .about("model")
                    .failure();
        }
        this.fit = linear;
    }

    /** The distribution of the series, on its own scale, at any time in the calendar's unit. */
    public Marginal valueAt(double time) {
        double index = whole.times().calendar().indexAtTime(time);
        return whole.onOwnScale(fit.at(index - (double) whole.times().first()), Math.round(index));
    }

    /** How the noise's band widens with the lead, and when it passes a limit; on the scale of the fit. */
    public Finding predictability(int horizon, double level, Optional<Double> limit) {
        return fit.predictability(horizon, level, limit);
    }
}
