package org.auspex.runtime.collectives.reconciliation;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.auspex.runtime.data.table.Key;
import org.auspex.runtime.distribution.Marginal;
import org.auspex.runtime.forecast.Forecast;
import org.auspex.runtime.model.scheme.Scheme;
import org.auspex.runtime.numerics.Seed;
import org.auspex.runtime.numerics.Statistics;

/**
 * One key's paths for a sum or a reconciliation, by lead and member.
 *
 * @param joint false if nothing tells how its errors go with the other keys', so that they count as independent
 */
record JointPaths(double[][] values, boolean joint) {
    /** With this many members or more, the quantiles of a sum or of a reconciled forecast are those of its paths. */
    static final int ENOUGH_FOR_QUANTILES = 1000;

    /** The values that the paths of all the keys may hold together: 48 MB. */
    private static final int MOST_VALUES = 6_000_000;

    /** How many members a panel can afford. */
    static int members(int keys, int horizon) {
        return Math.min(Scheme.USUAL_MEMBERS, MOST_VALUES / keys / horizon);
    }

    static JointPaths of(Forecast forecast, int members, Key key) {
        Optional<double[][]> joint = forecast.single().hasSpread()
                ? forecast.jointly(members).map(drawn -> drawn.single().paths().get())
                : Optional.empty();
        List<Marginal> marginals = forecast.single().marginals();
        double[][] paths = joint.orElseGet(() -> IntStream.range(0, marginals.size())
                .mapToObj(lead -> Arrays.stream(new Seed(key.rank()).child(lead).normals(members))
                        .map(marginals.get(lead)::atScore)
                        .toArray())
                .toArray(double[][]::new));
        return new JointPaths(
                Arrays.stream(paths)
                        .map(own -> Statistics.tabulate(members, member -> own[member % own.length]))
                        .toArray(double[][]::new),
                joint.isPresent());
    }
}
