package org.auspex.runtime.data.table;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import org.auspex.runtime.data.problem.Failure;
import org.auspex.runtime.data.problem.Place;
import org.auspex.runtime.data.problem.Problem;
import org.auspex.runtime.data.problem.Wording;
import org.auspex.runtime.data.time.Period;

/** Turns rows of text, the first of them a header, into a {@link Dataset}. */
final class RowCollector {
    private final ReadOptions options;
    private final Map<String, Cells> columns = new LinkedHashMap<>();
    private final Map<List<String>, Ints> rowsByKey = new HashMap<>();
    private final Ints lines = new Ints();
    private final TimeColumn times;
    private List<String> header = List.of();
    private List<Optional<Cells>> columnAt = List.of();
    private int[] keyPositions = new int[0];
    private int timePosition = -1;

    RowCollector(ReadOptions options) {
        this.options = options;
        this.times = new TimeColumn(options.shownAs(), options.time().orElse(""));
    }

    void add(List<String> cells, int line) {
        if (isBlank(cells, 0)) {
            return;
        }
        if (header.isEmpty()) {
            readHeader(cells, line);
            return;
        }
        requireWidth(cells, line);
        List<String> key = new ArrayList<>(keyPositions.length);
        for (int position : keyPositions) {
            key.add(cell(cells, position));
            if (cell(cells, position).isEmpty()) {
                throw at(line, "the key column `" + header.get(position) + "` is empty", "every row needs its key");
            }
        }
        Ints rows = rowsByKey.computeIfAbsent(key, unused -> new Ints());
        rows.add(lines.size());
        lines.add(line);
        times.add(timePosition < 0 ? Integer.toString(rows.size()) : cell(cells, timePosition), line);
        for (int i = 0; i < columnAt.size(); i++) {
            if (columnAt.get(i).isPresent()) {
                columnAt.get(i).get().add(cell(cells, i));
            }
        }
    }

    Dataset finish(String hash) {
        if (lines.size() == 0) {
            throw Problem.inData("`" + options.shownAs() + "` "
                            + (header.isEmpty() ? "is empty" : "has a header but no rows"))
                    .about("path")
                    .failure();
        }
        times.finish();
        Map<Key, Ints> panel = new TreeMap<>();
        rowsByKey.forEach((values, rows) -> panel.put(new Key(options.keys(), List.copyOf(values)), rows));
        return new Dataset(options, hash, columns, times, lines, panel);
    }

    private void readHeader(List<String> cells, int line) {
        header = cells.stream().map(String::strip).toList();
        String whole = String.join(",", header);
        if (whole.indexOf('\0') >= 0) {
            throw at(line, "this file is not UTF-8 text", "save it again as UTF-8");
        }
        if (header.size() == 1 && (whole.contains(";") || whole.contains("\t"))) {
            throw at(
                    line,
                    "the columns are separated by " + (whole.contains(";") ? "semicolons" : "tabs"),
                    "save the file with commas between columns and decimal points in numbers");
        }
        if (header.stream().allMatch(name -> Period.parse(name).isPresent())) {
            throw at(line, "the first row holds values, not column names", "add a header row that names the columns");
        }
        timePosition = options.time().map(name -> positionOf(name, "time")).orElse(-1);
        keyPositions = options.keys().stream()
                .mapToInt(name -> positionOf(name, "key"))
                .toArray();
        Set<String> seen = new HashSet<>();
        columnAt = new ArrayList<>();
        for (int i = 0; i < header.size(); i++) {
            String name = header.get(i);
            if (!name.isEmpty() && !seen.add(name)) {
                throw at(line, "two columns are named `" + name + "`", "rename one of them");
            }
            boolean holdsValues =
                    !name.isEmpty() && i != timePosition && !options.keys().contains(name);
            columnAt.add(
                    holdsValues ? Optional.of(columns.computeIfAbsent(name, unused -> new Cells())) : Optional.empty());
        }
    }

    private int positionOf(String name, String option) {
        if (!header.contains(name)) {
            throw Problem.inSpec("`" + options.shownAs() + "` has no column `" + name + "`")
                    .hint(Wording.suggest(name, header, "the first row must name the columns, and it has"))
                    .about(option)
                    .failure();
        }
        return header.indexOf(name);
    }

    private void requireWidth(List<String> cells, int line) {
        boolean tooMany = !isBlank(cells, header.size());
        if (tooMany || !isBlank(header, cells.size())) {
            throw at(
                    line,
                    "this row has " + Wording.count(cells.size(), "cell") + ", but the header has " + header.size(),
                    tooMany
                            ? "a comma inside a number or a name needs quotes around the cell"
                            : "a missing value still needs its comma");
        }
    }

    private static String cell(List<String> cells, int position) {
        return position < cells.size() ? cells.get(position).strip() : "";
    }

    private static boolean isBlank(List<String> cells, int from) {
        for (int i = from; i < cells.size(); i++) {
            if (!cells.get(i).isBlank()) {
                return false;
            }
        }
        return true;
    }

    private Failure at(int line, String message, String hint) {
        return Problem.inData(message)
                .hint(hint)
                .at(Place.ofLine(options.shownAs(), line))
                .failure();
    }
}
