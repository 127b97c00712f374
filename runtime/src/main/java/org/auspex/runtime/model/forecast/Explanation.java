package org.auspex.runtime.model.forecast;

import java.util.List;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.auspex.runtime.data.Memo;
import org.auspex.runtime.data.value.Fields;
import org.auspex.runtime.data.value.Finding;
import org.auspex.runtime.data.value.Value;

/**
 * More fields and blocks for a forecast, from a model that has more to say. They are computed when first asked for.
 *
 * @param names of its fields
 */
public record Explanation(List<String> names, Supplier<Value> content) {
    Explanation and(Explanation more) {
        return new Explanation(
                Stream.concat(names.stream(), more.names.stream()).toList(), new Memo<>(() -> {
                    Value first = content.get();
                    Value second = more.content.get();
                    return Finding.of(
                            Fields.builder()
                                    .putAll(first.fields())
                                    .putAll(second.fields())
                                    .build(),
                            Stream.concat(first.describe().stream(), second.describe().stream())
                                    .toList());
                }));
    }
}
