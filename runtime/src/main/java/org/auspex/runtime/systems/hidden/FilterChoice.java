package org.auspex.runtime.systems.hidden;

import java.util.OptionalDouble;
import org.auspex.runtime.data.value.Value;

/**
 * A block's {@code filter:}.
 *
 * @param members of the ensemble filter; 0 for the exact one
 * @param inflation by default, none where there is process noise
 */
public record FilterChoice(int members, OptionalDouble inflation) implements Value {
    public static final int USUAL_MEMBERS = 200;
    public static final FilterChoice EXACT = new FilterChoice(0, OptionalDouble.empty());
    static final FilterChoice USUAL = new FilterChoice(USUAL_MEMBERS, OptionalDouble.empty());

    boolean isExact() {
        return members == 0;
    }
}
