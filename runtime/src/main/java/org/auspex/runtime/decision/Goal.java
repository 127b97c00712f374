package org.auspex.runtime.decision;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.auspex.runtime.data.Numbers;
import org.auspex.runtime.data.problem.Failure;
import org.auspex.runtime.data.problem.Problem;
import org.auspex.runtime.data.problem.Wording;
import org.auspex.runtime.data.table.Key;
import org.auspex.runtime.data.value.ListValue;
import org.auspex.runtime.data.value.Note;
import org.auspex.runtime.numerics.Statistics;

/** One key's decision as a function of its coordinates. Each trial is made once. */
public final class Goal {
    /** The arguments that a trial computes. */
    public static final String MAXIMISE = "maximise";

    public static final String MINIMISE = "minimise";
    public static final String CONDITIONS = "@conditions";
    public static final String USES = "@uses";
    /** A missing limit is put at these multiples of the start's size in turn. */
    private static final double[] REACHES = {10, 1000, 1e6};
    /** What a decision's block says, for any key.
     * @param aim the name of the argument that has it; empty if there is none */
    public record Text(String aim, String aimText, boolean hasBudgets) {}

    final Text text;
    final List<Lever> levers;
    private final Trials trials;
    private final Key key;
    private final Trials.Purpose purpose;
    private final Map<List<Double>, Outcome> tried = new HashMap<>();
    private Optional<Failure> firstFailure = Optional.empty();

    public Goal(Text text, List<Lever> levers, Trials trials, Key key) {
        this(text, levers, trials, key, Trials.Purpose.SEARCH);
    }

    private Goal(Text text, List<Lever> levers, Trials trials, Key key, Trials.Purpose purpose) {
        this.text = text;
        this.levers = levers;
        this.trials = trials;
        this.key = key;
        this.purpose = purpose;
    }

    Goal onFreshDraws() {
        return new Goal(text, levers, trials, key, Trials.Purpose.FRESH);
    }

    private Trials.Trial trial(double[] point, Trials.Purpose use) {
        Map<String, Double> choice = new HashMap<>();
        IntStream.range(0, point.length)
                .forEach(j -> choice.put(levers.get(j).name(), levers.get(j).valueAt(point[j])));
        return trials.of(key, choice, use);
    }

    Outcome at(double[] point) {
        return tried.computeIfAbsent(Arrays.stream(point).boxed().toList(), unused -> {
            try {
                return outcomeOf(trial(point, purpose), point);
            } catch (Failure failure) {
                firstFailure = firstFailure.or(() -> Optional.of(failure));
                return Outcome.FAILED;
            }
        });
    }
    /** Without an aim, the choice nearest to the start is the best. */
    private Outcome outcomeOf(Trials.Trial trial, double[] point) {
        double gain = text.aim.isEmpty()
                ? -Statistics.sum(Statistics.tabulate(
                        point.length,
                        j -> Math.pow(
                                (point[j] - levers.get(j).start())
                                        / Math.max(
                                                1e-100, levers.get(j).closed(1).width()),
                                2)))
                : signed(Condition.numberOf(trial.argument(text.aim), text.aimText));
        List<Condition> conditions = ListValue.spliced(trial.argument(CONDITIONS))
                .map(Condition.class::cast)
                .toList();
        List<Double> uses = text.hasBudgets
                ? ListValue.spliced(trial.argument(USES))
                        .map(use -> Condition.numberOf(use, "what is summed"))
                        .toList()
                : List.of();
        boolean known =
                Double.isFinite(gain + uses.stream().mapToDouble(use -> use).sum())
                        && conditions.stream().noneMatch(one -> Double.isNaN(one.excess()));
        return known ? new Outcome(gain, conditions, uses) : Outcome.FAILED;
    }
    /** Turns an aim into a gain, and back. */
    double signed(double value) {
        return text.aim.equals(MINIMISE) ? 0 - value : value;
    }
    /** NaN without an aim. */
    double aimAt(double[] point) {
        return text.aim.isEmpty() ? Double.NaN : signed(at(point).gain());
    }

    List<Note> warningsAt(double[] point) {
        Trials.Trial trial = trial(point, Trials.Purpose.CHOSEN);
        outcomeOf(trial, point);
        return trial.warnings();
    }

    int trials() {
        return tried.size();
    }

    Optional<Note> failures() {
        long count = tried.values().stream().filter(Outcome::failed).count();
        return count == 0
                ? Optional.empty()
                : Optional.of(Note.warn(
                        count + " of the " + tried.size() + " choices that were tried gave no number"
                                + firstFailure
                                        .map(failure -> " (" + failure.problem().message() + ")")
                                        .orElse("") + ", and were passed over.",
                        "Narrow the params' limits."));
    }

    String describe(double[] point) {
        return describe(point, UnaryOperator.identity());
    }

    /** With a change to how each number is written. */
    String describe(double[] point, UnaryOperator<String> style) {
        return Wording.joined(
                        IntStream.range(0, point.length)
                                .limit(8)
                                .mapToObj(j -> levers.get(j).name() + " = "
                                        + style.apply(Numbers.rounded(
                                                levers.get(j).valueAt(point[j]),
                                                levers.get(j).whole() ? 15 : 4)))
                                .toList(),
                        "and")
                + (point.length > 8 ? ", and so on" : "");
    }
    /** The search that found the best choice; it fails if there is none. */
    Search solve() {
        boolean open = levers.stream().anyMatch(lever -> Double.isInfinite(lever.width()));
        for (int round = 0; ; round++) {
            double reach = REACHES[round];
            List<Lever> closed =
                    levers.stream().map(lever -> lever.closed(reach)).toList();
            Search search = new Search(closed, this::at).run();
            double[] best = search.best();
            OptionalInt endless = IntStream.range(0, best.length)
                    .filter(j -> (Double.isInfinite(levers.get(j).lower())
                                    && best[j] < closed.get(j).at(0.01))
                            || (Double.isInfinite(levers.get(j).upper())
                                    && best[j] > closed.get(j).at(0.99)))
                    .findFirst();
            if (search.isMet() && endless.isEmpty()) {
                return search;
            } else if (!open || round == REACHES.length - 1) {
                throw search.isMet()
                        ? Problem.inData("the aim improves without end as `"
                                        + levers.get(endless.orElseThrow()).name() + "` moves")
                                .hint("give it two limits, like `given 0 <= x <= 100`")
                                .failure()
                        : unmet(search);
            }
        }
    }

    private Failure unmet(Search search) {
        Outcome nearest = at(search.best());
        if (nearest.failed()) {
            return firstFailure.orElseGet(
                    () -> Problem.inData("the aim or a condition has no value at any choice that was tried")
                            .hint("look for a missing value in the data")
                            .failure());
        }
        return Problem.inData("no choice meets the conditions; the nearest miss is " + describe(search.best())
                        + ", where "
                        + Wording.joined(
                                search.unmet().stream()
                                        .limit(3)
                                        .map(one -> "`" + Wording.shortened(one.text()) + "` has "
                                                + Numbers.rounded(one.left(), 5) + " against "
                                                + Numbers.rounded(one.right(), 5))
                                        .toList(),
                                "and"))
                .hint("ease a condition, or widen a param's limits")
                .failure();
    }
}
