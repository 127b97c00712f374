/**
 * Evolved machines that predict zeros and ones, and values predicted through such states. Start with
 * {@link Automaton}.
 */
package org.auspex.runtime.methods.automaton;
