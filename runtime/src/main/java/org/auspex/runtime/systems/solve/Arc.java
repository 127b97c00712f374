package org.auspex.runtime.systems.solve;

/**
 * A state within one step. With x going from 0 to 1 across it, the state is
 * start + x change + x (1 - x) quadratic + x² (1 - x) cubic + x² (1 - x)² quartic.
 *
 * @param from the fraction of the period at which the step starts
 */
record Arc(double from, double length, double start, double change, double quadratic, double cubic, double quartic) {
    double at(double fraction) {
        double x = (fraction - from) / length;
        return start + x * (change + (1 - x) * (quadratic + x * (cubic + (1 - x) * quartic)));
    }

    /** Where the second derivative is at most M, a curve strays from its chord of width w by at most M w² / 8. */
    Interval over(double a, double b) {
        Interval chord = Interval.between(at(a), at(b));
        double width = (b - a) / length;
        double bend = (2 * Math.abs(quadratic) + 4 * Math.abs(cubic) + 2 * Math.abs(quartic)) * width * width;
        boolean monotone = chord.high() - chord.low() >= bend;
        return monotone ? chord : new Interval(chord.low() - bend / 8, chord.high() + bend / 8);
    }
}
