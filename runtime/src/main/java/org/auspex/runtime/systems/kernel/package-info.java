/** Compiles assignments to bytecode that works on many members side by side. Start with {@link Kernel}. */
package org.auspex.runtime.systems.kernel;
