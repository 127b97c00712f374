/**
 * From the text of a spec to a graph, through {@code syntax}, {@code check} and {@code lower}. Start with
 * {@link Compilation}.
 */
package org.auspex.compiler;
