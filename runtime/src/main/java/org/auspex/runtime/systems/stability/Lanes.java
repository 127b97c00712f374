package org.auspex.runtime.systems.stability;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.auspex.runtime.data.problem.Problem;
import org.auspex.runtime.numerics.Matrices;
import org.auspex.runtime.numerics.Statistics;

/** Registers in which states and perturbations lie side by side. Each register has a twin that holds its perturbation. */
record Lanes(double[][] registers, int[] states) {
    /** A lane for each perturbation of one state; {@code values} holds every register. */
    static Lanes ofVectors(double[] values, int[] states, double[] state, double[][] vectors) {
        double[][] registers = new double[2 * values.length][];
        Arrays.setAll(registers, r -> Statistics.filled(vectors.length, r < values.length ? values[r] : 0));
        for (int s = 0; s < states.length; s++) {
            Arrays.fill(registers[states[s]], state[s]);
            for (int lane = 0; lane < vectors.length; lane++) {
                registers[values.length + states[s]][lane] = vectors[lane][s];
            }
        }
        return new Lanes(registers, states);
    }

    /** A lane for each state, and no twins. */
    static Lanes ofStates(double[] values, int[] states, double[][] each) {
        double[][] registers = new double[values.length][];
        Arrays.setAll(registers, r -> Statistics.filled(each.length, values[r]));
        double[][] byState = Matrices.transpose(each);
        for (int s = 0; s < states.length; s++) {
            registers[states[s]] = byState[s];
        }
        return new Lanes(registers, states);
    }

    /** Some registers, and then their twins. */
    int[] withTwins(int[] some) {
        return IntStream.concat(
                        Arrays.stream(some), Arrays.stream(some).map(register -> registers.length / 2 + register))
                .toArray();
    }

    private double[][] byLane(int offset) {
        return Matrices.transpose(Arrays.stream(states)
                .mapToObj(state -> registers[offset + state])
                .toArray(double[][]::new));
    }

    /** By lane, then state. */
    double[][] each() {
        return byLane(0);
    }

    Evolution.Bundle bundle(double elapsed) {
        return new Evolution.Bundle(each()[0], byLane(registers.length / 2), elapsed);
    }

    void requireFinite(int[] moving) {
        if (!Arrays.stream(moving)
                .allMatch(register -> Arrays.stream(registers[register]).allMatch(Double::isFinite))) {
            throw Problem.inData(
                            "the solution, or a perturbation of it, cannot be followed that far: it blows up or is too stiff")
                    .hint("use a shorter `interval:` or `span:`")
                    .failure();
        }
    }
}
