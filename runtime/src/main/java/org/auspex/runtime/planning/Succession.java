package org.auspex.runtime.planning;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.auspex.runtime.data.Numbers;
import org.auspex.runtime.data.binary.Decoder;
import org.auspex.runtime.data.binary.Encoder;
import org.auspex.runtime.data.panel.EveryKey;
import org.auspex.runtime.data.panel.Loan;
import org.auspex.runtime.data.problem.Problem;
import org.auspex.runtime.data.series.Series;
import org.auspex.runtime.data.table.Key;
import org.auspex.runtime.data.time.Calendar;
import org.auspex.runtime.data.time.Timeline;
import org.auspex.runtime.data.value.Note;
import org.auspex.runtime.data.value.NumberValue;
import org.auspex.runtime.data.value.Scalar;
import org.auspex.runtime.data.value.Value;
import org.auspex.runtime.numerics.Statistics;

/** Which keys take their early history from which others. */
public final class Succession implements Value {
    /** What exports write for a blank. */
    private static final Set<String> NOBODY = Set.of("", "NA", "N/A", "NaN", "nan", "NULL", "null", "None", "-");

    private final Map<Key, Value> lenders;
    private final Map<Key, Value> factors;
    private final Map<Key, Problem> failures = new HashMap<>();
    private final List<String> columns;
    private final Set<String> lending = new HashSet<>();

    /** The texts name lenders in the last of their key columns. */
    public Succession(EveryKey.Values from, EveryKey.Values times) {
        this.lenders = from.byKey();
        this.factors = times.byKey();
        failures.putAll(times.failures());
        failures.putAll(from.failures());
        this.columns = Stream.concat(lenders.keySet().stream(), from.failures().keySet().stream())
                .findFirst()
                .map(Key::columns)
                .orElse(List.of());
        lenders.values().forEach(name -> lending.add(((Scalar) name).exact()));
    }

    public static boolean namesNobody(Value text) {
        return NOBODY.contains(((Scalar) text).exact());
    }

    private String column() {
        return columns.get(columns.size() - 1);
    }

    public boolean lends(Key key) {
        return !columns.isEmpty() && lending.contains(key.text(column()));
    }

    public static Key renamed(Key key, String column, String text) {
        return new Key(
                key.columns(),
                key.columns().stream()
                        .map(own -> own.equals(column) ? text : key.text(own))
                        .toList());
    }

    private Optional<Key> lenderOf(Key key) {
        Problem problem = failures.get(key.restrictedTo(columns));
        if (problem != null) {
            throw problem.failure();
        }
        return Optional.ofNullable(lenders.get(key.restrictedTo(columns)))
                .map(name -> renamed(key, column(), ((Scalar) name).exact()));
    }

    /** A blank is 1. */
    private double factorOf(Key key) {
        Value given = factors.keySet().stream()
                .findFirst()
                .map(any -> factors.get(key.restrictedTo(any.columns())))
                .orElse(Scalar.of(1));
        double factor = given instanceof Series fact ? fact.get(0) : ((NumberValue) given).number();
        if (factor <= 0 || Double.isInfinite(factor)) {
            throw Problem.inData("`times` is " + Numbers.brief(factor) + " for " + key + ", but it must be above zero")
                    .about("times")
                    .failure();
        }
        return Double.isNaN(factor) ? 1 : factor;
    }

    /** A key's history; empty if neither it nor any key before it has values. */
    public Optional<Series> historyOf(Key key, Optional<Series> own, EveryKey.Values others) {
        Optional<Series> history = own;
        List<Key> chain = new ArrayList<>(List.of(key));
        double times = 1;
        for (Optional<Key> next = lenderOf(key); next.isPresent(); next = lenderOf(next.get())) {
            Key lender = next.get();
            times *= factorOf(chain.get(chain.size() - 1));
            boolean loops = chain.contains(lender);
            chain.add(lender);
            Problem problem = others.failures().get(lender);
            if (loops) {
                throw Problem.inData("these keys inherit from each other in a loop: "
                                + chain.stream().map(Key::toString).collect(Collectors.joining(" <- ")))
                        .hint("leave the oldest one's cell blank")
                        .about("from")
                        .failure();
            } else if (problem != null) {
                throw problem.during("inheriting from " + lender).failure();
            } else if (others.byKey().get(lender) instanceof Series lent) {
                history = Optional.of(preceded(history, lent, lender, times));
            }
        }
        boolean inVain = chain.size() > 1 && chain.stream().skip(1).noneMatch(others.byKey()::containsKey);
        return history.map(series -> plain(series)
                .withNotes(
                        inVain
                                ? List.of(
                                        Note.warn(
                                                key + " is to inherit from " + chain.get(1) + ", which has no rows.",
                                                "Check its spelling, and that `ended: drop` or `keep` does not take it away before `inherit`."))
                                : List.of()));
    }

    /** Without a formula, so that all keys are modelled alike whether or not they inherit. */
    private static Series plain(Series series) {
        return Series.read(new Decoder(Encoder.bytesOf(series::write)));
    }

    /** Zeros before a key's first other value are rows from before its launch. */
    private Series preceded(Optional<Series> later, Series lent, Key lender, double times) {
        Series earlier = later.map(lent::alignedTo).orElse(lent);
        long begins = later.stream()
                .flatMapToLong(own -> IntStream.range(0, own.length())
                        .filter(i -> Math.abs(own.get(i)) > 0)
                        .mapToLong(i -> own.times().first() + i))
                .findFirst()
                .orElse(Long.MAX_VALUE);
        Timeline taken = earlier.times()
                .between(
                        earlier.observedTimes().first(),
                        Math.min(earlier.observedTimes().last(), begins - 1));
        if (taken.length() == 0) {
            return later.orElse(earlier);
        }
        Timeline all = later.map(own -> own.times().union(taken)).orElse(earlier.times());
        Function<UnaryOperator<Series>, Series> joined =
                view -> Series.of(lent.label(), all, Statistics.tabulate(all.length(), i -> {
                    long index = all.first() + i;
                    return taken.contains(index)
                            ? times * view.apply(earlier).atIndex(index)
                            : later.map(own -> view.apply(own).atIndex(index)).orElse(Double.NaN);
                }));
        Series whole = joined.apply(series -> series);
        Series real = joined.apply(Series::observations);
        Calendar calendar = all.calendar();
        return (Arrays.equals(whole.values(), real.values()) ? whole : whole.standingFor(real))
                .withNotes(later.map(Series::notes).orElse(List.of()))
                .withNotes(
                        List.of(new Loan(lender, column(), calendar.at(taken.first()), calendar.at(taken.last()), times)
                                .note()))
                .named(lent.label());
    }
}
