package org.auspex.runtime.data.table;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.auspex.runtime.data.problem.Place;
import org.auspex.runtime.data.problem.Problem;
import org.auspex.runtime.data.series.Times;
import org.auspex.runtime.data.time.CalendarDetector;
import org.auspex.runtime.data.time.Period;
import org.auspex.runtime.data.time.Unit;

/** The times of a file's rows. Each distinct text is parsed once, since a panel repeats them for every key. */
final class TimeColumn {
    private final String file;
    private final String name;
    private final Map<String, Integer> numbers = new HashMap<>();
    private final List<Period> distinct = new ArrayList<>();
    private final Ints numberOfRow = new Ints();
    private long[] ticks = new long[0];
    private Unit unit = Unit.NUMBER;

    TimeColumn(String file, String name) {
        this.file = file;
        this.name = name;
    }

    void add(String text, int line) {
        Integer number = numbers.get(text);
        if (number == null) {
            number = distinct.size();
            distinct.add(parse(text, line));
            numbers.put(text, number);
        }
        numberOfRow.add(number);
    }

    private Period parse(String text, int line) {
        Period period = Period.parse(text)
                .orElseThrow(() -> Problem.inData(
                                text.isEmpty()
                                        ? "column `" + name + "` is empty"
                                        : "`" + text + "` in column `" + name + "` is not a time")
                        .hint(Times.FORMS.replace("\"", ""))
                        .at(Place.ofLine(file, line))
                        .failure());
        if (!distinct.isEmpty() && period.unit() != distinct.get(0).unit()) {
            throw Problem.inData("`" + text + "` in column `" + name + "` is another kind of time than `"
                            + distinct.get(0) + "` above it")
                    .hint("write all times the same way")
                    .at(Place.ofLine(file, line))
                    .failure();
        }
        return period;
    }

    void finish() {
        unit = name.isEmpty() ? Unit.NUMBER : CalendarDetector.unitOf(distinct);
        ticks = distinct.stream()
                .mapToLong(period -> period.firstTick(unit).orElseThrow())
                .toArray();
        numbers.clear();
        distinct.clear();
    }

    Unit unit() {
        return unit;
    }

    long[] distinctTicks() {
        return Arrays.stream(ticks).sorted().distinct().toArray();
    }

    long tick(int row) {
        return ticks[numberOfRow.get(row)];
    }
}
