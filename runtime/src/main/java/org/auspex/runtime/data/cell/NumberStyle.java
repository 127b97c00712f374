package org.auspex.runtime.data.cell;

import java.util.List;
import java.util.Optional;
import org.auspex.runtime.data.value.Scalar;

/**
 * What a spec says of how numbers are written.
 *
 * @param decimal the decimal mark; detected when empty
 * @param missing texts and numbers that stand for a missing value, beside the usual ones
 * @param fractions whether 12% is 0.12 rather than 12
 */
public record NumberStyle(Optional<Character> decimal, List<Scalar> missing, boolean fractions) {}
