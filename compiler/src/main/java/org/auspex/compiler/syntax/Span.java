package org.auspex.compiler.syntax;

import org.auspex.runtime.data.problem.Place;

/** A stretch of a source, from {@code start} up to but not including {@code end}. */
public record Span(Source source, int start, int end) {
    public Place place() {
        return source.place(start, end);
    }

    /** The text on one line. */
    public String text() {
        return source.slice(start, end).replaceAll("\\s*(#[^\"\\n]*)?\\n\\s*", " ");
    }

    Span through(Span last) {
        return new Span(source, start, last.end);
    }
}
