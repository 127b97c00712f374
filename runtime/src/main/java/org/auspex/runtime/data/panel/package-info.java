/** Work across the keys of a panel. Start with {@link Gather}, then {@link SeriesSummary}. */
package org.auspex.runtime.data.panel;
