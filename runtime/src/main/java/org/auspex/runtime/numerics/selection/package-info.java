/**
 * Searches for the terms of a regression: stepwise, and those of GMDH. Start with {@link ExternalCriterion}, by which
 * the latter are judged.
 */
package org.auspex.runtime.numerics.selection;
