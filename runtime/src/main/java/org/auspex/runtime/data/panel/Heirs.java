package org.auspex.runtime.data.panel;

import java.util.Arrays;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.BiConsumer;
import java.util.stream.Collectors;
import org.auspex.runtime.data.series.Series;
import org.auspex.runtime.data.table.Key;
import org.auspex.runtime.data.value.Note;
import org.auspex.runtime.numerics.Statistics;

/**
 * The keys of one sum that have inherited values, held back until all keys are known. Such a value counts only if its lender is in no
 * group of the gather; several heirs of such a lender share it.
 */
final class Heirs {
    private final Key group;
    private final Map<Key, Series> held = new LinkedHashMap<>();

    Heirs(Key group) {
        this.group = group;
    }

    /** A group that is for the heir alone, as when shops are summed for each product, keeps the values. */
    private List<Loan> loansOf(Series series) {
        return Loan.in(series).stream()
                .filter(loan -> !group.columns().contains(loan.column())
                        || group.text(loan.column()).equals(Key.ALL))
                .toList();
    }

    /** False if the series needs no holding. */
    boolean holds(Key key, Series series) {
        return !loansOf(series).isEmpty() && held.putIfAbsent(key, series) == null;
    }

    /**
     * Hands on what each counts for.
     *
     * @param alone whether the sum has nothing else so far
     * @return the keys that are left out, since all their values are inherited
     */
    SomeKeys release(Gather.Members given, boolean alone, BiConsumer<Key, Series> sum) {
        Map<Key, Series> counted = new LinkedHashMap<>();
        SomeKeys absent = new SomeKeys();
        Map<Key, List<Loan>> byLender = held.values().stream()
                .flatMap(series -> loansOf(series).stream())
                .collect(Collectors.groupingBy(Loan::lender));
        held.forEach((key, series) -> {
            Series own = counted(series, given, byLender);
            if (own.present().length == 0) {
                absent.add(key);
            } else {
                counted.put(key, own);
            }
        });
        boolean nothingElse = alone && counted.isEmpty();
        (nothingElse ? held : counted).forEach(sum);
        return nothingElse ? new SomeKeys() : absent;
    }

    private Series counted(Series series, Gather.Members given, Map<Key, List<Loan>> byLender) {
        double[] values = series.values();
        BitSet left = new BitSet();
        for (Loan loan : loansOf(series)) {
            double[] claims = new double[values.length];
            double[] greatest = Statistics.filled(values.length, 1);
            if (given.include(loan.lender())) {
                loan.positionsIn(series).forEach(left::set);
                continue;
            }
            for (Loan rival : Objects.requireNonNull(byLender.get(loan.lender()))) {
                rival.positionsIn(series).forEach(i -> {
                    claims[i] += rival.times();
                    greatest[i] = Math.max(greatest[i], rival.times());
                });
            }
            loan.positionsIn(series).forEach(i -> values[i] *= Math.min(1, greatest[i] / claims[i]));
        }
        boolean begun = false;
        for (int i = 0; i < values.length; i++) {
            begun |= !left.get(i) && !Double.isNaN(values[i]);
            if (left.get(i)) {
                values[i] = begun ? 0 : Double.NaN;
            }
        }
        Series told = loansOf(series).stream()
                        .anyMatch(loan -> given.include(loan.lender()) && loan.endsWithinPeriodOf(series))
                ? series.withNotes(List.of(Note.warn(
                        "One of its periods is partly inherited, and the sum counts that part twice.",
                        "Sum the keys first, and `aggregate` the sum.")))
                : series;
        if (Arrays.equals(values, series.values())) {
            return told;
        }
        return Series.of(series.label(), series.times(), values)
                .withNotes(told.notes().stream().filter(Note::warning).toList());
    }
}
