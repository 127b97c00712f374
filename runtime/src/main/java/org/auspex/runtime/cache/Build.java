package org.auspex.runtime.cache;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.MessageDigest;
import java.util.UUID;
import java.util.stream.Stream;
import java.util.zip.ZipFile;
import org.auspex.runtime.data.Hashes;
import org.auspex.runtime.data.Memo;

/** Tells this program from any other that might compute a different digit: its code, its Java and its processor family. */
public final class Build {
    private static final Memo<String> CODE = new Memo<>(Build::hashOfCode);

    private Build() {}

    public static String id() {
        return Hashes.of(CODE.get()
                + System.getProperty("java.vm.version")
                + System.getProperty("java.vm.name")
                + System.getProperty("os.arch"));
    }

    /** A jar lists a checksum for each entry, so it need not be unpacked. Code that cannot be read matches no other run. */
    private static String hashOfCode() {
        try {
            Path code = Path.of(Build.class
                    .getProtectionDomain()
                    .getCodeSource()
                    .getLocation()
                    .toURI());
            MessageDigest digest = Hashes.start();
            if (Files.isDirectory(code)) {
                try (Stream<Path> files = Files.walk(code)) {
                    for (Path file : files.filter(Files::isRegularFile).sorted().toList()) {
                        digest.update(Files.readAllBytes(file));
                    }
                }
            } else {
                try (ZipFile jar = new ZipFile(code.toFile())) {
                    ByteBuffer sums = ByteBuffer.allocate(Long.BYTES * jar.size());
                    jar.stream().forEach(entry -> sums.putLong(entry.getCrc() << 32 | entry.getSize()));
                    digest.update(sums.array());
                }
            }
            return Hashes.finish(digest);
        } catch (IOException | java.net.URISyntaxException | RuntimeException e) {
            return UUID.randomUUID().toString();
        }
    }
}
