package org.auspex.runtime.planning;

import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.auspex.runtime.data.Numbers;
import org.auspex.runtime.data.panel.EveryKey;
import org.auspex.runtime.data.panel.Hierarchy;
import org.auspex.runtime.data.panel.SomeKeys;
import org.auspex.runtime.data.problem.Failure;
import org.auspex.runtime.data.problem.Problem;
import org.auspex.runtime.data.problem.Wording;
import org.auspex.runtime.data.series.Series;
import org.auspex.runtime.data.table.Key;
import org.auspex.runtime.data.time.Calendar;
import org.auspex.runtime.data.time.Period;
import org.auspex.runtime.data.time.Timeline;
import org.auspex.runtime.data.value.Note;
import org.auspex.runtime.data.value.Value;
import org.auspex.runtime.forecast.Forecast;
import org.auspex.runtime.numerics.Statistics;

/**
 * The means that people's plans give every key of a forecast. A plan sets the sum of the bottom keys that it covers, by scaling those
 * that no finer plan has set. Plans that cut across each other are met in turn, until they all hold (iterative proportional fitting).
 */
public final class Overrides implements Value {
    private static final int MOST_ROUNDS = 500;
    private static final double TOLERANCE = 1e-9;

    /** A plan beyond this many times the forecast, or below as small a part of it, is more often a slip than a view. */
    private static final double FAR = 5;

    /** One key's plan, with the bottom keys that it covers. Its level has only the columns in which it names a text. */
    private record Plan(Key level, Series values, List<Key> covered) {
        String name() {
            return level.values().isEmpty() ? "the total" : level.toString();
        }
    }

    private final Map<Key, Series> before = new LinkedHashMap<>();
    private final Map<Key, double[]> after = new HashMap<>();
    private final Map<Key, Set<Note>> notes = new HashMap<>();
    private final Map<Key, Problem> failures = new HashMap<>();
    private final Set<Note> general = new LinkedHashSet<>();
    private final List<Key> bottoms;
    private final Map<List<String>, Map<Key, List<Key>>> bottomsByLevel = new HashMap<>();

    public Overrides(EveryKey.Values means, List<EveryKey.Values> given) {
        means.byKey().forEach((key, series) -> {
            before.put(key, (Series) series);
            after.put(key, ((Series) series).values());
        });
        this.bottoms = Stream.concat(before.keySet().stream(), means.failures().keySet().stream())
                .filter(key -> Hierarchy.summedColumns(key).isEmpty())
                .toList();
        List<Plan> plans = new ArrayList<>();
        given.forEach(file -> file.whole()
                .forEach((key, values) ->
                        plan(key, (Series) values, means.failures()).ifPresent(plans::add)));
        plans.sort(Comparator.comparingInt((Plan plan) -> plan.covered.size())
                .thenComparing(plan -> -plan.level.columns().size()));
        SortedMap<Long, List<Plan>> byTime = new TreeMap<>();
        for (Plan plan : plans) {
            indices(plan.values)
                    .forEach(index -> byTime.computeIfAbsent(index, unused -> new ArrayList<>())
                            .add(plan));
        }
        byTime.forEach(this::meet);
        followWithTotals(plans);
    }

    private static LongStream indices(Series series) {
        return LongStream.rangeClosed(series.times().first(), series.times().last())
                .filter(index -> !Double.isNaN(series.atIndex(index)));
    }

    private static Key levelOf(Key key) {
        return key.restrictedTo(Hierarchy.levelOf(key).stream().sorted().toList());
    }

    private List<Key> under(Key level) {
        return bottomsByLevel
                .computeIfAbsent(
                        level.columns(),
                        columns -> bottoms.stream().collect(Collectors.groupingBy(key -> key.restrictedTo(columns))))
                .getOrDefault(level, List.of());
    }

    private Optional<Plan> plan(Key key, Series values, Map<Key, Problem> failed) {
        Key level = levelOf(key);
        List<Key> covered = under(level);
        Optional<Key> lost = covered.stream().filter(failed::containsKey).findFirst();
        if (covered.isEmpty()) {
            general.add(Note.warn(
                    "The override for " + key + " matches no key of the forecast, and does nothing.",
                    "Check its spelling."));
            return Optional.empty();
        }
        Optional<Series> any =
                covered.stream().map(before::get).filter(Objects::nonNull).findFirst();
        if (any.isEmpty()) {
            return Optional.empty();
        }
        Plan plan = new Plan(level, placed(values, any.get().calendar()), covered);
        long start = covered.stream()
                .map(before::get)
                .filter(Objects::nonNull)
                .mapToLong(own -> own.times().first())
                .max()
                .orElseThrow();
        if (lost.isPresent() && indices(plan.values).anyMatch(index -> index >= start)) {
            covered.forEach(own -> failures.put(
                    own,
                    Problem.inData("the override for " + plan.name() + " cannot be shared out, since " + lost.get()
                                    + " has no forecast")
                            .hint("mend that key, or leave it out with `keep`")
                            .about("with")));
            return Optional.empty();
        }
        return Optional.of(plan);
    }

