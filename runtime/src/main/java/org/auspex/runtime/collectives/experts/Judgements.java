package org.auspex.runtime.collectives.experts;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.auspex.runtime.data.Numbers;
import org.auspex.runtime.data.problem.Failure;
import org.auspex.runtime.data.problem.Problem;
import org.auspex.runtime.data.problem.Wording;
import org.auspex.runtime.data.series.Formula;
import org.auspex.runtime.data.value.Block;
import org.auspex.runtime.data.value.Equations;
import org.auspex.runtime.numerics.Seed;
import org.auspex.runtime.numerics.Statistics;
import org.auspex.runtime.numerics.grid.Admissible;
import org.auspex.runtime.numerics.grid.Polytope;
import org.auspex.runtime.systems.equations.Constraint;

/**
 * The {@code given} lines about some shares, which are probabilities or weights.
 *
 * @param groups the sizes of consecutive groups of shares, each of which sums to 1
 * @param parts the grid's step is one over this
 * @param noun what the shares are
 */
public record Judgements(List<String> names, int[] groups, List<Constraint> lines, int parts, String noun) {
    private static final int MOST_SHARES = 60;
    private static final int MOST_LINES = 200;
    private static final int MOST_SUBSETS = 3000;

    /** Refuses lines that no vector meets. */
    public void check() {
        if (names.size() > MOST_SHARES || lines.size() > MOST_LINES) {
            throw Problem.inSpec("judgements may be about at most " + MOST_SHARES + " " + noun + ", in at most "
                            + MOST_LINES + " lines")
                    .failure();
        }
        if (polytope(lines).inside().isEmpty()) {
            List<Constraint> conflict = smallest(some -> polytope(some).inside().isEmpty(), MOST_SUBSETS);
            throw refusal(
                    (conflict.size() == 1
                                    ? "no " + noun + " that sum to 1 can meet "
                                    : "these lines contradict each other: ")
                            + listed(conflict),
                    conflict.size() == 1 ? "change it or remove it" : "remove or weaken one of them",
                    conflict);
        }
        if (Admissible.anyVector(polytope(lines), parts).isEmpty()) {
            List<Constraint> conflict =
                    smallest(some -> Admissible.anyVector(polytope(some), parts).isEmpty(), 0);
            OptionalInt finer = IntStream.of(2, 3, 4, 5, 6, 7, 9, 10, 11, 12, 30, 100)
                    .map(times -> times * parts)
                    .filter(more -> Admissible.anyVector(polytope(lines), more).isPresent())
                    .findFirst();
            throw refusal(
                    "the judgements agree, but a grid of step 1/" + parts + " is too coarse for " + listed(conflict),
                    finer.isPresent() ? "try `step: 1 / " + finer.getAsInt() + "`" : "try a finer `step:`",
                    conflict);
        }
    }

    private static Failure refusal(String message, String hint, List<Constraint> conflict) {
        return Problem.inSpec(message)
                .hint(hint)
                .at(
                        conflict.isEmpty()
                                ? null
                                : conflict.get(conflict.size() - 1).place())
                .failure();
    }

    private static String listed(List<Constraint> some) {
        return Wording.joined(
                some.stream()
                        .map(line -> "`" + line.condition().text() + "`"
                                + Optional.ofNullable(line.place())
                                        .map(place -> " (line " + place.line() + ")")
                                        .orElse(""))
                        .toList(),
                "and");
    }

    /** Dropping lines one by one leaves a set with none to spare; smaller sets are then tried, as many as can be afforded. */
    private List<Constraint> smallest(Predicate<List<Constraint>> conflicts, int affordable) {
        List<Constraint> needed = new ArrayList<>(lines);
        for (int i = needed.size() - 1; i >= 0; i--) {
            Constraint dropped = needed.remove(i);
            if (!conflicts.test(needed)) {
                needed.add(i, dropped);
            }
        }
        int left = affordable;
        for (int size = 1; size < needed.size(); size++) {
            Iterator<int[]> subsets =
                    org.apache.commons.math3.util.CombinatoricsUtils.combinationsIterator(lines.size(), size);
            while (subsets.hasNext() && left-- > 0) {
                List<Constraint> some =
                        Arrays.stream(subsets.next()).mapToObj(lines::get).toList();
                if (conflicts.test(some)) {
                    return some;
                }
            }
        }
        return needed;
    }

    private Polytope polytope(List<Constraint> some) {
        return new Polytope(
                groups,
                some.stream()
                        .flatMap(line -> line.conditions(names, "one of the " + noun).stream())
                        .toList());
    }

    /** One set of judgements for each group, unless a line links two of them: counting them together would multiply their counts. */
    List<Judgements> independent() {
        List<Judgements> each = new ArrayList<>();
        for (int group = 0, from = 0; group < groups.length; from += groups[group++]) {
            List<String> own = names.subList(from, from + groups[group]);
            each.add(new Judgements(
                    own,
                    new int[] {own.size()},
                    lines.stream()
                            .filter(line -> line.condition().find(Formula.Param.class).stream()
                                    .allMatch(param -> own.contains(param.name())))
                            .toList(),
                    parts,
                    noun));
        }
        return each.stream().mapToInt(one -> one.lines.size()).sum() == lines.size() ? each : List.of(this);
    }

    Admissible solve(Seed seed) {
        return Admissible.of(polytope(lines), parts, seed).orElseThrow();
    }

    /** Says how some means were found. */
    static String method(Admissible found) {
        return found.isExact()
                ? "the mean of all " + Wording.count((long) found.count(), "admissible vector") + " of step 1/"
                        + found.parts()
                : "a uniform sample of the admissible vectors of step 1/" + found.parts()
                        + ", with a standard error of at most "
                        + Numbers.rounded(Statistics.magnitude(found.error()), 2);
    }

    List<Block> describe() {
        return lines.isEmpty()
                ? List.of()
                : List.of(new Equations(lines.stream()
                        .map(line -> "given " + line.condition().text())
                        .toList()));
    }
}
