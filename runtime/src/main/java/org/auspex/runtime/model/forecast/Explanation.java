package org.auspex.runtime.model.forecast;

import java.util.List;
import java.util.function.Supplier;
import org.auspex.runtime.data.value.Value;

/**
 * More fields and blocks for a forecast, from a model that has more to say. They are computed when first asked for.
 *
 * @param names of its fields
 */
public record Explanation(List<String> names, Supplier<Value> content) {}
