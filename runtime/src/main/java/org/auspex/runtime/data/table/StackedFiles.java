package org.auspex.runtime.data.table;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.auspex.runtime.data.Hashes;
import org.auspex.runtime.data.file.Findings;
import org.auspex.runtime.data.file.Names;
import org.auspex.runtime.data.file.Row;
import org.auspex.runtime.data.layout.DataFile;
import org.auspex.runtime.data.layout.DataRow;
import org.auspex.runtime.data.layout.FilterTally;
import org.auspex.runtime.data.layout.Located;
import org.auspex.runtime.data.layout.TableLayout;
import org.auspex.runtime.data.problem.Place;
import org.auspex.runtime.data.problem.Problem;
import org.auspex.runtime.data.problem.Wording;
import org.auspex.runtime.data.source.Location;

/** Several files as one table. Each has its own format and header; columns are matched by name, and lines are numbered on through all. */
final class StackedFiles {
    private record Opened(String name, String hash, Located table, TableLayout layout) {}

    private final ReadOptions options;
    private final List<Opened> files = new ArrayList<>();
    private final List<String> columns = new ArrayList<>();
    private final Findings findings = new Findings();

    /** The files by the number of lines before each. */
    private final NavigableMap<Integer, Opened> starts = new TreeMap<>();

    private int lastLine;

    StackedFiles(List<Location.Part> parts, ReadOptions options) {
        this.options = options;
        for (Location.Part part : parts) {
            DataFile file = Tables.open(part, options);
            Located table = Located.in(file.views(), options.arrangement(), part.shownAs());
            TableLayout layout =
                    new TableLayout(table.header(), table.view().head(), options.arrangement(), part.shownAs());
            files.add(new Opened(part.shownAs(), file.hash(), table, layout));
            columns.addAll(layout.columns().stream()
                    .filter(name -> Names.find(name, columns).isEmpty())
                    .toList());
        }
    }

    Dataset read() {
        Opened first = files.get(0);
        findings.detected(Wording.count(files.size(), "file") + ", from `" + first.name + "` to `"
                + files.get(files.size() - 1).name + "`");
        RowCollector entries = new RowCollector(options, first.layout, columns, this::place, findings);
        files.stream().map(file -> add(file, entries)).toList().stream()
                .reduce(FilterTally::and)
                .orElseThrow()
                .report(findings, options.shownAs());
        reportLackedColumns();
        List<Optional<Character>> separators = files.stream()
                .map(file -> file.table.view().separator())
                .distinct()
                .toList();
        return entries.finish(
                Hashes.of(files.stream().map(Opened::hash).collect(Collectors.joining("\n"))),
                separators.size() == 1 ? separators.get(0) : Optional.empty(),
                Optional.empty());
    }

    private FilterTally add(Opened file, RowCollector entries) {
        if (file.layout.hasTimes() != files.get(0).layout.hasTimes()
                || file.layout.isLong() != files.get(0).layout.isLong()) {
            throw Problem.inData("`" + file.name + "` is laid out unlike `" + files.get(0).name + "`")
                    .hint("read them apart, or narrow the pattern")
                    .about("path")
                    .failure();
        }
        Findings own = new Findings();
        file.table.report(own);
        file.layout.report(own);
        int before = lastLine;
        starts.put(before, file);
        List<String> names = file.layout.columns().stream()
                .map(name -> Names.find(name, columns).orElseThrow())
                .toList();
        int[] from = columns.stream().mapToInt(names::indexOf).toArray();
        boolean inOrder = names.equals(columns);
        entries.beginFile(file.name);
        FilterTally tally = Tables.readBody(file.table, file.layout, options, own, entry -> {
            lastLine = Row.number((long) before + entry.line());
            List<String> cells = inOrder ? entry.cells() : picked(entry.cells(), from);
            entries.add(
                    new DataRow(entry.line(), entry.key(), entry.name(), entry.time(), cells, entry.heading()),
                    lastLine);
        });
        own.all()
                .forEach(note -> findings.add(
                        note.warning() || note.text().startsWith("skipped") ? note.about(file.name) : note));
        if (lastLine == before && options.where().isEmpty()) {
            findings.warn("`" + file.name + "` has a header but no rows; if it should have, export it again");
        }
        return tally;
    }

    private static List<String> picked(List<String> cells, int[] positions) {
        return Arrays.stream(positions).mapToObj(i -> i < 0 ? "" : cells.get(i)).toList();
    }

    private void reportLackedColumns() {
        files.stream()
                .filter(file -> file.layout.columns().size() < columns.size())
                .findFirst()
                .ifPresent(file -> findings.warn("`" + file.name + "` lacks "
                        + Wording.quoted(
                                columns.stream()
                                        .filter(name -> Names.find(name, file.layout.columns())
                                                .isEmpty())
                                        .toList(),
                                "and")
                        + ", which other files have; its values there are missing"));
    }

    private Place place(int line) {
        Map.Entry<Integer, Opened> file = Objects.requireNonNullElse(starts.lowerEntry(line), starts.firstEntry());
        return file.getValue().layout.place(line - file.getKey());
    }
}
