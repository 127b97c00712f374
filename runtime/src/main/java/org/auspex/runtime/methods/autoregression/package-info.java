/** Autoregression about the best solution of its own difference equation. Start with {@link OptimalAr}. */
package org.auspex.runtime.methods.autoregression;
