package org.auspex.runtime.compare;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import org.auspex.runtime.data.problem.Wording;
import org.auspex.runtime.data.value.Scalar;

/**
 * Two output folders set side by side.
 *
 * @param differences a paragraph for each result that differs
 * @param same the names of the results that do not
 * @param unwritten the names of those that left no figures to compare
 */
public record Comparison(List<String> differences, List<String> same, List<String> unwritten) {
    /** An output folder, and what to call it. */
    public record Side(Path folder, String name) {}

    /** Shows at most {@code most} changes of each result. */
    public static Comparison of(Side earlier, Side later, int most) {
        RunFolder left = RunFolder.open(earlier.folder);
        RunFolder right = RunFolder.open(later.folder);
        Comparison all = new Comparison(new ArrayList<>(), new ArrayList<>(), new ArrayList<>());
        Set<String> names = new TreeSet<>(left.results().names());
        names.addAll(right.results().names());
        for (String name : names) {
            if (!left.results().has(name) || !right.results().has(name)) {
                all.differences.add(
                        Wording.printable(name + ": only in " + (left.results().has(name) ? earlier.name : later.name))
                                + "\n");
                continue;
            }
            Difference difference = RunFolder.read("`" + earlier.folder + "` or `" + later.folder + "`", () -> {
                Difference found = new Difference(earlier.name, later.name, most);
                found.compare(name, left, right);
                return found;
            });
            if (difference.isEmpty()) {
                (difference.hadFigures() ? all.same : all.unwritten).add(name);
            } else {
                all.differences.add(Wording.printable(name) + "\n" + difference.text());
            }
        }
        Map<String, Scalar> held = left.verdicts();
        Map<String, Scalar> holds = right.verdicts();
        held.keySet().retainAll(holds.keySet());
        holds.keySet().retainAll(held.keySet());
        Difference verdicts = new Difference(earlier.name, later.name, most);
        verdicts.compare(held, holds);
        if (!verdicts.isEmpty()) {
            all.differences.add("expect\n" + verdicts.text());
        }
        return all;
    }
}
