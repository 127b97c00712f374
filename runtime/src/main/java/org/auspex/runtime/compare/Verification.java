package org.auspex.runtime.compare;

import java.util.ArrayList;
import java.util.List;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.auspex.runtime.data.problem.Wording;
import org.auspex.runtime.graph.Program;

/**
 * Sets a new run against a lock, and says what moved which numbers.
 *
 * @param program what the new run ran
 */
public record Verification(Lock locked, Lock now, Program program) {
    private static final int MOST_SHOWN = 8;

    /** Each difference as a paragraph; none if the run bears the lock out. */
    public List<String> differences() {
        List<String> paragraphs = new ArrayList<>();
        now.data().keySet().stream()
                .filter(this::hasChanged)
                .forEach(file -> paragraphs.add("The data in " + Wording.printable(file) + " changed.\n"));
        for (String name :
                new TreeSet<>(Stream.concat(locked.results().keySet().stream(), now.results().keySet().stream())
                        .toList())) {
            Lock.Result before = locked.results().get(name);
            Lock.Result after = now.results().get(name);
            if (before == null || after == null) {
                paragraphs.add(Wording.printable(name) + ": " + (before == null ? "added to" : "removed from")
                        + " the spec\n");
                continue;
            }
            Program.Declaration declaration = program.declarations().stream()
                    .filter(one -> one.name().equals(name))
                    .findFirst()
                    .orElseThrow();
            boolean redefined = hasSpecChanged() && !before.definition().equals(locked.definition(declaration));
            boolean sameInputs = !redefined && after.reads().stream().noneMatch(this::hasChanged);
            // A later program may report more figures, which moves none.
            List<Change> changes = Change.between(before.figures(), after.figures(), locked.tolerance()).stream()
                    .filter(change -> change.before().isPresent() || !sameInputs)
                    .toList();
            if (!changes.isEmpty()) {
                paragraphs.add(name + ": moved by " + cause(redefined, after) + "\n"
                        + Change.table(Change.weightiest(changes, MOST_SHOWN), changes.size(), "locked", "now"));
            } else if (redefined && locked.program().equals(now.program())) {
                paragraphs.add(name + ": the spec changed it, though its headline figures stand\n");
            }
        }
        return paragraphs;
    }

    private boolean hasSpecChanged() {
        return !locked.spec().equals(now.spec()) || !locked.settings().equals(now.settings());
    }

    /** New line endings change only a file's bytes, and a change in how Auspex reads changes only its values. */
    private boolean hasChanged(String file) {
        Lock.Input before = locked.data().get(file);
        Lock.Input after = now.data().get(file);
        return before != null
                && after != null
                && !before.bytes().equals(after.bytes())
                && !before.values().equals(after.values());
    }

    private String cause(boolean redefined, Lock.Result result) {
        List<String> causes = new ArrayList<>();
        if (result.reads().stream().anyMatch(this::hasChanged)) {
            causes.add("the data");
        }
        if (redefined) {
            causes.add("the spec");
        }
        if (!causes.isEmpty()) {
            return Wording.joined(causes, "and");
        }
        String programs = locked.program().equals(now.program())
                ? "another build or processor"
                : locked.program() + " then, " + now.program() + " now";
        return "the program, since nothing that it rests on changed (" + programs + ")";
    }
}
