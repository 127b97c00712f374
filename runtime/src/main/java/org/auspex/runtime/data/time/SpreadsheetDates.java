package org.auspex.runtime.data.time;

import java.time.LocalDate;
import java.time.LocalDateTime;
import java.util.Optional;

/** The serial numbers in which spreadsheets keep dates: 1 is 1900-01-01. */
public final class SpreadsheetDates {
    public static final int SERIAL_OF_1904 = 1462;
    private static final int SERIAL_OF_10000 = 2_958_466;
    private static final LocalDate START = LocalDate.of(1899, 12, 30);

    private SpreadsheetDates() {}

    /** The inverse of {@link #of}; 0 for both days that programs give for the start of the count. */
    public static long serialOf(LocalDate day) {
        long days = day.toEpochDay() - START.toEpochDay();
        return days >= 1 && days <= 60 ? days - 1 : days;
    }

    /** Excel counts a 29 February 1900 that never was, as day 60. */
    public static Optional<LocalDateTime> of(double serial) {
        if (!(Math.abs(serial) < SERIAL_OF_10000)) {
            return Optional.empty();
        }
        double days = serial >= 1 && serial < 60 ? serial + 1 : serial;
        return Optional.of(START.atStartOfDay().plusSeconds(Math.round(days * 86_400)));
    }
}
