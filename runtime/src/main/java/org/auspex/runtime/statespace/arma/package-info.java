/**
 * The algebra and the exact likelihood of ARMA processes. Start with {@link Whitener}, which hides the two filters
 * that test each other.
 */
package org.auspex.runtime.statespace.arma;
