/** Series, and the formulas that say how they were made. Start with {@link Series}, then {@link Formula}. */
package org.auspex.runtime.data.series;
