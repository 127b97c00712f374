package org.auspex.runtime.data.file;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.charset.Charset;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.DigestInputStream;
import java.security.MessageDigest;
import java.util.List;
import org.auspex.runtime.data.Hashes;
import org.auspex.runtime.data.problem.FileProblems;
import org.auspex.runtime.data.problem.Problem;

/**
 * A data file, recognised by its content and not by its name.
 *
 * @param hash the SHA-256 of its bytes, after any gzip is undone
 * @param views the ways to see it as rows, the likelier first
 */
public record DataFile(String hash, List<RowSource> views) {

    public static DataFile open(Path file, String shownAs, FileFormat format) {
        try {
            if (Files.exists(file) && !Files.isRegularFile(file)) {
                throw new FileSystemException(shownAs, null, "it is not an ordinary file");
            }
            return open(() -> Files.newInputStream(file), shownAs, format);
        } catch (IOException e) {
            throw FileProblems.reading(file, shownAs, e, Problem::inData)
                    .about("path")
                    .failure();
        }
    }

    /** For bytes that lie anywhere. A workbook's are opened several times, and skipped through. */
    public static DataFile open(ByteSource stored, String shownAs, FileFormat format) throws IOException {
        if (stored.isZip()) {
            refuse(format.encoding().isPresent(), "encoding", "text files");
            refuse(format.separator().isPresent(), "separator", "text files");
            MessageDigest digest = Hashes.start();
            try (InputStream in = new DigestInputStream(stored.open(), digest)) {
                long length = in.transferTo(OutputStream.nullOutputStream());
                return new DataFile(Hashes.finish(digest), Workbook.sheets(stored, length, shownAs, format.sheet()));
            }
        }
        ByteSource bytes = text(stored, shownAs, format);
        ByteSurvey survey = new ByteSurvey(bytes, shownAs);
        TextFile text = decoded(bytes, survey.counts(), shownAs, format);
        return new DataFile(survey.hash(), text.splittings(format.separator()));
    }

    /** The bytes of a file that is no workbook; refuses the binary formats that people mistake for one. */
    public static ByteSource text(ByteSource stored, String shownAs, FileFormat format) throws IOException {
        if (stored.startsWith(0xd0, 0xcf, 0x11, 0xe0)) {
            throw Problem.inData("`" + shownAs + "` is an old or password-protected Excel file")
                    .hint("save it as xlsx or CSV, without a password")
                    .about("path")
                    .failure();
        }
        if (stored.isParquet()) {
            throw Problem.inData("`" + shownAs + "` is a Parquet file")
                    .hint("run with --engine spark")
                    .about("path")
                    .failure();
        }
        refuse(format.sheet().isPresent(), "sheet", "xlsx files");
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

    private static void refuse(boolean given, String option, String files) {
        if (given) {
            throw Problem.inSpec("`" + option + "` applies to " + files + " only")
                    .about(option)
                    .failure();
        }
    }
}
