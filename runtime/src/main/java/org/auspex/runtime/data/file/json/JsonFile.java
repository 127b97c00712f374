package org.auspex.runtime.data.file.json;

import com.fasterxml.jackson.core.JsonParser;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.IntFunction;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.auspex.runtime.data.file.ByteSurvey;
import org.auspex.runtime.data.file.Names;
import org.auspex.runtime.data.file.Row;
import org.auspex.runtime.data.file.RowSource;
import org.auspex.runtime.data.file.json.JsonValue.Cell;
import org.auspex.runtime.data.file.json.JsonValue.Items;
import org.auspex.runtime.data.file.json.JsonValue.Members;
import org.auspex.runtime.data.file.json.JsonValue.Records;
import org.auspex.runtime.data.file.text.TextFile;
import org.auspex.runtime.data.problem.Failure;
import org.auspex.runtime.data.problem.Place;
import org.auspex.runtime.data.problem.Problem;
import org.auspex.runtime.data.problem.Wording;
import org.auspex.runtime.data.time.ZoneNames;

/** Finds the tables in a JSON file, by their shapes. */
public final class JsonFile {
    /** A name that labels a row and not a column: a number or a time. */
    private static final Pattern LABEL = Pattern.compile("-?\\d[^\\p{L}]*|(.*\\D)?\\d{4}(\\D.*)?|\\d{8}T.*");

    private static final Pattern WHOLE = Pattern.compile("0|-?[1-9]\\d{0,17}");
    private static final String INDEX = "index";
    private static final JsonValue NULL = new Cell("");

    private final String shownAs;
    private final List<JsonTable> tables = new ArrayList<>();

    /** Why something that is nearly a table is none, with its number of rows. */
    private record Flaw(Failure failure, int rows) {}

    private final Map<String, Flaw> flaws = new LinkedHashMap<>();

    private JsonFile(String shownAs) {
        this.shownAs = shownAs;
    }

    /** The table at the path that is wanted, or else all of them, the longest first. */
    public static List<RowSource> tables(TextFile file, Optional<String> wanted) {
        JsonText text = new JsonText(file);
        JsonFile found = new JsonFile(file.shownAs());
        try (JsonParser in = text.from(0)) {
            in.nextToken();
            JsonValue first = JsonValue.read(in, text);
            if (in.nextToken() == null) {
                found.search(first, "");
            } else if (!(first instanceof Members)) {
                throw Problem.inData("more follows the end of the JSON array")
                        .hint("a file holds one array, or an object on each line")
                        .at(Place.ofLine(
                                file.shownAs(), in.currentTokenLocation().getLineNr()))
                        .failure();
            }
            if (in.currentToken() != null || (found.tables.isEmpty() && isFlat(first))) {
                found.tables.add(lines(text));
            }
        } catch (IOException e) {
            throw text.unreadable(e, 0);
        }
        return found.chosen(wanted);
    }

    private static boolean isFlat(JsonValue value) {
        return value instanceof Members object && all(object.members().values(), Cell.class);
    }

    private static JsonTable lines(JsonText text) throws IOException {
        try (JsonParser in = text.from(0)) {
            JsonRecords records = new JsonRecords(text, JsonRecords.LINES);
            in.nextToken();
            records.survey(in);
            if (in.currentToken() != null) {
                throw records.stray();
            }
            return records.table("");
        }
    }

    private List<RowSource> chosen(Optional<String> wanted) {
        tables.removeIf(table -> table.columns().size() == 0);
        tables.sort(Comparator.comparingInt(JsonTable::count).reversed());
        List<String> paths = tables.stream().map(JsonTable::path).toList();
        int longest = tables.isEmpty() ? 0 : tables.get(0).count();
        flaws.forEach((path, flaw) -> {
            if (wanted.map(path::equals).orElse(flaw.rows >= longest)) {
                throw flaw.failure;
            }
        });
        if (tables.isEmpty()) {
            throw Problem.inData("`" + shownAs + "` is JSON, but holds no table")
                    .hint(
                            "a table is a list of records, as in [{\"date\": \"2020-01\", \"y\": 5}], or an object of columns")
                    .about("path")
                    .failure();
        } else if (wanted.isEmpty()) {
            return tables.stream().<RowSource>map(table -> table.among(paths)).toList();
        }
        String path = Names.find(wanted.get(), paths)
                .orElseThrow(() -> Problem.inSpec("`" + shownAs + "` has no table `" + wanted.get() + "`")
                        .hint(
                                paths.equals(List.of(""))
                                        ? "the whole file is one table"
                                        : Wording.suggest(wanted.get(), paths, "it has"))
                        .about("sheet")
                        .failure());
        return List.of(tables.get(paths.indexOf(path)));
    }

