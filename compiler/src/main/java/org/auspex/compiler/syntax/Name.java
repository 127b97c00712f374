package org.auspex.compiler.syntax;

/** A word of the spec and where it stands. */
public record Name(String text, Span span) {}
