/**
 * Solvers of differential and simultaneous equations. Start with {@link Solver}, then {@link Stepper}; {@link Switch}
 * explains rates that are not smooth.
 */
package org.auspex.runtime.systems.solve;
