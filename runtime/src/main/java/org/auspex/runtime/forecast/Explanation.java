package org.auspex.runtime.forecast;

import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.auspex.runtime.data.Memo;
import org.auspex.runtime.data.series.Series;
import org.auspex.runtime.data.time.Calendar;
import org.auspex.runtime.data.value.Fields;
import org.auspex.runtime.data.value.Finding;
import org.auspex.runtime.data.value.Value;

/**
 * More fields and blocks for a forecast, from a model that has more to say. They are computed when first asked for.
 *
 * @param names of its fields
 * @param hidden for a past that was never observed: its centre, and the edges of its 95% and its 80% band
 */
public record Explanation(
        List<String> names,
        Supplier<Value> content,
        Optional<Mended> mended,
        Optional<Supplier<List<Series>>> hidden,
        Supplier<Optional<Parts>> parts) {
    public Explanation(List<String> names, Supplier<Value> content) {
        this(names, content, Optional.empty(), Optional.empty(), Optional::empty);
    }

    private static Value nothing() {
        return Finding.of(Fields.NONE, List.of());
    }

    static Explanation ofParts(Supplier<Optional<Parts>> parts) {
        return new Explanation(List.of(), Explanation::nothing, Optional.empty(), Optional.empty(), parts);
    }

    /** Only that the model saw another history. */
    public static Explanation of(Mended mended) {
        return new Explanation(List.of(), Explanation::nothing, Optional.of(mended), Optional.empty(), Optional::empty);
    }

    public static Explanation ofHidden(Supplier<List<Series>> past) {
        return new Explanation(List.of(), Explanation::nothing, Optional.empty(), Optional.of(past), Optional::empty);
    }

    /** For a forecast that is moved to another calendar, whose leads are no longer those of the parts. */
    public Explanation on(Calendar calendar) {
        return new Explanation(
                names,
                content,
                mended.map(own -> new Mended(
                        own.history().on(calendar),
                        own.marks().stream().map(mark -> mark.on(calendar)).toList())),
                hidden,
                Optional::empty);
    }

    Explanation and(Explanation more) {
        return new Explanation(
                Stream.concat(names.stream(), more.names.stream()).toList(),
                new Memo<>(() -> {
                    Value first = content.get();
                    Value second = more.content.get();
                    return Finding.of(
                            Fields.builder()
                                    .putAll(first.fields())
                                    .putAll(second.fields())
                                    .build(),
                            Stream.concat(first.describe().stream(), second.describe().stream())
                                    .toList());
                }),
                mended.or(more::mended),
                hidden.or(more::hidden),
                () -> more.parts.get().or(parts));
    }
}
