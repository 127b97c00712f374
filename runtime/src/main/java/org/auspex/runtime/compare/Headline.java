package org.auspex.runtime.compare;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import org.auspex.runtime.data.value.NumberValue;
import org.auspex.runtime.data.value.Scalar;
import org.auspex.runtime.numerics.Statistics;

/** The few figures of a result that a lock keeps. Their paths are part of the lock's format. */
final class Headline implements Figures {
    private static final int MOST = 80;

    private final Map<String, Scalar> found = new LinkedHashMap<>();
    private final Set<String> wanted;
    private int chosen;

    private Headline(Set<String> wanted) {
        this.wanted = wanted;
    }

    /** With those of the {@code wanted} figures that the result has, be they in its headline or not. */
    static Map<String, Scalar> of(RunFolder run, String name, Set<String> wanted) {
        Headline headline = new Headline(wanted);
        boolean inPanel = run.isInPanel(name);
        boolean forecast = RunFolder.read("`" + run.folder() + "`", () -> {
            Optional<Path> table = run.table(name);
            return table.isPresent() && headline.addTable(table.get(), inPanel);
        });
        if (!forecast || inPanel) {
            headline.add("", run.results().get(name));
        }
        return headline.found;
    }

    private void offer(String path, Scalar value, boolean leading) {
        if (leading && chosen < MOST && !MINOR.matcher(path).matches()) {
            chosen++;
            found.put(path, value);
        } else if (wanted.contains(path)) {
            found.put(path, value);
        }
    }

    @Override
    public void scalar(String path, Scalar value) {
        offer(path, value, true);
    }

    @Override
    public void series(String path, Map<String, Scalar> byTime) {
        if (byTime.size() <= 2) {
            byTime.forEach((time, value) -> scalar(Figures.within(path, time), value));
            return;
        }
        double[] present = Statistics.present(byTime.values().stream()
                .mapToDouble(value -> ((NumberValue) value).number())
                .toArray());
        scalar(Figures.within(path, "count"), Scalar.of(present.length));
        scalar(
                Figures.within(path, "mean size"),
                Scalar.of(Arrays.stream(present).map(Math::abs).average().orElse(Double.NaN)));
        String last = List.copyOf(byTime.keySet()).get(byTime.size() - 1);
        byTime.forEach((time, value) -> offer(path + "[" + time + "]", value, time.equals(last)));
    }

    /** Takes a forecast's steps, or the sums of a panel's columns; true if the table is a forecast. */
    private boolean addTable(Path file, boolean inPanel) throws IOException {
        try (ResultTable table = new ResultTable(file)) {
            if (inPanel) {
                addSizes(table);
            } else if (table.isForecast()) {
                for (Optional<ResultTable.Subject> next = table.next(); next.isPresent(); next = table.next()) {
                    addSteps(table, next.get());
                }
            }
            return table.isForecast();
        }
    }

    private void addSizes(ResultTable table) {
        int first = table.isForecast() ? 0 : table.columns().indexOf("value");
        if (first < 0 || table.label().equals("field")) {
            return;
        }
        List<String> columns = table.columns().subList(first, table.columns().size());
        Map<String, DoubleSummaryStatistics> sizes = new LinkedHashMap<>();
        for (Optional<ResultTable.Subject> next = table.next(); next.isPresent(); next = table.next()) {
            for (Map<String, Scalar> row : next.get().rows().values()) {
                for (String column : columns) {
                    if (row.get(column) instanceof NumberValue cell && !Double.isNaN(cell.number())) {
                        sizes.computeIfAbsent(column, unused -> new DoubleSummaryStatistics())
                                .accept(Math.abs(cell.number()));
                    }
                }
            }
        }
        sizes.forEach((column, size) -> scalar("mean size of " + column, Scalar.of(size.getAverage())));
    }

    /** The middle and the last band, at the first step and the last. */
    private void addSteps(ResultTable table, ResultTable.Subject variable) {
        List<String> all = table.columns();
        List<String> columns = List.of("median", "mean", all.get(all.size() - 2), all.get(all.size() - 1));
        int lead = 0;
        for (Map.Entry<String, Map<String, Scalar>> row : variable.rows().entrySet()) {
            lead++;
            for (String column : columns) {
                offer(
                        table.path(variable.name(), row.getKey(), column),
                        Objects.requireNonNull(row.getValue().get(column)),
                        lead == 1 || lead == variable.rows().size());
            }
        }
    }
}
