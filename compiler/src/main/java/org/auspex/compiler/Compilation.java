package org.auspex.compiler;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.auspex.compiler.check.CheckedSpec;
import org.auspex.compiler.check.Editions;
import org.auspex.compiler.check.SpecChecker;
import org.auspex.compiler.lower.Lowering;
import org.auspex.compiler.syntax.Overlay;
import org.auspex.compiler.syntax.Problems;
import org.auspex.compiler.syntax.SpecFile;
import org.auspex.compiler.syntax.SpecLoader;
import org.auspex.runtime.data.problem.Problem;
import org.auspex.runtime.graph.Program;

/**
 * The result of compiling a spec.
 *
 * @param program present when there are no errors
 * @param problems errors and warnings, in the order of the text
 */
public record Compilation(Optional<Program> program, List<Problem> problems) {
    /** Parses, checks and lowers a spec; no data are read, and no lock file. */
    public static Compilation of(Path spec, Map<String, String> settings) {
        return of(spec, settings, Overlay.NONE);
    }

    public static Compilation of(Path spec, Map<String, String> settings, Overlay overlay) {
        return of(spec, settings, overlay, Editions.NEWEST);
    }

    public static Compilation of(Path spec, Map<String, String> settings, Overlay overlay, Editions editions) {
        Problems problems = new Problems();
        List<SpecFile> files = SpecLoader.load(spec, overlay, problems);
        if (files.isEmpty()) {
            return new Compilation(Optional.empty(), problems.all());
        }
        CheckedSpec checked = SpecChecker.check(files, settings, editions, problems);
        return new Compilation(
                problems.hasErrors() ? Optional.empty() : Optional.of(Lowering.lower(spec, files, settings, checked)),
                problems.all());
    }
}
