/** Decomposition and the Box-Cox transformation, which go with any method. Start with {@link Decomposition}. */
package org.auspex.runtime.methods.seasonal;
