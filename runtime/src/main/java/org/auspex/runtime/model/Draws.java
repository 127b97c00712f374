package org.auspex.runtime.model;

import java.util.Arrays;
import java.util.OptionalInt;
import java.util.function.UnaryOperator;
import org.auspex.runtime.data.series.Series;
import org.auspex.runtime.data.time.Period;
import org.auspex.runtime.numerics.Seed;
import org.auspex.runtime.numerics.Statistics;

/**
 * The random streams of a forecast, named by what they stand for. What two forecasts share they draw alike, so a difference cancels
 * it and a sum counts it.
 *
 * <p>A key's own forecast draws apart from the other keys', so that it depends on its own data alone. For a sum or a reconciliation
 * it is made again {@linkplain #jointly jointly}: its shocks and its coefficients' errors are then loadings on the draws of the
 * {@code panel}, and members of one number belong together across the keys.
 *
 * @param errors of a model's own noise and coefficients
 * @param regressors of the models that stand in for regressors
 * @param choices by which each path of a mixture picks its source
 * @param panel the same for all keys
 * @param joint the number of members, if they are drawn jointly
 */
public record Draws(Seed errors, Seed regressors, Seed choices, Seed panel, OptionalInt joint, Sharing sharing) {
    /** How the errors of a model's estimates are drawn. */
    public enum Sharing {
        /** Only those that its marginals count, as in the first two editions of {@code auto}. */
        NONE,
        /** From its own stream. */
        OWN,
        /** As the same past errors moved those of other models, so that the members of a collective err alike in a slope. */
        AMONG_MODELS
    }

    private static final int FEWEST_ERRORS = 4;

    public static Draws of(Seed own, Seed panel) {
        return new Draws(own, own, own, panel, OptionalInt.empty(), Sharing.OWN);
    }

    /** For a forecast from an earlier origin. */
    public static Draws at(Period origin, Seed own) {
        return of(own.child(origin.toString()), new Seed(0).child(origin.toString()));
    }

    public Draws jointly(int members) {
        return new Draws(errors, regressors, choices, panel, OptionalInt.of(members), sharing);
    }

    public Draws sharing(Sharing other) {
        return new Draws(errors, regressors, choices, panel, joint, other);
    }

    /** For the error of an estimated variance. That of a sum of keys is estimated from as many times as each key's, so they share it. */
    public Seed variances() {
        return (joint.isPresent() ? panel : errors).child("variance");
    }

    /** How many members to simulate, of those that a scheme asks for. */
    public int members(int asked) {
        return Math.min(asked, joint.orElse(asked));
    }

    /** For one of several parts that err independently, under the same regressors. */
    public Draws forPart(int number) {
        return new Draws(errors.child(number), regressors, choices.child(number), panel.child(number), joint, sharing);
    }

    /** For the members of a mixture. One that is a mixture itself must choose independently of having been chosen. */
    public Draws withinMixture() {
        return new Draws(errors, regressors, choices.child("within"), panel, joint, sharing);
    }

    /** For the model of a regressor, whose streams have some name. Jointly, keys that have the same regressor have the same paths of it. */
    public Draws ofRegressor(UnaryOperator<Seed> named, Series past) {
        Seed own =
                joint.isPresent() ? named.apply(panel).child(Arrays.hashCode(past.values())) : named.apply(regressors);
        return new Draws(own, own, own, named.apply(panel), joint, sharing);
    }

    /** Whether some past errors can tell how a key's go with the others'. */
    public static boolean telling(double[] errors) {
        double[] present = Statistics.present(errors);
        return present.length >= FEWEST_ERRORS && Statistics.magnitude(present) > 0;
    }
}
