/** Models that combine or select other models, {@link Auto} among them. Start with {@link Collective}. */
package org.auspex.runtime.collectives;
