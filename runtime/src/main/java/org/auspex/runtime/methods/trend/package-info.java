/** Curves in time that choose their own shape or size. Start with {@link Trend}. */
package org.auspex.runtime.methods.trend;
