package org.auspex.compiler;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.sun.source.tree.CompilationUnitTree;
import com.sun.source.tree.ConditionalExpressionTree;
import com.sun.source.util.JavacTask;
import com.sun.source.util.SourcePositions;
import com.sun.source.util.TreeScanner;
import com.sun.source.util.Trees;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;
import javax.tools.JavaCompiler;
import javax.tools.StandardJavaFileManager;
import javax.tools.ToolProvider;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A {@code ? :} inside another hides which case gives which answer. */
class NestedConditionalsTest {
    @ParameterizedTest
    @ValueSource(strings = {"runtime", "compiler", "spark"})
    void mainCodeHasNone(String module) throws IOException {
        assertThat(nestedIn(Path.of("..", module, "src", "main", "java")))
                .as("write an early return, a switch or a small method in place of each")
                .isEmpty();
    }

    @Test
    void oneIsFoundByItsLine(@TempDir Path folder) throws IOException {
        Path file = Files.writeString(folder.resolve("A.java"), """
                class A {
                    int beside(int x) { return (x > 0 ? 1 : 0) + (x > 9 ? 1 : 0); }
                    int inside(int x) { return x > 0 ? 1 : Math.abs(x < 0 ? -1 : 0); }
                }
                """);
        assertThat(nestedIn(folder)).containsExactly(file + ":3");
    }

    private static List<String> nestedIn(Path folder) throws IOException {
        JavaCompiler javac = ToolProvider.getSystemJavaCompiler();
        List<String> places = new ArrayList<>();
        try (Stream<Path> all = Files.walk(folder);
                StandardJavaFileManager files = javac.getStandardFileManager(null, Locale.ROOT, UTF_8)) {
            List<Path> sources =
                    all.filter(file -> file.toString().endsWith(".java")).toList();
            JavacTask task = (JavacTask)
                    javac.getTask(null, files, null, null, null, files.getJavaFileObjectsFromPaths(sources));
            SourcePositions positions = Trees.instance(task).getSourcePositions();
            for (CompilationUnitTree unit : task.parse()) {
                new TreeScanner<Void, Boolean>() {
                    @Override
                    public Void visitConditionalExpression(ConditionalExpressionTree tree, Boolean insideAnother) {
                        if (insideAnother) {
                            long line = unit.getLineMap().getLineNumber(positions.getStartPosition(unit, tree));
                            places.add(unit.getSourceFile().getName() + ":" + line);
                        }
                        return super.visitConditionalExpression(tree, true);
                    }
                }.scan(unit, false);
            }
        }
        return places;
    }
}
