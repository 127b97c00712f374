/**
 * Systems of equations. They are written in {@code equations}, run in {@code simulation} by {@code solve} and {@code kernel}, and fitted in {@code estimation}; {@code observed}, {@code hidden} and {@code vector} are the three kinds of model.
 */
package org.auspex.runtime.systems;
