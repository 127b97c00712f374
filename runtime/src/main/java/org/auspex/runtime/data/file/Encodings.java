package org.auspex.runtime.data.file;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.function.Function;
import org.auspex.runtime.data.problem.Place;
import org.auspex.runtime.data.problem.Problem;

/** Finds the encoding of a data file or a spec. */
public final class Encodings {
    private Encodings() {}

    /** When the bytes are no text in one encoding, {@code kind} makes the problem. */
    public static Charset detect(ByteSource source, ByteCounts counts, String shownAs, Function<String, Problem> kind)
            throws IOException {
        if (source.startsWith(0xff, 0xfe, 0, 0) || source.startsWith(0, 0, 0xfe, 0xff)) {
            return Charset.forName("UTF-32");
        }
        // Without a mark, UTF-16 shows in the zero half of each digit and separator.
        int[] zeros = new int[2];
        try (InputStream in = source.open()) {
            byte[] start = in.readNBytes(4096);
            for (int i = 0; i < start.length; i++) {
                zeros[i % 2] += start[i] == 0 ? 1 : 0;
            }
            int enough = start.length / 16;
            if (source.startsWith(0xff, 0xfe) || (zeros[1] > enough && zeros[1] > 8 * zeros[0])) {
                return StandardCharsets.UTF_16LE;
            } else if (source.startsWith(0xfe, 0xff) || (zeros[0] > enough && zeros[0] > 8 * zeros[1])) {
                return StandardCharsets.UTF_16BE;
            }
        }
        if (zeros[0] + zeros[1] > 0) {
            throw kind.apply("`" + shownAs + "` is not a text file").failure();
        }
        if (counts.invalid() == 0) {
            return UTF_8;
        }
        if (counts.clearLines() > 0 || counts.valid() >= counts.invalid() || source.startsWith(0xef, 0xbb, 0xbf)) {
            throw kind.apply("this line is not UTF-8, though other text in the file is")
                    .hint("save the whole file in one encoding")
                    .at(Place.ofLine(shownAs, (int) counts.firstInvalidLine()))
                    .failure();
        }
        return CodePages.likeliest(source);
    }

    /** The text of a small file, in whatever encoding it has. */
    public static String decode(byte[] bytes, String shownAs, Function<String, Problem> kind) throws IOException {
        ByteSource source = () -> new ByteArrayInputStream(bytes);
        return new String(bytes, detect(source, new ByteSurvey(source, shownAs).counts(), shownAs, kind));
    }
}
