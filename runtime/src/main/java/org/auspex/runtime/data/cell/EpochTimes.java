package org.auspex.runtime.data.cell;

import java.util.Optional;
import java.util.stream.IntStream;
import org.auspex.runtime.data.cell.TimeStyle.Reading;
import org.auspex.runtime.data.file.EpochCounts;
import org.auspex.runtime.data.file.Findings;
import org.auspex.runtime.data.time.Unit;

/** Reads a time column that counts seconds, or parts of them, from 1970. */
final class EpochTimes {
    private EpochTimes() {}

    /**
     * The same texts, or the times that they count. Seconds are small enough to be plain numbers too, and a text file's stay so.
     *
     * @param typed whether a program wrote the file, with types for its columns
     */
    static TimeTexts spelled(TimeTexts texts, TimeStyle style, boolean typed, Findings findings) {
        boolean asked = style.dates().equals(Optional.of(Reading.EPOCH));
        if (!asked && (style.dates().isPresent() || style.calendar().equals(Optional.of(Unit.NUMBER)))) {
            return texts;
        }
        EpochCounts counts = EpochCounts.of(
                () -> IntStream.range(0, texts.size()).mapToObj(texts::get).iterator());
        if (!(asked ? counts.arePossible() : counts.arePlausible())) {
            return texts;
        } else if (asked
                || (typed && counts.areEvident())
                || IntStream.range(0, texts.size()).anyMatch(i -> !new TimeText(texts.get(i)).isTime())) {
            findings.detected("the times count " + counts.meaning() + ", in UTC");
            return texts.respelled(counts::time);
        }
        findings.warn("the times are read as plain numbers, but may count " + counts.meaning() + ", which makes `"
                + texts.get(0) + "` " + counts.time(texts.get(0))
                + "; add `dates: epoch` if they do, or else `dates: numbers`");
        return texts;
    }
}
