package org.auspex.runtime.compare;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeSet;
import java.util.function.BinaryOperator;
import java.util.stream.Stream;
import org.auspex.runtime.data.problem.Wording;
import org.auspex.runtime.data.value.Scalar;
import org.auspex.runtime.data.value.Value;

/** How one result differs between two runs. Rows are matched by key and time, and those of one run alone are summed up. */
final class Difference {
    /** So many changes are gathered before the lesser ones are dropped. */
    private static final int BATCH = 10_000;

    private final OneSided before;
    private final OneSided after;
    private final int most;
    private List<Change> changes = new ArrayList<>();
    private long count;
    private boolean anyCompared;

    /** What only one run has. */
    private static final class OneSided {
        private final String run;
        private final List<String> subjects = new ArrayList<>();

        /** The subjects that have each stretch of rows. */
        private final Map<String, List<String>> stretches = new LinkedHashMap<>();

        OneSided(String run) {
            this.run = run;
        }

        void addRows(ResultTable.Subject own, ResultTable.Subject other, String noun) {
            List<String> spans = new ArrayList<>();
            List<String> labels = List.copyOf(own.rows().keySet());
            int start = 0;
            for (int i = 0; i <= labels.size(); i++) {
                if (i == labels.size() || other.rows().containsKey(labels.get(i))) {
                    if (start < i) {
                        spans.add(labels.get(start) + (start < i - 1 ? " to " + labels.get(i - 1) : ""));
                    }
                    start = i + 1;
                }
            }
            if (!spans.isEmpty()) {
                stretches
                        .computeIfAbsent(noun + String.join(", ", spans), unused -> new ArrayList<>())
                        .add(own.name());
            }
        }

        List<String> lines(int most) {
            List<String> all = new ArrayList<>(subjects);
            stretches.forEach((rows, owners) -> all.add(rows + owned(owners)));
            List<String> shown = new ArrayList<>(all.subList(0, Math.min(most, all.size())));
            if (all.size() > most) {
                shown.add((all.size() - most) + " more");
            }
            return shown.stream()
                    .map(line -> Wording.printable("  only in " + run + ": " + line) + "\n")
                    .toList();
        }

        private static String owned(List<String> owners) {
            if (owners.size() > 1) {
                return " (" + owners.size() + " series)";
            }
            return owners.get(0).isEmpty() ? "" : " (" + owners.get(0) + ")";
        }
    }

    /** A result's entry in {@code results.json}. */
    private record Named(Map<String, Scalar> scalars, Map<String, ResultTable.Subject> series) implements Figures {
        static Named of(Value value) {
            Named entry = new Named(new LinkedHashMap<>(), new LinkedHashMap<>());
            entry.add("", value);
            return entry;
        }

        @Override
        public void scalar(String path, Scalar value) {
            scalars.put(path, value);
        }

        @Override
        public void series(String path, Map<String, Scalar> byTime) {
            Map<String, Map<String, Scalar>> rows = new LinkedHashMap<>();
            byTime.forEach((time, value) -> rows.put(time, Map.of("", value)));
            series.put(path, new ResultTable.Subject(path, rows));
        }
    }

    /** At most {@code most} changes are kept to be shown. */
    Difference(String earlier, String later, int most) {
        this.before = new OneSided(earlier);
        this.after = new OneSided(later);
        this.most = most;
    }

