package org.auspex.spark;

import static java.util.stream.Collectors.joining;

import java.io.IOException;
import java.io.InputStream;
import java.io.Serializable;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.stream.LongStream;
import org.apache.spark.api.java.JavaRDD;
import org.auspex.runtime.data.Hashes;
import org.auspex.runtime.data.binary.Decoder;
import org.auspex.runtime.data.binary.Encoder;
import org.auspex.runtime.data.file.ByteCounts;
import org.auspex.runtime.data.file.ByteSource;
import org.auspex.runtime.data.file.ByteSurvey;
import org.auspex.runtime.data.file.Row;
import org.auspex.runtime.data.file.RowSource;
import org.auspex.runtime.data.file.text.TextFile;
import org.auspex.runtime.data.file.text.TextRows;
import org.auspex.runtime.data.layout.DataFile;
import org.auspex.runtime.data.layout.Located;
import org.auspex.runtime.data.problem.Failure;
import org.auspex.runtime.data.problem.Problem;
import org.auspex.runtime.data.table.ReadOptions;
import org.jspecify.annotations.Nullable;

/** Reads a text file, JSON or a workbook with the local engine's reader, in as many parts as its form allows. */
final class TextInput {
    private static final long LARGEST_PART = 16_000_000;

    /** Titles and units lie in the first part, and notes in the last, if each has this many lines. */
    private static final int LINES_AT_ENDS = 1100;

    /** Bytes of the file; {@code to} is negative for all of them, unpacked. */
    private record Stretch(long from, long to, long linesBefore) implements Serializable {
        ByteSource of(StoredFile file) throws IOException {
            return to < 0 ? file.unpacked() : file.lines(from, to);
        }
    }

    /** {@code problem} is encoded, and empty if the bytes are within the limits. */
    private record Surveyed(String hash, @Nullable ByteCounts counts, byte[] problem) implements Serializable {}

    private TextInput() {}

    static Input read(Session session, Plan plan, String source, ReadOptions options, StoredFile file, int leastParts)
            throws IOException {
        if (file.isZip() || DataFile.isJson(file, options.format())) {
            DataFile book = DataFile.open(file, options.shownAs(), options.format());
            Shape shape = Shape.of(Located.in(book.views(), options.arrangement(), options.shownAs()));
            return new Input(
                    shape,
                    book.hash(),
                    session.context.parallelize(List.of(0), 1).map(part -> {
                        ReadOptions own = plan.optionsOf(source);
                        Located table = Located.in(
                                DataFile.open(file, own.shownAs(), own.format()).views(),
                                own.arrangement(),
                                own.shownAs());
                        return Parsed.of(
                                new Parsed.Position(source, 0, 0, true),
                                own,
                                shape,
                                sink -> table.view().read(table.header().line(), sink));
                    }));
        }
        ByteSource text = DataFile.text(file, options.shownAs(), options.format());
        List<Stretch> stretches = stretches(file, leastParts);
        List<Surveyed> surveys = survey(session, file, stretches, options.shownAs());
        List<ByteCounts> counts =
                surveys.stream().map(one -> Objects.requireNonNull(one.counts)).toList();
        ByteCounts all = counts.stream().reduce(ByteCounts::followedBy).orElseThrow();
        TextFile whole = DataFile.decoded(text, all, options.shownAs(), options.format());
        Located table =
                Located.in(whole.splittings(options.format().separator()), options.arrangement(), options.shownAs());
        Shape shape = Shape.of(table);
        boolean divisible = !all.openQuotes()
                && shape.layout(options).rowsStandAlone()
                && options.arrangement().lastLine() == Integer.MAX_VALUE;
        List<Stretch> parts = divisible && stretches.size() > 1
                ? withLongEnds(stretches, counts, all.lines())
                : List.of(new Stretch(0, -1, 0));
        String encoding = whole.encoding().name();
        int last = parts.size() - 1;
        JavaRDD<Parsed> parsed = session.context
                .parallelize(parts, parts.size())
                .zipWithIndex()
                .map(numbered -> {
                    ReadOptions own = plan.optionsOf(source);
                    int part = numbered._2().intValue();
                    int before = Row.number(numbered._1().linesBefore);
                    Located found = Located.in(
                            new TextFile(file.unpacked(), Charset.forName(encoding), own.shownAs(), 0)
                                    .splittings(own.format().separator()),
                            own.arrangement(),
                            own.shownAs());
                    RowSource rows = ((TextRows) found.view())
                            .within(new TextFile(
                                    numbered._1().of(file), Charset.forName(encoding), own.shownAs(), before));
                    return Parsed.of(
                            new Parsed.Position(source, part, before, part == last),
                            own,
                            shape,
                            sink -> rows.read(found.header().line(), sink));
                });
        return new Input(
                shape,
                surveys.size() == 1
                        ? surveys.get(0).hash
                        : "of parts: "
                                + Hashes.of(surveys.stream().map(Surveyed::hash).collect(joining())),
                parsed);
    }

    /** Packed bytes, and encodings with zero bytes, cannot be cut at line ends. */
    private static List<Stretch> stretches(StoredFile file, int leastParts) throws IOException {
        long size = file.length();
        boolean wide;
        try (InputStream in = file.open()) {
            wide = new String(in.readNBytes(4096), StandardCharsets.ISO_8859_1).indexOf('\0') >= 0;
        }
        long count = Math.min(size / 20_000, Math.max(leastParts, size / LARGEST_PART + 1));
        if (wide || count < 2 || file.isGzip()) {
            return List.of(new Stretch(0, -1, 0));
        }
        return LongStream.range(0, count)
                .mapToObj(i -> new Stretch(size / count * i, i == count - 1 ? size : size / count * (i + 1), 0))
                .toList();
    }

    private static List<Surveyed> survey(Session session, StoredFile file, List<Stretch> stretches, String shownAs) {
        List<Surveyed> surveys = session.context
                .parallelize(stretches, stretches.size())
                .map(stretch -> {
                    try {
                        ByteSurvey survey = new ByteSurvey(stretch.of(file), shownAs);
                        return new Surveyed(survey.hash(), survey.counts(), new byte[0]);
                    } catch (Failure failure) {
                        Encoder out = new Encoder();
                        out.put(failure.problem());
                        return new Surveyed("", null, out.bytes());
                    }
                })
                .collect();
        for (Surveyed one : surveys) {
            if (one.problem.length > 0) {
                throw new Decoder(one.problem).get(Problem.class).failure();
            }
        }
        return surveys;
    }

    private static List<Stretch> withLongEnds(List<Stretch> stretches, List<ByteCounts> counts, long lines) {
        List<Stretch> parts = new ArrayList<>();
        long before = 0;
        for (int i = 0; i < stretches.size(); i++) {
            if (i == 0 || (before >= LINES_AT_ENDS && lines - before >= LINES_AT_ENDS)) {
                parts.add(new Stretch(stretches.get(i).from, stretches.get(i).to, before));
            } else {
                Stretch open = parts.remove(parts.size() - 1);
                parts.add(new Stretch(open.from, stretches.get(i).to, open.linesBefore));
            }
            before += counts.get(i).lines();
        }
        return parts;
    }
}
