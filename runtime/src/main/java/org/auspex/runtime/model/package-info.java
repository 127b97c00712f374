/**
 * The contract that every model keeps, and against which backtests, collectives and perturbation are written once.
 * Start with {@link Recipe}, then {@link Fitted} and {@link Model}.
 */
package org.auspex.runtime.model;
