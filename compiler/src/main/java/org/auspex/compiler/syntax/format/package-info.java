/** Writes a tree back in one layout. Start with {@link SpecFormatter}. */
package org.auspex.compiler.syntax.format;