    /** A plan has few rows, from which its calendar cannot be told; so each is placed by itself, and must be one period of the forecast. */
    private static Series placed(Series plan, Calendar calendar) {
        NavigableMap<Long, Double> values = new TreeMap<>();
        indices(plan).forEach(own -> {
            Period time = plan.calendar().at(own);
            long index = Failure.attempt(() -> calendar.firstIndexStarting(time))
                    .filter(first -> first == calendar.lastIndexUpTo(time))
                    .orElseThrow(() -> Problem.inData("the override at " + time + " is not for one period of the "
                                    + calendar.describe() + " forecast")
                            .hint(
                                    "date it as the forecast is dated, and name its periods with `calendar:` in `read`; or `aggregate` the forecast first")
                            .about("with")
                            .failure());
            values.put(index, plan.atIndex(own));
        });
        Timeline none = new Timeline(calendar, 0, 0);
        Timeline times = values.isEmpty() ? none : none.between(values.firstKey(), values.lastKey());
        return Series.of(
                plan.label(),
                times,
                Statistics.tabulate(times.length(), i -> values.getOrDefault(times.first() + i, Double.NaN)));
    }

    private double meanOf(Key key, long index) {
        Series own = before.get(key);
        return own != null && own.times().contains(index)
                ? Objects.requireNonNull(after.get(key))[
                        (int) (index - own.times().first())]
                : Double.NaN;
    }

    private void set(Key key, long index, double mean) {
        Objects.requireNonNull(after.get(key))[
                (int) (index - Objects.requireNonNull(before.get(key)).times().first())] = mean;
    }

    private double sumOf(Collection<Key> keys, long index) {
        return keys.stream().mapToDouble(key -> meanOf(key, index)).sum();
    }

    /** One plan at one time: the keys that it may move, and the finer plans that hold the others. */
    private record Task(Plan plan, double target, List<Key> all, List<Key> free, Set<String> finer) {}

    /** The plans come finest first. */
    private void meet(long index, List<Plan> plans) {
        Map<Key, List<Task>> earlier = new HashMap<>();
        List<Task> tasks = new ArrayList<>();
        for (Plan plan : plans) {
            List<Key> all = plan.covered.stream()
                    .filter(key -> !Double.isNaN(meanOf(key, index)))
                    .toList();
            // A time that is past for some keys is past, though the forecast of a key that ended early may cover it.
            if (all.isEmpty()
                    || plan.covered.stream()
                            .map(before::get)
                            .anyMatch(own -> own != null && own.times().first() > index)) {
                reportOutside(plan, index);
                continue;
            }
            reportShort(plan, all, index);
            Set<Key> own = new HashSet<>(all);
            IdentityHashMap<Task, Boolean> within = new IdentityHashMap<>();
            Task task = new Task(plan, plan.values.atIndex(index), all, new ArrayList<>(), new LinkedHashSet<>());
            for (Key key : all) {
                List<Task> others = earlier.computeIfAbsent(key, unused -> new ArrayList<>());
                List<Task> finer = others.stream()
                        .filter(other -> within.computeIfAbsent(other, unused -> own.containsAll(other.all)))
                        .toList();
                if (finer.isEmpty()) {
                    task.free.add(key);
                } else {
                    task.finer.add(finer.get(finer.size() - 1).plan.name());
                }
                others.add(task);
            }
            tasks.add(task);
            reportFar(task, index);
        }
        boolean moved = true;
        for (int round = 0; moved && round < MOST_ROUNDS; round++) {
            moved = false;
            // The finest has the last word, if they cannot all hold.
            for (int i = 0; i < tasks.size(); i++) {
                moved |= share(tasks.get(round == 0 ? i : tasks.size() - 1 - i), index);
            }
        }
        tasks.forEach(task -> reportClash(task, index));
    }

    /** In proportion to the means, or equally where those are all zero; means of both signs are shifted by their sizes. */
    private boolean share(Task task, long index) {
        double free = sumOf(task.free, index);
        double rest = task.target - (sumOf(task.all, index) - free);
        double wanted = task.target >= 0 && free >= 0 && !task.finer.isEmpty() ? Math.max(0, rest) : rest;
        double size = task.free.stream()
                .mapToDouble(key -> Math.abs(meanOf(key, index)))
                .sum();
        if (task.free.isEmpty() || Math.abs(wanted - free) <= 1e-3 * TOLERANCE * size) {
            return false;
        }
        for (Key key : task.free) {
            double mean = meanOf(key, index);
            double part = size > 0 ? Math.abs(mean) / size : 1.0 / task.free.size();
            set(key, index, Math.abs(free) == size ? part * wanted : mean + part * (wanted - free));
        }
        return true;
    }

