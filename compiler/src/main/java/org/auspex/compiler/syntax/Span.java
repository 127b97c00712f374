package org.auspex.compiler.syntax;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.auspex.runtime.data.problem.Place;

/**
 * A stretch of a source, from {@code start} up to but not including {@code end}.
 *
 * @param caller present in a copy of a function's body or of a list's rule
 */
public record Span(Source source, int start, int end, Optional<Caller> caller) {
    private static final int MOST_CALLERS_SHOWN = 5;

    /** What a copy was made for. The words are such as "in this call of `f`". */
    public record Caller(Supplier<String> words, Span span) {}

    Span(Source source, int start, int end) {
        this(source, start, end, Optional.empty());
    }

    public Span within(Caller other) {
        return new Span(source, start, end, Optional.of(other));
    }

    /** Innermost first. */
    public Stream<Caller> callers() {
        return Stream.iterate(caller, Optional::isPresent, inner -> inner.orElseThrow().span.caller)
                .map(Optional::orElseThrow);
    }

    /** Of a long chain of callers it keeps the nearest, and the one that began it. */
    public Place place() {
        Place own = source.place(start, end);
        if (caller.isEmpty()) {
            return own;
        }
        List<Caller> all = callers().toList();
        return own.within(IntStream.range(0, all.size())
                .filter(i -> i < MOST_CALLERS_SHOWN - 1 || i == all.size() - 1)
                .mapToObj(all::get)
                .map(one -> new Place.Caller(one.words.get(), one.span.source.place(one.span.start, one.span.end)))
                .toList());
    }

    /** The text on one line. */
    public String text() {
        return oneLine(source.slice(start, end));
    }

    /** The same, with other texts for some of its parts, which are in order. */
    public String textWith(List<Map.Entry<Span, String>> parts) {
        StringBuilder text = new StringBuilder();
        int from = start;
        for (Map.Entry<Span, String> part : parts) {
            text.append(oneLine(source.slice(from, part.getKey().start))).append(part.getValue());
            from = part.getKey().end;
        }
        return text + oneLine(source.slice(from, end));
    }

    private static String oneLine(String text) {
        return text.replaceAll("\\s*(#[^\"\\n]*)?\\n\\s*", " ");
    }

    Span through(Span last) {
        return new Span(source, start, last.end);
    }
}