    /** A table is the whole of a forecast and of a panel's keys; elsewhere it mostly repeats {@code results.json}. */
    void compare(String name, RunFolder left, RunFolder right) throws IOException {
        Named old = Named.of(left.results().get(name));
        Named now = Named.of(right.results().get(name));
        boolean inPanel = left.isInPanel(name) || right.isInPanel(name);
        Optional<Path> oldFile = left.table(name);
        Optional<Path> newFile = right.table(name);
        if (oldFile.isEmpty() || newFile.isEmpty()) {
            compare(old, now);
            anyCompared = !inPanel || old.scalars.size() > 1;
            return;
        }
        anyCompared = true;
        try (ResultTable oldTable = new ResultTable(oldFile.get());
                ResultTable newTable = new ResultTable(newFile.get())) {
            boolean byTime = !inPanel
                    && oldTable.label().equals("time")
                    && newTable.label().equals("time");
            if (!byTime) {
                compare(old, now);
            } else if (!oldTable.isForecast()) {
                // Lists and series are the table's columns over again.
                Stream.of(old, now).forEach(entry -> entry.scalars.keySet().removeIf(path -> path.contains("[")));
                compare(old.scalars, now.scalars);
            }
            if (byTime || inPanel || isEmpty()) {
                compare(oldTable, newTable);
            }
        }
    }

    void compare(Map<String, Scalar> old, Map<String, Scalar> now) {
        Change.between(old, now, 0).forEach(this::add);
    }

    private void compare(Named old, Named now) {
        compare(old.scalars, now.scalars);
        Map<String, ResultTable.Subject> added = new LinkedHashMap<>(now.series);
        old.series.forEach((path, own) -> {
            ResultTable.Subject other = added.remove(path);
            if (other == null) {
                before.subjects.add(path.isEmpty() ? "a series" : path);
            } else {
                compare(own, other, "", (time, column) -> path + "[" + time + "]");
            }
        });
        added.keySet().forEach(path -> after.subjects.add(path.isEmpty() ? "a series" : path));
    }

    /** Both files are in key order, so few subjects wait long for their match. */
    private void compare(ResultTable old, ResultTable now) {
        Map<String, ResultTable.Subject> oldWaiting = new HashMap<>();
        Map<String, ResultTable.Subject> newWaiting = new HashMap<>();
        String noun = List.of("time", "field").contains(now.label()) ? "" : now.label() + " ";
        while (true) {
            List<ResultTable.Subject> read = new ArrayList<>();
            old.next().ifPresent(subject -> {
                oldWaiting.put(subject.name(), subject);
                read.add(subject);
            });
            now.next().ifPresent(subject -> {
                newWaiting.put(subject.name(), subject);
                read.add(subject);
            });
            if (read.isEmpty()) {
                break;
            }
            for (ResultTable.Subject subject : read) {
                String name = subject.name();
                ResultTable.Subject first = oldWaiting.get(name);
                ResultTable.Subject second = newWaiting.get(name);
                if (first != null && second != null) {
                    compare(first, second, noun, (row, column) -> now.path(name, row, column));
                    oldWaiting.remove(name);
                    newWaiting.remove(name);
                }
            }
        }
        before.subjects.addAll(new TreeSet<>(oldWaiting.keySet()));
        after.subjects.addAll(new TreeSet<>(newWaiting.keySet()));
    }

    private void compare(ResultTable.Subject old, ResultTable.Subject now, String noun, BinaryOperator<String> path) {
        old.rows().forEach((row, cells) -> {
            Map<String, Scalar> others = now.rows().getOrDefault(row, cells);
            if (!others.equals(cells)) {
                Change.between(cells, others, 0)
                        .forEach(change ->
                                add(new Change(path.apply(row, change.path()), change.before(), change.after())));
            }
        });
        before.addRows(old, now, noun);
        after.addRows(now, old, noun);
    }

    private void add(Change change) {
        count++;
        changes.add(change);
        if (changes.size() - BATCH > most) {
            changes = new ArrayList<>(Change.weightiest(changes, most));
        }
    }

    boolean isEmpty() {
        return count == 0 && before.lines(1).isEmpty() && after.lines(1).isEmpty();
    }

    /** False for a panel's result of which the folders hold only the number of keys. */
    boolean hadFigures() {
        return anyCompared;
    }

    String text() {
        return (count == 0 ? "" : Change.table(Change.weightiest(changes, most), count, before.run, after.run))
                + String.join("", before.lines(most))
                + String.join("", after.lines(most));
    }
}
