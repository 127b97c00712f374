package org.auspex.runtime.analysis.screen;

import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Stream;
import org.auspex.runtime.data.Numbers;
import org.auspex.runtime.data.problem.Wording;
import org.auspex.runtime.data.value.Note;

/** What the screen tells the reader: for each kind of flaw, when it was, what was done, and the option that overrules that. */
final class Remarks {
    private static final int MOST_NAMED = 3;

    private Remarks() {}

    /** The flaws are in order of time. */
    static List<Note> on(List<Flaw> flaws) {
        Map<Flaw.Kind, List<Flaw>> byKind = new EnumMap<>(Flaw.Kind.class);
        flaws.forEach(flaw ->
                byKind.computeIfAbsent(flaw.kind(), unused -> new ArrayList<>()).add(flaw));
        return byKind.values().stream().map(Remarks::onOneKind).toList();
    }

    private static Note onOneKind(List<Flaw> flaws) {
        Flaw last = flaws.get(flaws.size() - 1);
        String when = listed(flaws, flaw -> flaw.times().span());
        String time = "[" + last.times().calendar().literal(last.times().first()) + "]";
        String size = Numbers.brief(last.size());
        String carried = " The earlier values are carried over to the new level. ";
        return switch (last.kind()) {
            case CODE -> {
                List<String> codes = flaws.stream()
                        .map(flaw -> Numbers.exact(flaw.size()))
                        .distinct()
                        .toList();
                yield warn(
                        last,
                        "The value " + Wording.joined(codes, "or") + ", at " + when
                                + ", looks like a code for no value, and is set aside. Confirm that with `missing: "
                                + (codes.size() > 1 ? codes.toString() : codes.get(0))
                                + "` in `read`; if it is real, add `keep: " + time + "`, with each such time.");
            }
            case RESET ->
                warn(
                        last,
                        "The series rises like a counter, and was reset at " + when
                                + ". The forecast goes on from the last reading and expects no further reset. If resets recur, forecast"
                                + " the increases; `keep: " + time + "` leaves the history as it is.");
            case UNIT ->
                warn(
                        last,
                        "The unit seems to change: the values are "
                                + listed(
                                        flaws,
                                        flaw -> factor(flaw.size()) + " from "
                                                + flaw.times().span())
                                + ". The earlier ones are put in the latest unit, and so is the forecast. Correct the file; or if the"
                                + " change is real and may be undone, add `keep: " + time + "`.");
            case SCALE, LEVEL ->
                warn(
                        last,
                        "The level breaks: the values are "
                                + listed(
                                        flaws,
                                        flaw -> change(flaw) + " from "
                                                + flaw.times().span()) + "." + carried
                                + "If the old level may return, add `keep: " + time
                                + "`, or mark the change with a regressor.");
            case DOUBTFUL ->
                warn(
                        last,
                        "The level has changed sharply since " + when
                                + ", and it is too early to tell whether that will last. If it will, add `breaks: "
                                + time
                                + "`; if not, end the data before it with `to:` in `read`.");
            case STILL_END ->
                warn(
                        last,
                        "The history ends in a run of " + size + ", " + when
                                + ", and the forecast takes that as real. If those values are not yet reported, or come from a stock-out"
                                + " or a stuck sensor, end the data before them with `to:` in `read`; if they are real, add `keep: "
                                + time + "`.");
            case STILL ->
                warn(
                        last,
                        "The series stands still "
                                + listed(
                                        flaws,
                                        flaw -> "at " + Numbers.brief(flaw.size()) + " for "
                                                + flaw.times().span())
                                + ", as in a stock-out or with a stuck sensor. Those values are set aside; if that may recur, add `keep: "
                                + time + "`.");
            case BEFORE_LAUNCH ->
                Note.of("The zeros of " + when + " are taken to lie before the series began; `keep: " + time
                        + "` counts them.");
            case DISRUPTION ->
                Note.warn(
                        "The values of " + when
                                + " are set aside as a one-off disruption, so the forecast does not expect another. If it may recur, mark it with a regressor, or use `ets` or `arima`.");
            case WILD ->
                warn(
                        last,
                        (flaws.size() > 1 ? "The values " : "The value ")
                                + listed(
                                        flaws,
                                        flaw -> Numbers.brief(flaw.size()) + " at "
                                                + flaw.times().span())
                                + (flaws.size() > 1
                                        ? " are far from their neighbours, and are"
                                        : " is far from its neighbours, and is")
                                + " set aside. Check the file; if such values are real and may recur, add `keep: "
                                + time
                                + "`, or mark them with a regressor.");
            case UNFINISHED, WILD_END ->
                warn(
                        last,
                        (last.times().length() > 1
                                        ? "The last values, of " + when + ", are set aside: they are far "
                                        : "The last value, " + size + " at " + when + ", is set aside: it is far ")
                                + (last.kind() == Flaw.Kind.UNFINISHED
                                        ? "below those before, as if the period were unfinished. If so, end the data before it with `to:` in `read`."
                                        : "above those before. Check the file.")
                                + " If a new level has begun, the forecast is wrong: add `breaks: " + time + "`.");
            case FAR_END ->
                Note.warn(
                        "The last value, " + size + " at " + when
                                + ", is far from all before it, and is set aside. If it begins a new level, the forecast is wrong until more values show that. Check the value; `ets` would follow it.");
            case NAMED -> Note.of("The values of " + when + " are set aside, as the spec asks.");
        };
    }

    /** A panel's page tells one warning of each kind. */
    private static Note warn(Flaw flaw, String text) {
        return new Note(true, text, "screen: " + flaw.kind().label);
    }

    /** The latest few matter most. */
    private static String listed(List<Flaw> flaws, Function<Flaw, String> text) {
        int others = Math.max(0, flaws.size() - MOST_NAMED);
        Stream<String> rest = others > 0 ? Stream.of(others + " earlier") : Stream.empty();
        return Wording.joined(
                Stream.concat(flaws.stream().skip(others).map(text), rest).toList(), "and");
    }

    private static String factor(double factor) {
        return Wording.marked(Numbers.rounded(Math.max(factor, 1 / factor), 3)) + " times "
                + (factor > 1 ? "larger" : "smaller");
    }

    private static String change(Flaw flaw) {
        if (flaw.kind() == Flaw.Kind.SCALE) {
            return "about " + factor(flaw.size());
        }
        return "about " + Wording.marked(Numbers.rounded(Math.abs(flaw.size()), 3))
                + (flaw.size() > 0 ? " higher" : " lower");
    }
}
