package org.auspex.runtime.systems.stability;

import org.auspex.runtime.data.problem.Problem;
import org.auspex.runtime.numerics.Matrices;
import org.auspex.runtime.numerics.Statistics;

/** Lyapunov exponents by the method of Benettin and others (1980): a basis is carried and kept orthonormal. */
public final class Lyapunov {
    private static final double MOST_INTERVALS = 2e6;

    /** A tenth of the span is first run and not counted, while the solution and the basis settle. */
    private static final int SETTLING_SHARE = 10;

    private Lyapunov() {}

    /** Largest first, for each unit of time. */
    public static double[] exponents(Flow flow, double span, double longestInterval) {
        if (span / longestInterval > MOST_INTERVALS) {
            throw Problem.inSpec("this span holds more than 2 million intervals")
                    .hint("shorten it, or give a longer `interval:`")
                    .about("span")
                    .failure();
        }
        flow.requireAffordable(span);
        int count = (int) Math.ceil(span / longestInterval * (1 - 1e-12));
        double[] sums = new double[flow.size()];
        Flow.Bundle bundle = new Flow.Bundle(flow.start(), Matrices.identity(flow.size()));
        for (int i = -count / SETTLING_SHARE; i < count; i++) {
            bundle = flow.carry(bundle, span / count);
            double[] lengths = GrowingVectors.orthonormalise(bundle.vectors());
            for (int k = 0; i >= 0 && k < sums.length; k++) {
                sums[k] += StrictMath.log(lengths[k]);
            }
        }
        double[] rising = Statistics.sorted(sums);
        return Statistics.tabulate(rising.length, k -> rising[rising.length - 1 - k] / span);
    }
}
