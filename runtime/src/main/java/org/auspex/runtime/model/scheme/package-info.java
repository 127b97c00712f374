/**
 * What a forecast is asked to treat as uncertain; {@code perturbation} makes the draws. Start with {@link Scheme}.
 */
package org.auspex.runtime.model.scheme;
