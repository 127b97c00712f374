/**
 * Draws params and noise under a scheme, and turns the members of an ensemble into a forecast. Start with
 * {@link Members}.
 */
package org.auspex.runtime.perturbation;
