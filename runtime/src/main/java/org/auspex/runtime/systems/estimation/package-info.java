/**
 * Estimates a system's params, by regressions or by matching a trajectory. Start with {@link Specification}, then {@link Regressions}.
 */
package org.auspex.runtime.systems.estimation;
