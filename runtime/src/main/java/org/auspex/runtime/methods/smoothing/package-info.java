/** Theta, Brown's method and complex smoothing, on seasonally adjusted data. Start with {@link Theta}. */
package org.auspex.runtime.methods.smoothing;
