/**
 * A compiled spec as plain data, and its evaluation for each key and origin. Start with {@link Node}, then
 * {@link Scope} and {@link Execution}; for gathers, go on to {@link Contributions} and {@link Answering}.
 */
package org.auspex.runtime.graph;
