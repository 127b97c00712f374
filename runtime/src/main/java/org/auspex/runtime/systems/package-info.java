/**
 * Systems of equations: their structure, estimation and ensembles. Start with {@link SystemRecipe}, then
 * {@link Dynamics}, which turns equations into assignments.
 */
package org.auspex.runtime.systems;
