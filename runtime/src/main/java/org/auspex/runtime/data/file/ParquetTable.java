package org.auspex.runtime.data.file;

import static java.util.stream.Collectors.joining;

import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.auspex.runtime.data.Hashes;
import org.auspex.runtime.data.file.ParquetPart.Stretch;
import org.auspex.runtime.data.parquet.Column;
import org.auspex.runtime.data.parquet.Footer;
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
                    .hint("a folder is read if it holds Parquet files")
                    .failure();
        }
        format.refuseTextOptions();
        format.refuseSheet();
        Set<String> names = new LinkedHashSet<>();
        NavigableMap<Integer, String> starts = new TreeMap<>();
        long rows = 0;
        for (ParquetPart part : parts) {
            Set<String> own = new LinkedHashSet<>();
            for (String name : part.names()) {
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
        this.schema = new Schema(List.copyOf(names), starts);
    }

    /** Refuses a table past the limits of one machine, by what its footers declare. */
    DataFile withinLimits() {
        double rows = stretches.stream().mapToDouble(one -> one.group().rows()).sum();
        double bytes = stretches.stream()
                .flatMap(one -> one.group().chunks().stream())
                .mapToDouble(Footer.Chunk::unpacked)
                .sum();
        ByteSurvey.requireCells(rows * schema.names().size(), shownAs);
        if (bytes > ByteSurvey.MOST_BYTES) {
            throw ByteSurvey.tooLarge(shownAs, "4 GB, unpacked");
        }
        return new DataFile(hash(parts.stream().map(ParquetPart::hash).toList()), List.of(this));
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
                        : "; left out, since no cell can hold a list, a map or an interval: "
                                + Wording.quoted(compound, "and"));
    }

    @Override
    public List<String> doubts() {
        return stretches.stream()
                .map(Stretch::part)
                .filter(part -> part.names().size() < schema.names().size())
                .limit(1)
                .map(part -> {
                    List<String> lacking = new ArrayList<>(schema.names());
                    lacking.removeAll(part.names());
                    return "`" + part.shownAs() + "` lacks " + Wording.quoted(lacking, "and")
                            + ", which other files of the folder have; its values there are missing";
                })
                .toList();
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
