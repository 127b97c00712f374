/** Judgement as a model, and collectives whose weights are only ranked. Start with {@link Expert}. */
package org.auspex.runtime.collectives.experts;
