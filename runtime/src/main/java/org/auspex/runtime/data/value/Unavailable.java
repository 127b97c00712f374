package org.auspex.runtime.data.value;

import java.util.List;
import org.auspex.runtime.data.problem.Problem;

/** Stands in for something that failed on its data, where the rest can do without it. */
public record Unavailable(String name, Problem problem) implements Value {
    public Note note() {
        return Note.warn(problem.message().replace("`", "") + ". Give it more or better data, or do without it.")
                .about(name + " was left out");
    }

    @Override
    public Fields fields() {
        return Fields.builder().put("error", problem.message()).build();
    }

    @Override
    public List<Note> notes() {
        return List.of(note());
    }
}
