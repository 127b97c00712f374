package org.auspex.runtime.systems.solve;

import java.util.Arrays;
import org.auspex.runtime.numerics.Statistics;

/** Inputs that move in a straight line across a period. All three arrays are by input, then lane. */
public record Drive(double[][] registers, double[][] from, double[][] to) {
    public static final Drive NONE = new Drive(new double[0][], new double[0][], new double[0][]);

    /** Sets every lane to the same fraction of the period. */
    public void moveTo(double fraction) {
        for (int input = 0; input < registers.length; input++) {
            for (int lane = 0; lane < registers[input].length; lane++) {
                set(input, lane, fraction);
            }
        }
    }

    /** The same inputs across a part of the period. */
    public Drive part(double start, double end) {
        return start == 0 && end == 1 ? this : new Drive(registers, valuesAt(start), valuesAt(end));
    }

    private double[][] valuesAt(double fraction) {
        double[][] values = new double[registers.length][];
        Arrays.setAll(values, input -> Statistics.tabulate(registers[input].length, lane -> at(input, lane, fraction)));
        return values;
    }

    void moveTo(int lane, double fraction) {
        for (int input = 0; input < registers.length; input++) {
            set(input, lane, fraction);
        }
    }

    /** Sets each lane to a point within a step of its own. */
    void moveTo(double[] stepStart, double[] stepLength, double within) {
        for (int input = 0; input < registers.length; input++) {
            for (int lane = 0; lane < stepStart.length; lane++) {
                set(input, lane, stepStart[lane] + within * stepLength[lane]);
            }
        }
    }

    private void set(int input, int lane, double fraction) {
        registers[input][lane] = at(input, lane, fraction);
    }

    double at(int input, int lane, double fraction) {
        return fraction == 1 ? to[input][lane] : from[input][lane] + fraction * (to[input][lane] - from[input][lane]);
    }
}
