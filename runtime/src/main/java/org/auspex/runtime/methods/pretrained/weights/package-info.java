/**
 * Finds, fetches and opens a network's files. Start with {@link Checkpoint}, then {@link Hub}.
 */
package org.auspex.runtime.methods.pretrained.weights;
