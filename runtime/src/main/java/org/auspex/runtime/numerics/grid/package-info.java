/**
 * Means over all vectors of shares that meet linear conditions, for experts and ranked collectives. Start with
 * {@link Admissible}.
 */
package org.auspex.runtime.numerics.grid;
