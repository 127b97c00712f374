package org.auspex.runtime.collectives.reconciliation;

import java.util.Arrays;
import org.auspex.runtime.distribution.Bounds;
import org.auspex.runtime.numerics.Statistics;

/** Reconciles the keys' {@link JointPaths} member by member, so that each member adds up and keeps what it can of its skew and its bounds. */
record CoherentPaths(BaseForecasts base, Projection projection, boolean nonnegative, Query.Paths asked) {
    private static final int MOST_SHIFTS = 30;

    /** By key, lead and member, given the reconciled means by key and lead. */
    double[][][] around(double[][] means) {
        int members = asked.members();
        double optimism = optimism();
        double[] doubts = asked.panel().child("shares").normals(members);
        double[][][] paths = new double[means.length][base.horizon()][];
        for (int lead = 0; lead < base.horizon(); lead++) {
            double[][] values = projection.errors(base.deviationsAt(lead, members), base.meansAt(lead));
            for (int key : base.structure().bottoms()) {
                double[] own = values[key];
                double mean = means[key][lead];
                double bias = own.length > members ? own[members] : 0;
                values[key] = within(
                        bounds(key),
                        mean,
                        Statistics.tabulate(members, m -> whole(mean + optimism * own[m] + bias * doubts[m])));
            }
            base.structure().summed(values);
            for (int key = 0; key < paths.length; key++) {
                paths[key][lead] = values[key];
            }
        }
        return paths;
    }

    /** The paths are drawn from the very errors that the projection was made to cancel. New ones come through larger, by about one factor for all keys. */
    private double optimism() {
        double[][] errors = base.errors().next();
        double[][] seen = projection.errors(errors, base.meansAt(0));
        double[][] unseen = projection.heldOutErrors(errors, base.meansAt(0));
        double[] ratios = Statistics.present(Statistics.tabulate(
                seen.length, key -> Statistics.dot(unseen[key], unseen[key]) / Statistics.dot(seen[key], seen[key])));
        return ratios.length == 0 ? 1 : Math.sqrt(Statistics.median(ratios));
    }

    private Bounds bounds(int key) {
        return nonnegative ? new Bounds(0, Double.POSITIVE_INFINITY).narrowing(base.domain(key)) : base.domain(key);
    }

    /** A count that the projection has left alone comes back from its mean and its deviation with a rounding error. */
    private static double whole(double value) {
        return Math.abs(value - Math.rint(value)) < 1e-12 * Math.max(1, Math.abs(value))
                ? Math.rint(value) + 0.0
                : value;
    }

    /** Members cut at some bounds, and first shifted so that this leaves their mean. A mean outside them cannot be kept so, and its members stay. */
    private static double[] within(Bounds bounds, double mean, double[] members) {
        if (bounds.clamp(mean) != mean || Arrays.equals(bounds.clamp(members), members)) {
            return members;
        }
        double[] shifted = members.clone();
        for (int round = 0; round < MOST_SHIFTS; round++) {
            long inside = Arrays.stream(shifted)
                    .filter(value -> value > bounds.lower() && value < bounds.upper())
                    .count();
            double step = inside == 0 ? 0 : (mean - Statistics.mean(bounds.clamp(shifted))) * members.length / inside;
            Arrays.setAll(shifted, m -> shifted[m] + step);
        }
        return bounds.clamp(shifted);
    }
}
