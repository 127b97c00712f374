package org.auspex.runtime.graph;

import java.util.List;

/** Answers the questions to gathers: in this process, or over a cluster. */
public interface Gatherer {
    /**
     * The answer, gathered now if need be. It throws {@link Deferred} where that cannot be done.
     *
     * @param mayFit false in a check
     */
    Answer answer(Question question, boolean mayFit);

    /** Gathers for some questions that do not depend on one another, in one pass over the keys. */
    void prepare(List<Question> questions);
}
