package org.auspex.runtime.methods.gmdh;

import org.auspex.runtime.data.time.Period;
import org.auspex.runtime.data.value.Value;

/** A value that the series is known to take, on its own scale, at a time after its history. */
public record Balance(Period at, double value) implements Value {}
