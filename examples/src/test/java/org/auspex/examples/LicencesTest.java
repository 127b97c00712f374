package org.auspex.examples;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.File;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Whatever is handed on carries the licences of what it contains. */
class LicencesTest {
    private static final Path BUILT = Path.of("..", "compiler", "target");
    private static final Pattern LEGAL =
            Pattern.compile("(?i).*(licen[cs]e|notice|copying|about\\.html)[^/]*(?<!\\.class)");
    private static final Pattern LINK = Pattern.compile("]\\(([^)]+)\\)");

    private static String text(ZipFile zip, String name) throws IOException {
        assertThat(zip.getEntry(name)).as(name).isNotNull();
        return new String(zip.getInputStream(zip.getEntry(name)).readAllBytes(), UTF_8).replace("\r", "");
    }

    private static boolean isBundled(ZipFile library, ZipFile jar) {
        return library.stream()
                .map(ZipEntry::getName)
                .anyMatch(name -> name.matches("(?!org/auspex/).*\\.(class|js)") && jar.getEntry(name) != null);
    }

    @Test
    void theJarAndTheArchiveHaveTheTextsOfEveryBundledLibrary() throws IOException {
        List<Path> archives = Workspace.find(BUILT, 1, ".zip");
        assumeTrue(!archives.isEmpty(), "needs `mvn package`");
        List<String> bundled = new ArrayList<>();
        try (ZipFile jar = new ZipFile(BUILT.resolve("auspex.jar").toFile());
                ZipFile archive = new ZipFile(archives.get(0).toFile())) {
            for (String path : System.getProperty("java.class.path").split(File.pathSeparator, -1)) {
                if (!path.endsWith(".jar")) {
                    continue;
                }
                try (ZipFile library = new ZipFile(path)) {
                    if (isBundled(library, jar)) {
                        // Maven keeps a jar in ARTIFACT/VERSION.
                        String artifact =
                                new File(path).getParentFile().getParentFile().getName();
                        bundled.add(artifact);
                        String top = archive.entries().nextElement().getName().replaceFirst("/.*", "");
                        assertCovered(artifact, library, jar, "META-INF/licenses/");
                        assertCovered(artifact, library, archive, top + "/licenses/");
                    }
                }
            }
        }
        assertThat(bundled).contains("asm", "echarts", "gson");
    }

    /** The index has a row for the library, which leads to all the texts that the library itself carries. */
    private static void assertCovered(String artifact, ZipFile library, ZipFile product, String folder)
            throws IOException {
        List<String> links = text(product, folder + "README.md")
                .lines()
                .filter(row -> row.contains("`" + artifact + "`"))
                .flatMap(row -> LINK.matcher(row).results().map(link -> link.group(1)))
                .toList();
        assertThat(links)
                .as("the texts for %s in %sREADME.md", artifact, folder)
                .isNotEmpty();
        List<String> texts = new ArrayList<>();
        for (String link : links) {
            texts.add(text(product, folder + link));
        }
        for (ZipEntry entry : library.stream().toList()) {
            if (LEGAL.matcher(entry.getName()).matches()) {
                assertThat(texts.contains(text(library, entry.getName())))
                        .as("%s of %s is among %s", entry, artifact, links)
                        .isTrue();
            }
        }
    }

    @Test
    void aReportHasTheTextsOfItsChartLibrary(@TempDir Path folder) {
        assertThat(new Workspace(folder).run("expect true").ok().text("report.html"))
                .contains("Apache ECharts\nCopyright", "END OF TERMS AND CONDITIONS", "Mike Bostock", "Baidu Inc.");
    }
}
