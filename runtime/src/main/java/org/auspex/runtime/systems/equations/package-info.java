/**
 * A {@code system} block as it is written: its equations, unknowns and {@code given} lines. Start with {@link SystemText}.
 */
package org.auspex.runtime.systems.equations;
