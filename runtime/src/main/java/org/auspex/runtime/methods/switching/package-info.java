/** Regressions whose mean follows a hidden Markov chain. Start with {@link Switching}. */
package org.auspex.runtime.methods.switching;