    private void search(JsonValue value, String path) {
        if (value instanceof Records list) {
            tables.add(list.records().table(path));
        } else if (value instanceof Members object) {
            searchObject(object.members(), path);
        } else if (value instanceof Items list && !list.items().isEmpty()) {
            List<JsonValue> items = list.items();
            if (all(items, Cell.class)) {
                addColumns(path, Map.of("value", items));
            } else if (items.get(0) instanceof Items first && all(first.items(), Cell.class)) {
                addRows(path, items, first.items());
            } else {
                IntStream.range(0, items.size()).forEach(i -> search(items.get(i), within(path, "" + (i + 1))));
            }
        }
    }

    private static String within(String path, String name) {
        return path.isEmpty() ? name : path + "." + name;
    }

    private static boolean all(Collection<JsonValue> values, Class<? extends JsonValue> kind) {
        return !values.isEmpty() && values.stream().allMatch(kind::isInstance);
    }

    private static boolean areLabels(Collection<String> names) {
        return !names.isEmpty()
                && names.stream().allMatch(name -> LABEL.matcher(name).matches());
    }

    private static List<JsonValue> items(Map<String, JsonValue> members, String name) {
        return members.get(name) instanceof Items list ? list.items() : List.of();
    }

    private void searchObject(Map<String, JsonValue> members, String path) {
        for (String names : List.of("columns", "column_names", "fields", "headers")) {
            for (String rows : List.of("data", "rows", "values")) {
                if (all(items(members, names), Cell.class) && all(items(members, rows), Items.class)) {
                    addRows(path, texts(items(members, names)), items(members, INDEX), items(members, rows));
                    return;
                }
            }
        }
        if (areLabels(members.keySet()) && all(members.values(), Cell.class)) {
            addLabelled(path, Map.of("value", members));
            return;
        }
        Map<String, List<JsonValue>> lists = new LinkedHashMap<>();
        Map<String, Map<String, JsonValue>> objects = new LinkedHashMap<>();
        members.forEach((name, value) -> {
            if (value instanceof Items list
                    && !list.items().isEmpty()
                    && list.items().get(0) instanceof Cell) {
                lists.put(name, list.items());
            } else if (value instanceof Members object) {
                objects.put(name, object.members());
            }
        });
        boolean labelsInside = objects.values().stream()
                .allMatch(inner -> areLabels(inner.keySet()) && !all(inner.values(), Members.class));
        if (!objects.isEmpty() && objects.size() == members.size()) {
            boolean labelsOutside = areLabels(members.keySet()) && holdCells(objects.values());
            if (labelsInside && labelsOutside) {
                addEitherWay(path, objects);
                return;
            } else if (labelsInside || labelsOutside) {
                addLabelled(path, labelsInside ? objects : transposed(objects));
                return;
            }
        }
        // Lists of mere words are tags or messages.
        if (lists.values().stream().flatMap(List::stream).anyMatch(JsonFile::hasDigit)) {
            addColumns(path, lists);
        }
        members.forEach((name, value) -> {
            boolean describesColumns = name.equals("schema") && members.containsKey("data");
            if (name.equals("data")
                    && value instanceof Records data
                    && members.get("schema") instanceof Members schema) {
                tables.add(data.records().table(within(path, name)).in(zones(schema)));
            } else if (!lists.containsKey(name) && !describesColumns) {
                search(value, within(path, name));
            }
        });
    }

