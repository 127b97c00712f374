/**
 * The search for the greatest likelihood within linear limits, and its curvature there. Start with {@link Scoring}.
 */
package org.auspex.runtime.inference.likelihood;
