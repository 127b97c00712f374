package org.auspex.runtime.models.perturb;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.auspex.runtime.data.value.Block;
import org.auspex.runtime.data.value.Facts;
import org.auspex.runtime.data.value.Fields;
import org.auspex.runtime.data.value.Value;
import org.auspex.runtime.numerics.Seed;

/**
 * The language's {@code perturbation}: what is uncertain in an ensemble. Whatever it leaves out is held fixed.
 *
 * @param mostDiverged the share of members that may blow up before the forecast fails
 */
public record Scheme(int members, Optional<ParameterPerturbation> parameters, boolean noise, double mostDiverged)
        implements Value {
    public static final int USUAL_MEMBERS = 4000;
    public static final double USUAL_MOST_DIVERGED = 0.01;

    /** What a model gets when a forecast names no scheme. */
    public static Scheme usual(boolean parameters) {
        return new Scheme(
                USUAL_MEMBERS,
                parameters ? Optional.of(ParameterPerturbation.USUAL) : Optional.empty(),
                true,
                USUAL_MOST_DIVERGED);
    }

    /** What is uncertain, in words. */
    public String summary() {
        List<String> parts = new ArrayList<>();
        parameters.ifPresent(perturbation -> parts.add(perturbation.summary()));
        if (noise) {
            parts.add("normal noise");
        }
        return String.join("; ", parts);
    }

    /** Standard normal shocks of one member; zeros when there is no noise. */
    public double[] shocks(Seed seed, int member, int count) {
        if (!noise) {
            return new double[count];
        }
        return seed.child("noise").child(member).normals(count);
    }

    @Override
    public Fields fields() {
        return Fields.builder()
                .put("members", members)
                .put("uncertain", summary())
                .build();
    }

    @Override
    public List<Block> describe() {
        return List.of(Facts.titled("").with("Members", members).with("Uncertain", summary()));
    }
}
