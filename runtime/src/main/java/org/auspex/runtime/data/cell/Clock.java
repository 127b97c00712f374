package org.auspex.runtime.data.cell;

import java.util.Locale;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * The time of day at the end of a timestamp. Parts of a second are dropped.
 *
 * @param start where it begins in the text
 * @param offset minutes ahead of UTC, or {@link #LOCAL}
 * @param fromMoscow whether the offset counts from Moscow time instead, whose own has changed over the years
 */
record Clock(int start, int minuteOfDay, int second, int offset, boolean fromMoscow) {
    static final int LOCAL = Integer.MIN_VALUE;
    private static final int MOSCOW_SUMMER = 240;
    private static final Pattern ENDING = Pattern.compile(
            "\\s*(?:([ap])\\.?m\\.?)?\\s*(z|utc|gmt|msd|msk|мск)?\\s*(?:([+−-])(\\d\\d?):?(\\d\\d)?)?(?:\\[[\\w/+-]+])?",
            Pattern.CASE_INSENSITIVE | Pattern.UNICODE_CASE);

    /** Null if what stands around the colon is no time of day. */
    static @Nullable Clock around(String text, int colon) {
        int start = colon;
        while (start > Math.max(0, colon - 2) && NumberText.digitsEnd(text, start - 1) == colon) {
            start--;
        }
        int end = NumberText.digitsEnd(text, colon + 1);
        if (start == colon || end != colon + 3) {
            return null;
        }
        int hour = NumberText.whole(text, start, colon);
        int minute = NumberText.whole(text, colon + 1, end);
        int second = 0;
        if (text.startsWith(":", end)) {
            int digits = end + 1;
            end = NumberText.digitsEnd(text, digits);
            second = end == digits + 2 ? Math.min(59, NumberText.whole(text, digits, end)) : 0;
            end = text.startsWith(".", end) || text.startsWith(",", end) ? NumberText.digitsEnd(text, end + 1) : end;
        }
        if (minute > 59 || 60 * hour + minute > 1440) {
            return null;
        }
        if (end == text.length() || (end == text.length() - 1 && text.charAt(end) == 'Z')) {
            return new Clock(start, 60 * hour + minute, second, end == text.length() ? LOCAL : 0, false);
        }
        Matcher ending = ENDING.matcher(text).region(end, text.length());
        if (!ending.matches() || (ending.group(1) != null && hour > 12)) {
            return null;
        }
        if (ending.group(1) != null) {
            hour = hour % 12 + (ending.group(1).equalsIgnoreCase("p") ? 12 : 0);
        }
        String zone = Objects.toString(ending.group(2), "").toLowerCase(Locale.ROOT);
        boolean moscow = zone.equals("msk") || zone.equals("мск");
        if (ending.group(3) == null) {
            int offset = zone.equals("msd") ? MOSCOW_SUMMER : 0;
            return new Clock(start, 60 * hour + minute, second, zone.isEmpty() ? LOCAL : offset, moscow);
        }
        int offset = (ending.group(3).equals("+") ? 1 : -1)
                * (60 * Integer.parseInt(ending.group(4)) + Integer.parseInt(Objects.toString(ending.group(5), "0")));
        // No zone lies further out; 14:00-15:00 is a span of hours.
        if (offset < -12 * 60 || offset > 14 * 60) {
            return null;
        }
        // Russia names its zones MSK+2 and so on, while MSK+03:00 gives the offset itself.
        return new Clock(
                start,
                60 * hour + minute,
                second,
                offset,
                moscow && ending.group(4).length() == 1 && ending.group(5) == null);
    }
}
