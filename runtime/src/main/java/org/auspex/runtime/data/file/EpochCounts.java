package org.auspex.runtime.data.file;

import java.time.Instant;
import java.util.regex.Pattern;

/** Tells whether the numbers of a column count from 1970, and in which unit. No file says so, so their size and their steps must. */
public final class EpochCounts {
    private static final Pattern TIME_NAME = Pattern.compile(
            "(.*[ .])?(date|(date ?)?time( ?stamp)?|ds|ts|dt|t|day|week|month|quarter|year|period|index|at|epoch"
                    + "|created|updated|datum|fecha|дата|время)( \\(?(utc|ms)\\)?)?");
    private static final Pattern NUMBER = Pattern.compile("-?\\d{1,19}(\\.\\d{1,20})?([eE]\\+?1?\\d)?");

    /** 2024030113 may be an hour, and 202403011300 a minute. */
    private static final Pattern FIGURES =
            Pattern.compile("(19|20)\\d\\d(0[1-9]|1[012])([012]\\d|3[01])([01]\\d|2[0-4])([0-5]\\d)?");

    // The seconds from 1970 to these years. The units are 1000 apart, so only one puts a count between the first and
    // the last.
    private static final double TO_1973 = 1e8;
    private static final double TO_1980 = 3e8;
    private static final double TO_2001 = 1e9;
    private static final double TO_2033 = 2e9;
    private static final double TO_2128 = 5e9;
    private static final double MILLENNIUM = 3e10;

    private enum Tick {
        SECONDS,
        MILLISECONDS,
        MICROSECONDS,
        NANOSECONDS;

        private final double inSecond = Math.pow(1000, ordinal());

        long millis(double count) {
            return Math.round(count / inSecond * 1000);
        }
    }

    private static final Tick[] TICKS = Tick.values();

    private final boolean[] partsOfDays = new boolean[TICKS.length];
    private final boolean[] partsOfMinutes = new boolean[TICKS.length];
    private boolean allNumbers = true;
    private double least = Double.POSITIVE_INFINITY;
    private double largest;
    private long count;
    private long likeFigures;

    public static EpochCounts of(Iterable<String> texts) {
        EpochCounts counts = new EpochCounts();
        for (String text : texts) {
            if (!counts.add(text)) {
                break;
            }
        }
        return counts;
    }

    public static boolean isNamedAsTime(String column) {
        return TIME_NAME
                .matcher(Names.plain(column.replaceAll("(?<=\\p{Ll})(?=\\p{Lu})", " ")))
                .matches();
    }

    public static boolean isNumber(String text) {
        return NUMBER.matcher(text).matches();
    }

    /** False once a text was no number. */
    public boolean add(String text) {
        allNumbers = allNumbers && isNumber(text);
        if (allNumbers) {
            double value = Double.parseDouble(text);
            least = Math.min(least, value);
            largest = Math.max(largest, Math.abs(value));
            count++;
            likeFigures += FIGURES.matcher(text).matches() ? 1 : 0;
            for (Tick tick : TICKS) {
                long millis = tick.millis(value);
                // A count that is too small for this unit rounds to 0.
                boolean lost = millis == 0 && value != 0;
                partsOfDays[tick.ordinal()] |= lost || millis % 86_400_000 != 0;
                partsOfMinutes[tick.ordinal()] |= lost || millis % 60_000 != 0;
            }
        }
        return allNumbers;
    }

    /** The finest unit that makes them whole days, or else the coarsest that keeps them near our time. */
    private Tick tick() {
        Tick near = Tick.NANOSECONDS;
        for (int i = TICKS.length - 1; i >= 0; i--) {
            double seconds = largest / TICKS[i].inSecond;
            if (!partsOfDays[i] && seconds < MILLENNIUM) {
                return TICKS[i];
            }
            near = seconds < TO_2128 ? TICKS[i] : near;
        }
        return near;
    }

    private double reach() {
        return largest / tick().inSecond;
    }

    /** Whether they can be taken for times at all. */
    public boolean arePossible() {
        return allNumbers && reach() < MILLENNIUM;
    }

    /** Whether they are likely to be such counts, given that they are times of some kind. */
    public boolean arePlausible() {
        return arePossible()
                && largest > 0
                && (!partsOfDays[tick().ordinal()] || (reach() >= TO_1973 && 2 * likeFigures <= count));
    }

    /** Whether they also fall on whole minutes, as other numbers hardly do. Few seconds may be those since a start. */
    public boolean areOnMinutes() {
        return arePlausible() && !partsOfMinutes[tick().ordinal()] && (tick() != Tick.SECONDS || reach() >= TO_1973);
    }

    /** Whether they do, or else lie in the years in which programs have stamped things so. */
    public boolean areEvident() {
        boolean recent = tick() == Tick.MILLISECONDS
                ? reach() >= TO_1980
                : least / tick().inSecond >= TO_1973 && reach() >= TO_2001 && reach() < TO_2033;
        return areOnMinutes() || (arePlausible() && recent);
    }

    /** What they count, as in "seconds from 1970". */
    public String meaning() {
        return Names.plain(tick().name()) + " from 1970";
    }

    /** One of them, in ISO form and UTC. */
    public String time(String number) {
        return Instant.ofEpochMilli(tick().millis(Double.parseDouble(number))).toString();
    }
}
