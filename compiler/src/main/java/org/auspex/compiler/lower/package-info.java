/** Turns a checked spec into the nodes of a graph, in {@link Lowering}. */
package org.auspex.compiler.lower;
