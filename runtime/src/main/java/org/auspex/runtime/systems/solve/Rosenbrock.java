package org.auspex.runtime.systems.solve;

import java.util.Arrays;
import java.util.function.DoubleConsumer;
import org.auspex.runtime.numerics.Elimination;
import org.auspex.runtime.systems.kernel.Kernel;

/**
 * Steps for the stiff lanes of a block: RODAS, the L-stable Rosenbrock method of order 4 with an estimate of order 3 (Hairer
 * and Wanner, 1996). Stage i solves (I / (h gamma) - J) k_i = f(y + sum a_ij k_j) + sum c_ij k_j / h + h d_i df/dt, where J is
 * the symbolic Jacobian. A lane is stepped by itself, so that only one matrix is held.
 */
final class Rosenbrock {
    private static final double GAMMA = 0.25;
    private static final double[] NODES = {0, 0.386, 0.21, 0.63, 1, 1};
    private static final double[] D = {0.25, -0.1043, 0.1035, -0.0362, 0, 0};
    private static final double[][] A = {
        {},
        {1.544},
        {0.9466785280815826, 0.2557011698983284},
        {3.314825187068521, 2.896124015972201, 0.9986419139977817},
        {1.221224509226641, 6.019134481288629, 12.53708332932087, -0.6878860361058950},
        {1.221224509226641, 6.019134481288629, 12.53708332932087, -0.6878860361058950, 1}
    };
    private static final double[][] C = {
        {},
        {-5.6688},
        {-2.430093356833875, -0.2063599157091915},
        {-0.1073529058151375, -9.594562251023355, -20.47028614809616},
        {7.496443313967647, -10.24680431464352, -33.99990352819905, 11.70890893206160},
        {8.083246795921522, -7.981132988064893, -31.52159432874371, 16.31930543123136, -6.058818238834054}
    };

    /** The weights of the two higher terms of the {@link Arc}. */
    private static final double[] QUADRATIC = {
        10.12623508344586, -7.487995877610167, -34.80091861555747, -7.992771707568723, 1.025137723295662
    };

    private static final double[] CUBIC = {
        -0.6762803392801253, 6.087714651678606, 16.43084320892478, 24.76722511418386, -6.594389125716872
    };

    /** The share of a step over which df/dt is taken. */
    private static final double NUDGE = 1e-6;

    private final double[][] registers;
    private final int[] states;
    private final int[] rates;
    private final Kernel kernel;
    private final Kernel tangent;
    private final double[][] single;

    /** The registers and their twins, with a lane for each state's direction. */
    private final double[][] spread;

    /** By stage, then state. */
    private final double[][] stages;

    /** Of the last step, by state and lane. */
    final double[][] errors;

    final double[][] quadratics;
    final double[][] cubics;

    /** For each lane, h times a bound on the size of the Jacobian's eigenvalues. */
    final double[] stiffness;

    /** The registers are the motion's, then the modes of its switches. */
    Rosenbrock(Motion motion, double[][] registers, Kernel kernel, Kernel tangent) {
        this.registers = registers;
        this.kernel = kernel;
        this.tangent = tangent;
        states = motion.numbersOf(motion.states());
        rates = motion.numbersOf(motion.rates());
        single = new double[registers.length][1];
        spread = new double[2 * registers.length][states.length];
        for (int s = 0; s < states.length; s++) {
            spread[registers.length + states[s]][s] = 1;
        }
        stages = new double[NODES.length][states.length];
        errors = new double[states.length][motion.lanes()];
        quadratics = new double[states.length][motion.lanes()];
        cubics = new double[states.length][motion.lanes()];
        stiffness = new double[motion.lanes()];
    }

    /** Leaves the step's end in the registers. {@code moveInputs} sets the lane's inputs for a share of the step. */
    void take(int lane, double[][] before, double h, DoubleConsumer moveInputs) {
        probe(lane, before, A[0]);
        double[] nudged = ratesAt(lane, NUDGE, moveInputs);
        double[] first = ratesAt(lane, 0, moveInputs);
        Elimination matrix = matrixAt(lane, h);
        for (int stage = 0; stage < NODES.length; stage++) {
            probe(lane, before, A[stage]);
            double[] slope = stage == 0 ? first : ratesAt(lane, NODES[stage], moveInputs);
            for (int s = 0; s < states.length; s++) {
                stages[stage][s] = slope[s] + weighted(C[stage], s) / h + D[stage] * (nudged[s] - first[s]) / NUDGE;
            }
            matrix.solve(stages[stage]);
        }
        for (int s = 0; s < states.length; s++) {
            errors[s][lane] = stages[NODES.length - 1][s];
            registers[states[s]][lane] += errors[s][lane];
            quadratics[s][lane] = weighted(QUADRATIC, s);
            cubics[s][lane] = weighted(CUBIC, s);
        }
    }

    private double weighted(double[] weights, int state) {
        double sum = 0;
        for (int stage = 0; stage < weights.length; stage++) {
            sum += weights[stage] * stages[stage][state];
        }
        return sum;
    }

    private void probe(int lane, double[][] before, double[] weights) {
        for (int s = 0; s < states.length; s++) {
            registers[states[s]][lane] = before[s][lane] + weighted(weights, s);
        }
    }

    private double[] ratesAt(int lane, double within, DoubleConsumer moveInputs) {
        moveInputs.accept(within);
        for (int r = 0; r < registers.length; r++) {
            single[r][0] = registers[r][lane];
        }
        kernel.run(single, 1);
        double[] values = new double[rates.length];
        for (int s = 0; s < rates.length; s++) {
            values[s] = single[rates[s]][0];
        }
        return values;
    }

    private Elimination matrixAt(int lane, double h) {
        for (int r = 0; r < registers.length; r++) {
            Arrays.fill(spread[r], registers[r][lane]);
        }
        tangent.run(spread, states.length);
        double[][] matrix = new double[states.length][states.length];
        stiffness[lane] = 0;
        for (int i = 0; i < matrix.length; i++) {
            double size = 0;
            for (int j = 0; j < matrix.length; j++) {
                // A root has no slope at zero; the control of the error makes up for leaving it out.
                double slope = spread[registers.length + rates[i]][j];
                matrix[i][j] = Double.isFinite(slope) ? -slope : 0;
                size += Math.abs(matrix[i][j]);
            }
            matrix[i][i] += 1 / (GAMMA * h);
            stiffness[lane] = Math.max(stiffness[lane], h * size);
        }
        return new Elimination(matrix);
    }
}
