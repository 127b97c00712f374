package org.auspex.runtime.methods.automaton;

import java.util.Collections;
import java.util.List;
import org.auspex.runtime.data.problem.Failure;
import org.auspex.runtime.data.problem.Problem;
import org.auspex.runtime.data.problem.Wording;
import org.auspex.runtime.data.value.Value;

/**
 * A machine as a spec writes it: states count from 1, and the arcs come state by state, one for each class in turn.
 *
 * @param next the state that each arc leads to
 * @param predicts the class that each arc predicts
 */
public record GivenMachine(List<Integer> next, List<Integer> predicts, int first) implements Value {

    /** Refuses one that is no machine over some classes, or that is larger than evolution allows. */
    public void require(List<Integer> classes, int mostStates) {
        int states = next.size() / classes.size();
        if (next.isEmpty() || next.size() % classes.size() != 0 || predicts.size() != next.size()) {
            throw refusal("`next` and `predicts` each need " + classes.size()
                    + " numbers for every state, one for each class that it may read; they have " + next.size()
                    + " and " + predicts.size());
        }
        int highest = Math.max(first, Collections.max(next));
        if (highest > states) {
            throw refusal("the machine has " + Wording.count(states, "state") + ", and so no state " + highest);
        } else if (!classes.containsAll(predicts)) {
            throw refusal("`predicts` may hold only the classes " + classes);
        } else if (states > mostStates) {
            throw refusal("the machine has " + states + " states, and `max_states` is " + mostStates);
        }
    }

    private static Failure refusal(String message) {
        return Problem.inSpec(message).about("start").failure();
    }

    Machine over(List<Integer> classes) {
        return new Machine(
                classes.size(),
                first - 1,
                next.stream().mapToInt(state -> state - 1).toArray(),
                predicts.stream().mapToInt(classes::indexOf).toArray());
    }
}
