/**
 * Algorithms on plain arrays, which know nothing of series, specs or errors. Start with {@link Statistics} and
 * {@link LeastSquares}; {@link Seed} names every random stream, and {@link Workers} runs every parallel loop.
 */
package org.auspex.runtime.numerics;
