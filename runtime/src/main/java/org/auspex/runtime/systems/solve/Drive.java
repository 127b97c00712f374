package org.auspex.runtime.systems.solve;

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
