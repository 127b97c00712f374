/** Random walks: the benchmarks that other methods must beat. Start with {@link RandomWalk}. */
package org.auspex.runtime.methods.walk;
