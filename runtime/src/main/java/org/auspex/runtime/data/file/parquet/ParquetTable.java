package org.auspex.runtime.data.file.parquet;

import static java.util.stream.Collectors.joining;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.auspex.runtime.data.Hashes;
import org.auspex.runtime.data.file.ByteSurvey;
import org.auspex.runtime.data.file.FileFormat;
import org.auspex.runtime.data.file.Row;
import org.auspex.runtime.data.file.RowSource;
import org.auspex.runtime.data.file.Schema;
import org.auspex.runtime.data.file.Stored;
import org.auspex.runtime.data.file.parquet.ParquetPart.Stretch;
import org.auspex.runtime.data.problem.Wording;

/** A Parquet file, or a folder of them, as one table. Its parts' columns are matched by name. */
public final class ParquetTable implements RowSource {
    private final String shownAs;
    private final List<ParquetPart> parts;
    private final List<Stretch> stretches = new ArrayList<>();
    private final Schema schema;

    /** Reads only the footers. */
    public ParquetTable(Stored stored, String shownAs, FileFormat format) {
        this.shownAs = shownAs;
        this.parts = ParquetPart.under(stored, shownAs, Map.of());
        if (parts.isEmpty()) {
            throw ParquetPart.refusal(shownAs, "is a folder, not a file")
                    .hint(
                            "a folder is read if it holds data files; a pattern such as `*/*.csv` reaches into its folders")
                    .failure();
        }
        format.refuseTextOptions();
        format.refuseSheet();
        Set<String> names = new LinkedHashSet<>();
        NavigableMap<Integer, String> starts = new TreeMap<>();
        long rows = 0;
        for (ParquetPart part : parts) {
            Set<String> own = new LinkedHashSet<>();
            for (String name : namesOf(part)) {
                if (!own.add(name)) {
                    throw ParquetPart.refusal(part.shownAs(), "has two columns named `" + name + "`")
                            .failure();
                }
            }
            names.addAll(own);
            starts.put(Row.number(rows), part.shownAs());
            long first = rows;
            for (Footer.RowGroup group : part.footer().groups()) {
                stretches.add(new Stretch(part, group, rows - first, rows));
                rows += group.rows();
            }
        }
        if (names.isEmpty()) {
            throw ParquetPart.refusal(shownAs, "has no column of numbers, times or text")
                    .failure();
        }
        Set<String> index = new HashSet<>();
        for (ParquetPart part : parts) {
            index.addAll(part.footer().types().index());
            rangeOf(part).ifPresent(index::add);
        }
        this.schema = new Schema(List.copyOf(names), starts, zones(), index);
    }

    private List<String> namesOf(ParquetPart part) {
        return Stream.concat(part.storedNames().stream(), rangeOf(part).stream())
                .toList();
    }

    /** In a folder, a range without a name only says which slice of a frame the file was. */
    private Optional<String> rangeOf(ParquetPart part) {
        return part.range()
                .filter(range -> parts.size() == 1 || !range.name().isEmpty())
                .map(ParquetPart::name);
    }

    /** Those on which all files agree. */
    private Map<String, String> zones() {
        Map<String, String> zones = new HashMap<>();
        for (ParquetPart part : parts) {
            Map<String, String> noted = part.footer().types().zones();
            for (Column column : part.footer().columns()) {
                String zone = ParquetCells.holdsInstants(column) ? noted.getOrDefault(column.name(), "") : "";
                zones.merge(column.name(), zone, (one, other) -> one.equals(other) ? one : "");
            }
            // Arrow names a folder by its time in UTC.
            part.partition().keySet().forEach(name -> zones.putIfAbsent(name, noted.getOrDefault(name, "")));
        }
        zones.values().removeIf(String::isEmpty);
        return zones;
    }

    /** The hash of its bytes. It refuses a table past the limits of one machine, by what its footers declare. */
    public String hashWithinLimits() {
        double rows = stretches.stream().mapToDouble(one -> one.group().rows()).sum();
        double bytes = stretches.stream()
                .flatMap(one -> one.group().chunks().stream())
                .mapToDouble(Footer.Chunk::unpacked)
                .sum();
        ByteSurvey.requireCells(rows * schema.names().size(), shownAs);
        if (bytes > ByteSurvey.MOST_BYTES) {
            throw ByteSurvey.tooLarge(shownAs, "4 GB, unpacked");
        }
        return hash(parts.stream().map(ParquetPart::hash).toList());
    }

    public List<ParquetPart> parts() {
        return parts;
    }

    /** The table's hash, from those of its parts. Their names do not count, since writers draw them at random. */
    public String hash(List<String> ofParts) {
        if (parts.size() == 1 && parts.get(0).partition().isEmpty()) {
            return ofParts.get(0);
        }
        return Hashes.of(IntStream.range(0, parts.size())
                .mapToObj(i -> ofParts.get(i) + parts.get(i).partition())
                .collect(joining("\n")));
    }

    public List<Stretch> stretches() {
        return stretches;
    }

    @Override
    public Optional<Schema> schema() {
        return Optional.of(schema);
    }

    @Override
    public String description() {
        List<String> compound = parts.stream()
                .flatMap(part -> part.footer().columns().stream())
                .filter(column -> column.meaning() == Column.Meaning.COMPOUND)
                .map(Column::name)
                .distinct()
                .toList();
        return "Parquet" + (parts.size() > 1 ? ", in " + Wording.count(parts.size(), "file") : "")
                + (compound.isEmpty()
                        ? ""
                        : "; left out, since no cell can hold a list or a map: " + Wording.quoted(compound, "and"));
    }

    @Override
    public List<String> doubts() {
        return Stream.concat(lackedColumns(), lostIndex()).toList();
    }

    /** Each file of a folder may note the range of the whole frame, which does not say where its own rows stood. */
    private Stream<String> lostIndex() {
        return parts.stream()
                .flatMap(part -> part.footer().types().ranges().stream())
                .map(FrameTypes.Range::name)
                .filter(name -> !name.isEmpty() && !schema.names().contains(name))
                .limit(1)
                .map(name -> "pandas did not store the index `" + name
                        + "` with the rows; to keep it, save the frame after `reset_index()`");
    }

    private Stream<String> lackedColumns() {
        return stretches.stream()
                .map(Stretch::part)
                .filter(part -> namesOf(part).size() < schema.names().size())
                .limit(1)
                .map(part -> {
                    List<String> lacking = new ArrayList<>(schema.names());
                    lacking.removeAll(namesOf(part));
                    return "`" + part.shownAs() + "` lacks " + Wording.quoted(lacking, "and")
                            + ", which other files of the folder have; its values there are missing";
                });
    }

    @Override
    public void read(int headerLine, Predicate<Row> sink) {
        for (Stretch stretch : stretches) {
            if (!stretch.read(schema.names(), sink)) {
                return;
            }
        }
    }
}