    private static String at(Plan plan, long index) {
        return "The override of " + Numbers.brief(plan.values.atIndex(index)) + " for " + plan.name() + " at "
                + plan.values.calendar().at(index);
    }

    /** A file of plans keeps those of the past, which are no mistake. */
    private void reportOutside(Plan plan, long index) {
        if (plan.covered.stream()
                .map(before::get)
                .allMatch(own -> own == null || own.times().last() < index)) {
            tell(
                    plan.covered,
                    Note.warn(
                            at(plan, index) + " lies beyond the forecast, and does nothing yet.",
                            "If it should, lengthen the horizon or mend its date."));
        }
    }

    private void reportShort(Plan plan, List<Key> reaching, long index) {
        SomeKeys lacking = new SomeKeys();
        plan.covered.stream().filter(key -> Double.isNaN(meanOf(key, index))).forEach(lacking::add);
        if (lacking.count() > 0) {
            tell(
                    reaching,
                    Note.warn(
                            at(plan, index) + " goes to its other keys alone, since the forecast stops before then for "
                                    + lacking + ".",
                            "If their rows are only late, read with `ended: extend`; if they have ended, leave them out with `keep`."));
        }
    }

    private void reportFar(Task task, long index) {
        double forecast = sumOf(task.all, index);
        if (task.target != 0 && !(task.target / forecast <= FAR && task.target / forecast >= 1 / FAR)) {
            tell(
                    task.all,
                    Note.warn(
                            at(task.plan, index) + " is far from the forecast, " + Numbers.brief(forecast) + ".",
                            "Check its unit; the bands are scaled with it, and say little of how sure the plan is."));
        }
    }

    private void reportClash(Task task, long index) {
        double reached = sumOf(task.all, index);
        String finer = Wording.quoted(task.finer, "and");
        if (Math.abs(reached - task.target) > TOLERANCE * Math.max(Math.abs(reached), Math.abs(task.target))) {
            tell(
                    task.all,
                    Note.warn(
                            at(task.plan, index) + " clashes with "
                                    + (finer.isEmpty() ? "others that cut across it" : "that for " + finer)
                                    + ", so it comes to " + Numbers.brief(reached) + ".",
                            "The finer override stands; change one of them."));
        } else if (!task.finer.isEmpty() && !task.free.isEmpty()) {
            tell(
                    task.free,
                    Note.warn(
                            at(task.plan, index) + " includes that for " + finer + ", so its other keys share the "
                                    + Numbers.brief(sumOf(task.free, index)) + " that is left.",
                            "If the finer override was meant to come on top, raise the coarser."));
        }
    }

    private void tell(List<Key> keys, Note note) {
        keys.forEach(key ->
                notes.computeIfAbsent(key, unused -> new LinkedHashSet<>()).add(note));
    }

    /** A total moves by as much as its parts. One that has a plan of its own is their sum, also where the forecasts did not add up. */
    private void followWithTotals(List<Plan> plans) {
        Map<Key, List<Plan>> byLevel = plans.stream().collect(Collectors.groupingBy(Plan::level));
        before.forEach((total, own) -> {
            if (Hierarchy.summedColumns(total).isEmpty()) {
                return;
            }
            List<Key> parts = under(levelOf(total));
            parts.stream()
                    .map(failures::get)
                    .filter(Objects::nonNull)
                    .findFirst()
                    .ifPresent(problem -> failures.put(total, problem));
            indices(own).forEach(index -> {
                List<Key> present = parts.stream()
                        .filter(key -> !Double.isNaN(meanOf(key, index)))
                        .toList();
                boolean planned = byLevel.getOrDefault(levelOf(total), List.of()).stream()
                        .anyMatch(plan -> !Double.isNaN(plan.values.atIndex(index)));
                double change = present.stream()
                        .mapToDouble(key -> meanOf(key, index)
                                - Objects.requireNonNull(before.get(key)).atIndex(index))
                        .sum();
                set(total, index, planned && !present.isEmpty() ? sumOf(present, index) : own.atIndex(index) + change);
            });
        });
    }

    /** One key's forecast, moved to its new means. */
    public Forecast applyTo(Key key, Forecast forecast) {
        Problem problem = failures.get(key);
        if (problem != null) {
            throw problem.failure();
        }
        List<Note> told = new ArrayList<>(notes.getOrDefault(key, Set.of()));
        // What concerns no key is told by the first, so that it is told once.
        if (before.keySet().iterator().next().equals(key)) {
            told.addAll(general);
        }
        return Overridden.of(forecast, Objects.requireNonNull(after.get(key))).withNotes(told);
    }
}
