package org.auspex.runtime.systems.stability;

import java.util.Arrays;
import java.util.function.IntFunction;
import java.util.function.LongFunction;
import org.auspex.runtime.numerics.Statistics;
import org.auspex.runtime.systems.solve.Drive;
import org.auspex.runtime.systems.solve.Integrator;

/**
 * What the equations read from outside, as time passes.
 *
 * @param registers those that receive it
 * @param inPeriod each register's value as a period opens and as it closes; periods count from 0
 * @param offset the share of the first period that lies before the start
 */
public record Forcing(int[] registers, LongFunction<double[][]> inPeriod, double offset) {
    public static final Forcing NONE = new Forcing(new int[0], period -> new double[0][], 0);

    private static final double ROUNDING = 1e-9;

    boolean isEmpty() {
        return registers.length == 0;
    }

    /** Across a period, for the lanes of some registers. */
    Drive across(long period, double[][] all) {
        double[][] ends = inPeriod.apply(period);
        IntFunction<double[][]> side = end -> Arrays.stream(ends)
                .map(pair -> Statistics.filled(all[0].length, pair[end]))
                .toArray(double[][]::new);
        return new Drive(
                Arrays.stream(registers).mapToObj(register -> all[register]).toArray(double[][]::new),
                side.apply(0),
                side.apply(1));
    }

    /** Solves for an interval, a period at a time, since a drive is straight only within one. */
    void advance(Integrator integrator, double[][] all, double period, double elapsed, double interval) {
        if (isEmpty()) {
            integrator.advance(interval, Drive.NONE);
            return;
        }
        double from = offset + elapsed / period;
        double to = from + interval / period;
        for (long whole = (long) Math.floor(from + ROUNDING); whole < to - ROUNDING; whole++) {
            double opens = Math.max(0, from - (double) whole);
            double closes = Math.min(1, to - (double) whole);
            integrator.advance((closes - opens) * period, across(whole, all).part(opens, closes));
        }
    }
}
