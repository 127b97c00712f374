/**
 * The contract that every model keeps, and against which backtests, collectives and perturbation are written once.
 * Start with {@link Recipe}, then {@link Fitted} and {@link Model}. What only some can do is an {@link Ability}.
 */
package org.auspex.runtime.model;
