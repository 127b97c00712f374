package org.auspex.runtime.data.layout;

import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.security.DigestInputStream;
import java.security.MessageDigest;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.zip.ZipException;
import org.auspex.runtime.data.Hashes;
import org.auspex.runtime.data.file.ByteCounts;
import org.auspex.runtime.data.file.ByteSource;
import org.auspex.runtime.data.file.ByteSurvey;
import org.auspex.runtime.data.file.CodePages;
import org.auspex.runtime.data.file.Encodings;
import org.auspex.runtime.data.file.FileFormat;
import org.auspex.runtime.data.file.RowSource;
import org.auspex.runtime.data.file.Stored;
import org.auspex.runtime.data.file.json.JsonFile;
import org.auspex.runtime.data.file.parquet.ParquetTable;
import org.auspex.runtime.data.file.text.TextFile;
import org.auspex.runtime.data.file.xlsx.Workbook;
import org.auspex.runtime.data.problem.FileProblems;
import org.auspex.runtime.data.problem.Problem;

/**
 * A data file, recognised by its content and not by its name.
 *
 * @param hash the SHA-256 of its bytes, after any gzip is undone
 * @param views the ways to see it as rows, the likelier first
 */
public record DataFile(String hash, List<RowSource> views) {
    /** An object's first name; an empty list; or a list's first object, or first value and a comma. */
    private static final String JSON_START = "\\{\\s*(}|//|[\"'].*?[\"']\\s*:)|\\[\\s*]\\s*$"
            + "|\\[[\\[\\s]*(//|\\{|(-?\\d[\\d.eE+-]*|null|NaN|\"[^\"]*\")\\s*,)";

    /** Markdown's fence is passed over too, so that the error is about it. */
    private static final String COMMENTS = "^(?:\\s++|(?://|```).*+|/\\*[\\s\\S]*?\\*/)*+";

    /** How the other files of data frames begin. */
    private static final Map<String, String> OTHER_FORMATS = Map.of(
            "packed by zstd", "\\(\\xb5/\\xfd",
            "packed by bzip2", "BZh\\d1AY&SY",
            "packed by xz", "\\xfd7zXZ\\x00",
            "an Arrow or Feather file", "ARROW1\\x00|\\xff{4}..\\x00\\x00",
            "an Avro file", "Obj\\x01",
            "a Python pickle", "\\x80[\\x02-\\x05]");

    public static DataFile open(Path file, String shownAs, FileFormat format) {
        try {
            Stored stored = new Stored.Local(file);
            return stored.isFolder() || stored.isParquet()
                    ? of(new ParquetTable(stored, shownAs, format))
                    : open(stored, shownAs, format);
        } catch (IOException e) {
            throw FileProblems.reading(file, shownAs, e, Problem::inData)
                    .about("path")
                    .failure();
        }
    }

    /** For bytes that lie anywhere, and are not Parquet. A workbook's are opened several times, and skipped through. */
    public static DataFile open(ByteSource stored, String shownAs, FileFormat format) throws IOException {
        if (stored.isZip()) {
            format.refuseTextOptions();
            MessageDigest digest = Hashes.start();
            try (InputStream in = new DigestInputStream(stored.open(), digest)) {
                long length = in.transferTo(OutputStream.nullOutputStream());
                return new DataFile(Hashes.finish(digest), Workbook.sheets(stored, length, shownAs, format.sheet()));
            }
        }
        if (isJson(stored, format)) {
            ByteSource json = stored.unpacked();
            ByteSurvey survey = ByteSurvey.ofJson(json, shownAs);
            return new DataFile(
                    survey.hash(), JsonFile.tables(decoded(json, survey.counts(), shownAs, format), format.sheet()));
        }
        ByteSource bytes = text(stored, shownAs, format);
        ByteSurvey survey = new ByteSurvey(bytes, shownAs);
        TextFile text = decoded(bytes, survey.counts(), shownAs, format);
        return new DataFile(survey.hash(), text.splittings(format.separator()));
    }

    /** Whether it begins as JSON does, which a header such as {@code [date],[sales]} does not. A separator says that it is not. */
    public static boolean isJson(ByteSource stored, FileFormat format) throws IOException {
        try (InputStream in = stored.unpacked().open()) {
            // Without zeros and byte-order marks, ASCII reads the same in any encoding.
            String start = new String(in.readNBytes(4096), StandardCharsets.ISO_8859_1)
                    .replace("\0", "")
                    .replaceFirst("^[\\xef\\xbb\\xbf\\xfe\\xff]+", "")
                    .replaceFirst(COMMENTS, "");
            return format.separator().isEmpty()
                    && (start.startsWith("{") || start.startsWith("["))
                    && Pattern.compile(JSON_START).matcher(start).lookingAt();
        } catch (EOFException | ZipException damaged) {
            return false;
        }
    }

    /** The bytes of a file that is no workbook; refuses the binary formats that people mistake for one. */
    public static ByteSource text(ByteSource stored, String shownAs, FileFormat format) throws IOException {
        if (stored.startsWith(0xd0, 0xcf, 0x11, 0xe0)) {
            throw Problem.inData("`" + shownAs + "` is an old or password-protected Excel file")
                    .hint("save it as xlsx or CSV, without a password")
                    .about("path")
                    .failure();
        }
        try (InputStream in = stored.open()) {
            String start = new String(in.readNBytes(16), StandardCharsets.ISO_8859_1);
            for (Map.Entry<String, String> other : OTHER_FORMATS.entrySet()) {
                if (Pattern.compile(other.getValue(), Pattern.DOTALL)
                        .matcher(start)
                        .lookingAt()) {
                    throw Problem.inData("`" + shownAs + "` is " + other.getKey() + ", which is not read")
                            .hint("save it as Parquet, or as CSV or JSON, plain or packed by gzip")
                            .about("path")
                            .failure();
                }
            }
        }
        format.refuseSheet();
        return stored.unpacked();
    }

    public static TextFile decoded(ByteSource bytes, ByteCounts counts, String shownAs, FileFormat format)
            throws IOException {
        Charset encoding = format.encoding().isPresent()
                ? format.encoding().get()
                : Encodings.detect(bytes, counts, shownAs, Problem::inData);
        return new TextFile(
                bytes, encoding, shownAs, 0, format.encoding().isEmpty() && CodePages.isStrange(encoding, bytes));
    }

    private static DataFile of(ParquetTable table) {
        return new DataFile(table.hashWithinLimits(), List.of(table));
    }
}
