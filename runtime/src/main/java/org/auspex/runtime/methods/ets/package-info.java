/** Exponential smoothing in state-space form. Start with {@link Ets}; {@link EtsLikelihood} has the recursion. */
package org.auspex.runtime.methods.ets;
