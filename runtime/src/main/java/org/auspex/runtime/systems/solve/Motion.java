package org.auspex.runtime.systems.solve;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.auspex.runtime.systems.kernel.Assignment;
import org.auspex.runtime.systems.kernel.Kernel;

/**
 * Differential equations at work on members that lie side by side in registers.
 *
 * @param kernel computes the rates from the states
 * @param states those of the registers that move
 * @param rates the register of each one's rate
 * @param formulas what the kernel computes, if a solver may compile it into its own step
 * @param switches where the rates are not smooth, if a solver is to locate those places
 */
public record Motion(
        Kernel kernel,
        double[][] registers,
        double[][] states,
        double[][] rates,
        int lanes,
        Optional<Formulas> formulas,
        Optional<Switches> switches,
        Optional<Delays> delays) {
    /** Assignments that can be run in order, and the numbers of the states' and the rates' registers. */
    public record Formulas(List<Assignment> assignments, int[] states, int[] rates) {}

    public static Motion of(Kernel kernel, double[][] registers, int[] states, int[] rates) {
        return new Motion(
                kernel,
                registers,
                Arrays.stream(states).mapToObj(i -> registers[i]).toArray(double[][]::new),
                Arrays.stream(rates).mapToObj(i -> registers[i]).toArray(double[][]::new),
                registers[0].length,
                Optional.empty(),
                Optional.empty(),
                Optional.empty());
    }

    public Motion showing(Formulas text) {
        return new Motion(kernel, registers, states, rates, lanes, Optional.of(text), switches, delays);
    }

    public Motion switching(Switches found) {
        return new Motion(kernel, registers, states, rates, lanes, formulas, Optional.of(found), delays);
    }

    public Motion remembering(Delays history) {
        return new Motion(kernel, registers, states, rates, lanes, formulas, switches, Optional.of(history));
    }

    /** The numbers of some of its registers. */
    int[] numbersOf(double[][] some) {
        return Arrays.stream(some).mapToInt(List.of(registers)::indexOf).toArray();
    }

    void computeRates() {
        kernel.run(registers, lanes);
    }
}
