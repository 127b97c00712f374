package org.auspex.runtime.graph;

import org.auspex.runtime.data.problem.Interruption;

/** Stops an evaluation that cannot go on yet: a check where a run would fit, or a task that lacks a gather's answer. */
public final class Deferred extends Interruption {
    private static final long serialVersionUID = 1L;
}
