package org.auspex.compiler.lsp;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.net.URI;
import java.net.URLEncoder;
import java.nio.file.Path;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.auspex.runtime.data.Hashes;

/**
 * What a buffer's URI says of its place. Editors send URIs that the standard forbids, so none is refused.
 *
 * @param path for a revision, that of its file; for a buffer with no path, a made-up one in the current folder
 * @param isFile whether the buffer stands for the file at that path, so that the files beside it are the ones it means
 */
record Address(Path path, boolean isFile) {
    private static final Pattern PARTS = Pattern.compile("([^:/]+):(?://([^/]*))?(/[^?#]*).*", Pattern.DOTALL);
    private static final Pattern UNESCAPED = Pattern.compile("%(?!\\p{XDigit}{2})|[^%/:\\w.~-]+");

    static Address of(String uri) {
        Address nowhere =
                new Address(Path.of("buffer-" + Hashes.of(uri).substring(0, 16)).toAbsolutePath(), false);
        Matcher parts = PARTS.matcher(uri);
        if (!parts.matches()) {
            return nowhere;
        }
        boolean isFile = parts.group(1).equalsIgnoreCase("file");
        String host = parts.group(2);
        boolean remote = isFile && host != null && !host.isEmpty() && !host.equalsIgnoreCase("localhost");
        try {
            Path path = Path.of(URI.create("file://" + (remote ? host : "") + escaped(parts.group(3))))
                    .normalize();
            return path.getFileName() == null ? nowhere : new Address(path, isFile);
        } catch (IllegalArgumentException noPathOnThisSystem) {
            return nowhere;
        }
    }

    private static String escaped(String path) {
        return UNESCAPED
                .matcher(path)
                .replaceAll(found -> URLEncoder.encode(found.group(), UTF_8).replace("+", "%20"));
    }

    /** Also through a link. */
    boolean isFileAt(Path other) {
        try {
            return isFile && (path.equals(other) || path.toRealPath().equals(other.toRealPath()));
        } catch (IOException absent) {
            return false;
        }
    }
}
