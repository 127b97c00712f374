/**
 * Errors as values, with a place, a cause and a hint. Start with {@link Problem}; a {@link Failure} carries one about
 * the input, and a {@link Fault} one of ours.
 */
package org.auspex.runtime.data.problem;