    /** As pandas notes them in a Table Schema: {@code "fields": [{"name": "t", "tz": "Asia/Tokyo"}]}. */
    private static Map<String, String> zones(Members schema) {
        Map<String, String> zones = new HashMap<>();
        if (schema.members().get("fields") instanceof Records list) {
            JsonTable fields = list.records().table("");
            int name = fields.columns().position("name");
            int zone = fields.columns().position("tz");
            if (name >= 0 && zone >= 0) {
                fields.read(0, row -> {
                    zones.put(row.text(name), row.text(zone));
                    return true;
                });
            }
        }
        zones.values().removeIf(name -> ZoneNames.find(name).isEmpty());
        return zones;
    }

    /** Where both levels are labels, the inner are rows if they count from 0, as an index does. A spec's time column may turn that. */
    private void addEitherWay(String path, Map<String, Map<String, JsonValue>> objects) {
        boolean counted = objects.values().iterator().next().containsKey("0");
        int position = tables.size();
        addLabelled(path, counted ? objects : transposed(objects));
        if (tables.size() > position) {
            tables.set(position, tables.get(position).orTurned(() -> {
                JsonFile other = new JsonFile(shownAs);
                other.addLabelled(path, counted ? transposed(objects) : objects);
                return other.tables.stream().findFirst();
            }));
        }
    }

    private static boolean hasDigit(JsonValue value) {
        return value.cell().chars().anyMatch(Character::isDigit);
    }

    private static boolean holdCells(Collection<Map<String, JsonValue>> objects) {
        return objects.stream().flatMap(one -> one.values().stream()).anyMatch(Cell.class::isInstance);
    }

    private static Map<String, Map<String, JsonValue>> transposed(Map<String, Map<String, JsonValue>> rows) {
        Map<String, Map<String, JsonValue>> columns = new LinkedHashMap<>();
        rows.forEach((label, row) -> row.forEach((name, value) ->
                columns.computeIfAbsent(name, unused -> new LinkedHashMap<>()).put(label, value)));
        return columns;
    }

    private static List<String> texts(List<JsonValue> values) {
        Row row = new Row(0, values.stream().map(JsonValue::cell).toList());
        return IntStream.range(0, values.size()).mapToObj(row::text).toList();
    }

    private void addColumns(String path, Map<String, List<JsonValue>> columns) {
        List<String> names = List.copyOf(columns.keySet());
        List<List<JsonValue>> lists = List.copyOf(columns.values());
        int count = lists.get(0).size();
        for (int i = 1; i < names.size(); i++) {
            int own = lists.get(i).size();
            if (own != count) {
                flaw(
                        path,
                        Math.max(own, count),
                        Math.min(own, count) + 1,
                        "`" + names.get(i) + "` has " + Wording.count(own, "value") + ", but `" + names.get(0)
                                + "` has " + count);
                return;
            }
        }
        add(path, "JSON columns", names, count, row -> lists.stream().map(list -> list.get(row)));
    }

    /** Columns that give each value under its row's label. */
    private void addLabelled(String path, Map<String, Map<String, JsonValue>> columns) {
        Set<String> labels = new LinkedHashSet<>();
        columns.values().stream()
                .sorted(Comparator.comparingInt(column -> -column.size()))
                .forEach(column -> labels.addAll(column.keySet()));
        ByteSurvey.requireCells((double) labels.size() * columns.size(), shownAs);
        List<String> order = new ArrayList<>(labels);
        boolean whole = order.stream().allMatch(label -> WHOLE.matcher(label).matches());
        Comparator<String> byNumber = Comparator.comparingLong(Long::parseLong);
        // Writers that sort names put "10" before "2", and a column may leave labels out. Any other order is meant.
        if (whole
                && columns.values().stream()
                        .map(Map::keySet)
                        .allMatch(own -> isSorted(own, Comparator.naturalOrder()) || isSorted(own, byNumber))) {
            order.sort(byNumber);
        }
        addIndexed(
                path,
                "JSON values by label",
                List.copyOf(columns.keySet()),
                order.stream()
                        .<JsonValue>map(label -> new Cell(whole ? Row.TYPED + label : label.replace(Row.TYPED, ' ')))
                        .toList(),
                order.size(),
                row -> columns.values().stream().map(column -> column.getOrDefault(order.get(row), NULL)));
    }

