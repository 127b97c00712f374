package org.auspex.runtime.graph;

import org.auspex.runtime.data.problem.Interruption;

/** Stops the evaluation of a node for a key that a selection upstream has dropped. The key has no value there, and no failure. */
final class Dropped extends Interruption {
    private static final long serialVersionUID = 1L;
}
