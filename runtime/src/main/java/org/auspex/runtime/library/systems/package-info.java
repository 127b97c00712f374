/**
 * The entries of systems, vector models and perturbations. Start with {@link SystemFunctions}.
 */
package org.auspex.runtime.library.systems;