    private static boolean isSorted(Collection<String> labels, Comparator<String> order) {
        return labels.stream().sorted(order).toList().equals(List.copyOf(labels));
    }

    /** A first row of words names the columns. */
    private void addRows(String path, List<JsonValue> rows, List<JsonValue> first) {
        boolean named = first.stream().allMatch(cell -> !cell.cell().startsWith("" + Row.TYPED))
                && texts(first).stream()
                        .noneMatch(text -> text.isEmpty() || LABEL.matcher(text).matches());
        List<String> names = named
                ? texts(first)
                : IntStream.rangeClosed(1, first.size())
                        .mapToObj(i -> "column" + i)
                        .toList();
        addRows(path, names, List.of(), rows.subList(named ? 1 : 0, rows.size()));
    }

    private void addRows(String path, List<String> names, List<JsonValue> index, List<JsonValue> rows) {
        List<List<JsonValue>> cells = new ArrayList<>();
        for (JsonValue row : rows) {
            List<JsonValue> own = row instanceof Items list ? list.items() : List.of();
            cells.add(own);
            if (own.size() != names.size()) {
                flaw(
                        path,
                        rows.size(),
                        cells.size(),
                        "this row is not a list of " + Wording.count(names.size(), "value") + ", one for each column");
                return;
            }
        }
        if (!index.isEmpty() && index.size() != rows.size()) {
            flaw(
                    path,
                    rows.size(),
                    Math.min(index.size(), rows.size()) + 1,
                    "`index` has " + Wording.count(index.size(), "value") + " for "
                            + Wording.count(rows.size(), "row"));
        } else {
            addIndexed(path, "JSON rows", names, index, rows.size(), row -> cells.get(row).stream());
        }
    }

    /** The rows' labels are a first column, or one for each of their levels, unless they only count the rows from 0. */
    private void addIndexed(
            String path,
            String shape,
            List<String> names,
            List<JsonValue> labels,
            int count,
            IntFunction<Stream<JsonValue>> rows) {
        if (IntStream.range(0, labels.size()).allMatch(i -> labels.get(i).cell().equals(Row.typed(i)))) {
            add(path, shape, names, count, rows);
            return;
        }
        List<List<JsonValue>> levels = labels.stream().map(IndexLevels::of).toList();
        int depth = levels.get(0).size();
        for (int row = 0; row < count; row++) {
            if (depth == 0 || levels.get(row).size() != depth) {
                flaw(
                        path,
                        count,
                        row + 1,
                        "the levels of this row's label cannot be told apart; save them as columns, as pandas does after `reset_index()`");
                return;
            }
        }
        List<String> all = new ArrayList<>(names);
        for (int level = 0; level < depth; level++) {
            String name = depth == 1 ? INDEX : "level_" + level;
            all.add(level, names.contains(name) ? "row_" + name : name);
        }
        add(path, shape, all, count, row -> Stream.concat(levels.get(row).stream(), rows.apply(row)));
    }

    private void add(String path, String shape, List<String> names, int count, IntFunction<Stream<JsonValue>> rows) {
        JsonColumns columns = new JsonColumns();
        IntFunction<List<String>> cells =
                row -> rows.apply(row).map(JsonValue::cell).toList();
        for (int row = 0; row < count; row++) {
            List<String> own = cells.apply(row);
            for (int i = 0; i < names.size(); i++) {
                if (!columns.add(names.get(i), own.get(i), row + 1)) {
                    flaw(path, count, 0, "two columns are named `" + names.get(i) + "`");
                    return;
                }
            }
        }
        tables.add(new JsonTable(path, shape, columns, count, sink -> {
            int row = 0;
            while (row < count && sink.test(new Row(row + 1, cells.apply(row)))) {
                row++;
            }
        }));
    }

    private void flaw(String path, int rows, int row, String message) {
        flaws.put(
                path,
                new Flaw(
                        Problem.inData((path.isEmpty() ? "" : "under `" + path + "`: ") + message)
                                .at(Place.ofRow(shownAs, row))
                                .failure(),
                        rows));
    }
}
