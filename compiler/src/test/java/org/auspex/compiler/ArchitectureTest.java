package org.auspex.compiler;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** The arrows between packages point one way. */
class ArchitectureTest {
    private static final JavaClasses CLASSES = new ClassFileImporter()
            .withImportOption(new ImportOption.DoNotIncludeTests())
            .importPackages("org.auspex");

    private static final List<String> LAYERS = List.of(
            "runtime.numerics",
            "runtime.data",
            "runtime.distribution",
            "runtime.forecast",
            "runtime.model",
            "runtime.inference",
            "runtime.statespace",
            "runtime.analysis",
            "runtime.perturbation",
            "runtime.methods",
            "runtime.systems",
            "runtime.evaluation",
            "runtime.collectives",
            "runtime.planning",
            "runtime.decision",
            "runtime.library",
            "runtime.cache",
            "runtime.graph",
            "runtime.report",
            "runtime.compare",
            "compiler.syntax",
            "compiler.check",
            "compiler.lower",
            "compiler.help",
            "compiler.lsp",
            "compiler.cli",
            "api");

    @Test
    void aLayerUsesOnlyThoseBeforeIt() {
        String[] packages =
                LAYERS.stream().map(layer -> "org.auspex." + layer + "..").toArray(String[]::new);
        for (int i = 0; i < packages.length - 1; i++) {
            noClasses()
                    .that()
                    .resideInAPackage(packages[i])
                    .should()
                    .dependOnClassesThat()
                    .resideInAnyPackage(Arrays.copyOfRange(packages, i + 1, packages.length))
                    .check(CLASSES);
        }
    }

    @Test
    void noTwoPackagesNeedEachOther() {
        slices().matching("org.auspex.(**)").should().beFreeOfCycles().check(CLASSES);
    }

    @Test
    void everyPackageSaysWhatItIsFor() throws IOException {
        for (String module : List.of("runtime", "compiler", "spark")) {
            try (Stream<Path> files = Files.walk(Path.of("..", module, "src", "main", "java"))) {
                files.filter(Files::isRegularFile)
                        .forEach(file -> assertThat(file.resolveSibling("package-info.java"))
                                .exists());
            }
        }
    }

    @Test
    void noMethodIsKnownToTheCompilerTheExecutorOrTheReport() {
        noClasses()
                .that()
                .resideInAnyPackage(
                        "org.auspex.compiler..", "org.auspex.runtime.graph..", "org.auspex.runtime.report..")
                .should()
                .dependOnClassesThat()
                .resideInAnyPackage(
                        "..runtime.perturbation..",
                        "..runtime.methods..",
                        "..runtime.analysis..",
                        "..runtime.systems..",
                        "..runtime.evaluation..",
                        "..runtime.collectives..",
                        "..runtime.planning..")
                .check(CLASSES);
    }

    @Test
    void onlyTheSyntaxPackageKnowsTheParser() {
        noClasses()
                .that()
                .resideOutsideOfPackages("org.auspex.compiler.syntax..", "org.auspex.grammar..")
                .should()
                .dependOnClassesThat()
                .resideInAnyPackage("org.antlr..", "org.auspex.grammar..")
                .check(CLASSES);
    }
}
