/**
 * What all methods for one series share. A method implements {@link Method} and {@link Fit}; {@link UnivariateRecipe}
 * gives it the rest of the model contract.
 */
package org.auspex.runtime.methods.univariate;
