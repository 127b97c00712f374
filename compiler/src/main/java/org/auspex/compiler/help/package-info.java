/** The help text and the reference page, written from the function table by {@link Manual}. */
package org.auspex.compiler.help;
