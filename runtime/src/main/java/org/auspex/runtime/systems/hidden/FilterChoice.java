package org.auspex.runtime.systems.hidden;

import java.util.Optional;
import java.util.OptionalDouble;
import org.auspex.runtime.data.value.Value;
import org.auspex.runtime.systems.equations.SystemText;

/**
 * A block's {@code filter:}.
 *
 * @param members of an ensemble, or the particles; 0 leaves the number of particles to the fit
 * @param inflation by default, none where there is process noise
 */
public record FilterChoice(Kind kind, int members, OptionalDouble inflation, Optional<Localisation> localisation)
        implements Value {
    public static final int USUAL_MEMBERS = 200;
    public static final FilterChoice EXACT = new FilterChoice(Kind.EXACT, 0, OptionalDouble.empty(), Optional.empty());
    static final FilterChoice ENSEMBLE =
            new FilterChoice(Kind.ENSEMBLE, USUAL_MEMBERS, OptionalDouble.empty(), Optional.empty());

    /** The filters. */
    public enum Kind {
        EXACT,
        ENSEMBLE,
        PARTICLE
    }

    public static FilterChoice particles(int count) {
        return new FilterChoice(Kind.PARTICLE, count, OptionalDouble.empty(), Optional.empty());
    }

    /** With the sites of the system that it is for. */
    public FilterChoice on(SystemText text) {
        return new FilterChoice(
                kind, members, inflation, localisation.map(own -> new Localisation(own.reach(), text.sites())));
    }

    boolean isExact() {
        return kind == Kind.EXACT;
    }
}
