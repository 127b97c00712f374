/** The command, with one class for each of its verbs. Start with {@link Main}. */
package org.auspex.compiler.cli;
