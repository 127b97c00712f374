/** Trends under noise that follows a stochastic differential equation. Start with {@link Sde}. */
package org.auspex.runtime.methods.sde;
