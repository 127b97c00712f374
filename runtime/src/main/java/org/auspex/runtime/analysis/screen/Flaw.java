package org.auspex.runtime.analysis.screen;

import org.auspex.runtime.data.time.Timeline;

/**
 * One finding of the screen.
 *
 * @param times those of the values; for a break, the first after it
 * @param size the first of the values; for a break that is mended, the factor or the amount by which the series changed
 */
record Flaw(Kind kind, Timeline times, double size) {
    enum Kind {
        /** A number that stands for no value. */
        CODE("code"),
        /** A counter starts again. */
        RESET("reset"),
        /** The values change by a power of ten. */
        UNIT("unit"),
        /** They change by another factor. */
        SCALE("break"),
        /** They change by an amount. */
        LEVEL("break"),
        /** They change, but the screen cannot tell whether for good, and so does nothing. */
        DOUBTFUL("possible break"),
        /** The last values are all one. The series may have stopped, so the screen does nothing. */
        STILL_END("still end"),
        STILL("still run"),
        BEFORE_LAUNCH("before launch"),
        DISRUPTION("disruption"),
        WILD("wild value"),
        /** The last values are far too low. */
        UNFINISHED("low end"),
        /** The last values are far too high. */
        WILD_END("high end"),
        /** The last value is far out of the range of the others, in either direction. */
        FAR_END("wild end"),
        /** The spec names it under {@code set_aside}. */
        NAMED("set aside");

        final String label;

        Kind(String label) {
            this.label = label;
        }

        /** Whether it is marked where it begins; the values of any other are set aside. */
        boolean isBreak() {
            return compareTo(RESET) >= 0 && compareTo(STILL_END) <= 0;
        }

        boolean isLeft() {
            return this == DOUBTFUL || this == STILL_END;
        }
    }
}
