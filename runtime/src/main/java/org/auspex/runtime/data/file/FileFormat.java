package org.auspex.runtime.data.file;

import java.nio.charset.Charset;
import java.util.Optional;

/**
 * What a spec says of a file's format. Whatever is empty is detected.
 *
 * @param separator a space stands for aligned text
 */
public record FileFormat(Optional<Charset> encoding, Optional<Character> separator, Optional<String> sheet) {
    public static final FileFormat DETECTED = new FileFormat(Optional.empty(), Optional.empty(), Optional.empty());
}
