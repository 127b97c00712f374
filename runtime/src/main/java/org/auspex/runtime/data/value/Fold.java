package org.auspex.runtime.data.value;

/** The blocks after this one are details, which a page hides until the reader opens them. */
public record Fold(String title) implements Block {}
