/**
 * Turns equations into assignments, and carries members through a scenario. Start with {@link Dynamics}, then {@link Simulation}.
 */
package org.auspex.runtime.systems.simulation;
