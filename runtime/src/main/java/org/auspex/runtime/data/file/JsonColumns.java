package org.auspex.runtime.data.file;

import java.time.Instant;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;

/** The columns met in a JSON table. JSON has no type for times, so those that count from 1970 are told by name and size. */
final class JsonColumns {
    private static final Pattern TIME_NAME = Pattern.compile(
            "(.*[ .])?(date|(date ?)?time(stamp)?|ds|ts|dt|t|day|week|month|quarter|year|period|index|at|epoch)( utc| ms)?");
    private static final Pattern WHOLE = Pattern.compile(Row.TYPED + "-?\\d{1,18}");
    private static final long MILLIS_A_DAY = 86_400_000;

    private final Map<String, Seen> columns = new LinkedHashMap<>();

    private static final class Seen {
        private final int position;
        private int lastRow;
        private boolean mayBeTime;
        private boolean wholeDays = true;
        private long least = Long.MAX_VALUE;
        private long largest;

        Seen(int position, String name) {
            this.position = position;
            this.mayBeTime = TIME_NAME
                    .matcher(Names.plain(name.replaceAll("(?<=\\p{Ll})(?=\\p{Lu})", " ")))
                    .matches();
        }

        /**
         * 0 if these are no times. Seconds must reach 2001 and start before 2030, since 1900010100 may be an hour. Milliseconds must
         * be whole days or reach 1980, since 202001010000 may be a minute.
         */
        long millisATick() {
            if (!mayBeTime || largest == 0) {
                return 0;
            } else if (least >= 1e8 && least < 1.9e9 && largest >= 1e9 && largest < 2e9 && !wholeDays) {
                return 1000;
            }
            return largest < 5e12 && (wholeDays || largest >= 3e11) ? 1 : 0;
        }
    }

    /** False if the row already has a cell of that name. */
    boolean add(String name, String cell, int row) {
        Seen seen = columns.computeIfAbsent(name, unused -> new Seen(columns.size(), name));
        if (seen.mayBeTime && !cell.isEmpty()) {
            seen.mayBeTime = WHOLE.matcher(cell).matches();
            long value = seen.mayBeTime ? Long.parseLong(cell.substring(1)) : 0;
            seen.wholeDays &= value % MILLIS_A_DAY == 0;
            seen.least = Math.min(seen.least, value);
            seen.largest = Math.max(seen.largest, Math.abs(value));
        }
        boolean first = seen.lastRow != row;
        seen.lastRow = row;
        return first;
    }

    int size() {
        return columns.size();
    }

    List<String> names() {
        return List.copyOf(columns.keySet());
    }

    /** -1 if there is no such column. */
    int position(String name) {
        Seen seen = columns.get(name);
        return seen == null ? -1 : seen.position;
    }

    /** For each column, the milliseconds that its unit has; 0 unless it holds times. */
    long[] millisATick() {
        return columns.values().stream().mapToLong(Seen::millisATick).toArray();
    }

    static String time(String cell, long millisATick) {
        return cell.isEmpty()
                ? ""
                : Instant.ofEpochMilli(millisATick * Long.parseLong(cell.substring(1)))
                        .toString();
    }
}
