package org.auspex.compiler.check;

import org.auspex.compiler.syntax.Expression;
import org.auspex.compiler.syntax.Span;

/**
 * A parameter or a list's variable, with what it stands for. Later substitutions do not look inside, so no name of the caller's is
 * captured.
 *
 * @param turns whether it is a list's variable, and so tells the list's items apart
 */
record Bound(String name, Expression value, boolean turns, Span span) implements Expression {}
