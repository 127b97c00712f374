package org.auspex.runtime.data.file;

import java.nio.charset.Charset;
import java.util.Optional;
import org.auspex.runtime.data.problem.Problem;

/**
 * What a spec says of a file's format. Whatever is empty is detected.
 *
 * @param separator a space stands for aligned text
 */
public record FileFormat(Optional<Charset> encoding, Optional<Character> separator, Optional<String> sheet) {
    public static final FileFormat DETECTED = new FileFormat(Optional.empty(), Optional.empty(), Optional.empty());

    /** For a binary file. */
    public void refuseTextOptions() {
        refuse(encoding.isPresent(), "encoding", "text files");
        refuse(separator.isPresent(), "separator", "text files");
    }

    public void refuseSheet() {
        refuse(sheet.isPresent(), "sheet", "xlsx files and JSON");
    }

    private static void refuse(boolean given, String option, String files) {
        if (given) {
            throw Problem.inSpec("`" + option + "` applies to " + files + " only")
                    .about(option)
                    .failure();
        }
    }
}
