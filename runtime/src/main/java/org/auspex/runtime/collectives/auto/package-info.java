/**
 * The ready collective {@code auto}. Start with {@link org.auspex.runtime.collectives.auto.Auto}, which picks the members for a series, and then
 * {@link org.auspex.runtime.collectives.auto.AutoRecipe}, which joins them with {@code boosted}.
 */
package org.auspex.runtime.collectives.auto;
