package org.auspex.runtime.systems.simulation;

import java.util.Arrays;
import java.util.List;
import org.auspex.runtime.data.problem.Problem;
import org.auspex.runtime.data.problem.Wording;
import org.auspex.runtime.data.value.Note;
import org.auspex.runtime.systems.solve.Integrator;

/** What is to be said of how the solver fared with a control path. */
public final class SolverVerdict {
    private SolverVerdict() {}

    /** Fails if the paths are not finite for a reason that the solver knows. */
    public static List<Note> on(Integrator integrator, Dynamics dynamics, double[][] paths) {
        boolean finite = Arrays.stream(paths).flatMapToDouble(Arrays::stream).allMatch(Double::isFinite);
        boolean stiff = integrator.trouble() == Integrator.Trouble.STIFFNESS;
        List<String> together =
                dynamics.simultaneous().stream().flatMap(List::stream).toList();
        if (integrator.trouble() == Integrator.Trouble.TOO_MANY_STEPS && !finite) {
            throw Problem.inData("the solver cannot follow this system: its rates switch or swing too often")
                    .hint("smooth a switch, as with `tanh`, or measure time in a shorter unit")
                    .failure();
        } else if (stiff && !finite) {
            throw Problem.inData("the system is too stiff to solve: some part of it moves far faster than the rest")
                    .hint("write the fast variable as an identity at its balance, with `=` and without `d`")
                    .failure();
        } else if (!finite && !together.isEmpty()) {
            throw Problem.inData("the forecast blows up, or the simultaneous equations for "
                            + Wording.quoted(together, "and") + " have no single solution")
                    .hint("shorten the horizon, or check that no equation repeats another")
                    .failure();
        } else if (stiff) {
            return List.of(
                    Note.warn(
                            "The system is stiff: some part of it moves far faster than the rest, which makes it slow to solve. Write the fast variable as an identity at its balance, with `=` and without `d`."));
        }
        return integrator.wentImplicit()
                ? List.of(
                        Note.of(
                                "The system is stiff: some part of it moves far faster than the rest. An implicit method solved it there."))
                : List.of();
    }
}
