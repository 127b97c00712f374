package org.auspex.runtime.systems.solve;

/** The registers of one lane, as they move through a period. Times are fractions of it. */
interface Course {
    double at(int register, double time);

    Interval over(int register, double from, double to);
}
