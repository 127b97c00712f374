package org.auspex.runtime.systems.solve;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import org.auspex.runtime.data.series.Calculus;
import org.auspex.runtime.data.series.Formula;
import org.auspex.runtime.numerics.Elimination;
import org.auspex.runtime.numerics.Statistics;
import org.auspex.runtime.systems.kernel.Assignment;
import org.auspex.runtime.systems.kernel.Kernel;
import org.auspex.runtime.systems.kernel.KernelCompiler;

/**
 * Solves simultaneous assignments x = f(x) by Newton's method on symbolic derivatives, from the values that the registers
 * hold. A lane with no solution becomes NaN.
 */
final class NewtonBlock implements Kernel {
    private static final int MOST_ITERATIONS = 100;
    private static final double TOLERANCE = 1e-11;

    private final int[] unknowns;
    private final int firstScratch;

    /** Puts each f, followed by its row of derivatives, into the registers from {@code firstScratch} on. */
    private final Kernel linearise;

    NewtonBlock(List<Assignment> block, int firstScratch) {
        this.unknowns = block.stream().mapToInt(Assignment::register).toArray();
        this.firstScratch = firstScratch;
        List<Assignment> parts = new ArrayList<>();
        for (Assignment assignment : block) {
            parts.add(new Assignment(firstScratch + parts.size(), assignment.formula()));
            for (int unknown : unknowns) {
                parts.add(new Assignment(
                        firstScratch + parts.size(),
                        Calculus.derivative(assignment.formula(), new Formula.Slot(unknown))));
            }
        }
        this.linearise = KernelCompiler.compile(parts);
    }

    @Override
    public void run(double[][] registers, int lanes) {
        int n = unknowns.length;
        double[][] all = new double[firstScratch + n * (n + 1)][];
        Arrays.setAll(all, r -> r < firstScratch ? registers[r] : new double[lanes]);
        for (int unknown : unknowns) {
            Arrays.setAll(all[unknown], lane -> Double.isFinite(all[unknown][lane]) ? all[unknown][lane] : 1);
        }
        double[][] moves = new double[lanes][n];
        double[][] matrix = new double[n][n];
        BitSet open = new BitSet();
        open.set(0, lanes);
        for (int iteration = 0; iteration < MOST_ITERATIONS && !open.isEmpty(); iteration++) {
            linearise.run(all, lanes);
            for (int lane = open.nextSetBit(0); lane >= 0; lane = open.nextSetBit(lane + 1)) {
                open.set(lane, !improve(all, lane, matrix, moves[lane]));
            }
        }
        open.stream().forEach(lane -> Arrays.stream(unknowns).forEach(unknown -> all[unknown][lane] = Double.NaN));
    }

    /** One step for one lane; true if it is the last that is needed. */
    private boolean improve(double[][] all, int lane, double[][] matrix, double[] lastMove) {
        int n = unknowns.length;
        double[] move = new double[n];
        boolean solved = true;
        for (int i = 0; i < n; i++) {
            int row = firstScratch + i * (n + 1);
            move[i] = all[row][lane] - all[unknowns[i]][lane];
            // The gap is judged against the terms that make it, since their sum may be near zero.
            double size = Math.abs(all[row][lane]);
            for (int j = 0; j < n; j++) {
                matrix[i][j] = (i == j ? 1 : 0) - all[row + 1 + j][lane];
                size += Math.abs(all[row + 1 + j][lane] * all[unknowns[j]][lane]);
            }
            solved &= Math.abs(move[i]) <= TOLERANCE * size;
        }
        Elimination.solveInPlace(matrix, move);
        boolean finite = Double.isFinite(Statistics.sum(move));
        for (int i = 0; i < n; i++) {
            // A step that left the equations' domain is half taken back.
            lastMove[i] = finite ? move[i] : lastMove[i] / 2;
            all[unknowns[i]][lane] += finite ? lastMove[i] : -lastMove[i];
        }
        return solved && finite;
    }
}
