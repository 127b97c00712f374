/**
 * A compiled spec as plain data, and its evaluation for each key and origin. Start with {@link Node}, then
 * {@link Scope} and {@link Execution}.
 */
package org.auspex.runtime.graph;
