/**
 * The model of a system whose variables are all observed, and its ensembles. Start with {@link SystemRecipe}.
 */
package org.auspex.runtime.systems.observed;
