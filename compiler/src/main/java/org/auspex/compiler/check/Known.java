package org.auspex.compiler.check;

import org.auspex.compiler.syntax.Expression;
import org.auspex.compiler.syntax.Span;

/** An expression that has been checked already, such as an item of a declared list. */
record Known(Typed value, Span span) implements Expression {}
