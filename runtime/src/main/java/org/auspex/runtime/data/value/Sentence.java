package org.auspex.runtime.data.value;

/** What a result comes to, in plain words. A page opens with these. */
public record Sentence(String text) implements Block {}
