/** Parses a spec into a tree, with advice on common slips. Start with {@link SpecParser}. */
package org.auspex.compiler.syntax;
