package org.auspex.runtime.library.data;

import java.util.Optional;
import java.util.stream.Stream;
import org.auspex.runtime.data.cell.TimeStyle;
import org.auspex.runtime.data.problem.Problem;
import org.auspex.runtime.data.table.Timing;
import org.auspex.runtime.data.time.Unit;
import org.auspex.runtime.library.table.Builtin;
import org.auspex.runtime.library.table.Call;
import org.auspex.runtime.library.table.Parameter;
import org.auspex.runtime.library.table.Range;
import org.auspex.runtime.library.table.Type;

/** The options of {@code read} that say how a file's rows cover time. */
final class ReadingTimes {
    private ReadingTimes() {}

    static Parameter[] options() {
        return new Parameter[] {
            Reading.oneOf(
                    "absent",
                    "what a period without a row is",
                    Stream.of(
                            Builtin.word(Timing.Absent.MISSING, "a missing value, which is usual"),
                            Builtin.word(Timing.Absent.ZERO, "0, as in a log of sales, up to the file's last time"))),
            Parameter.optional(
                    "events",
                    Type.TRUTH,
                    "whether the rows list events that are known in advance, so that all other times are 0, future ones too; `count` then counts them"),
            Reading.oneOf(
                    "ended",
                    "what becomes of a key whose rows end before the file's",
                    Stream.of(
                            Builtin.word(Timing.Ended.KEEP, "it is forecast from its own end, which is usual"),
                            Builtin.word(Timing.Ended.DROP, "it is left out"),
                            Builtin.word(
                                    Timing.Ended.EXTEND,
                                    "it has missing values up to the file's end, and is forecast from there"))),
            Reading.oneOf(
                    "weeks",
                    "how a year's weeks are numbered",
                    Stream.of(
                            Builtin.word(TimeStyle.Weeks.ISO, "from Monday, the first holding 4 January"),
                            Builtin.word(TimeStyle.Weeks.CDC, "from Sunday, the first holding 4 January"),
                            Builtin.word(TimeStyle.Weeks.JANUARY, "counted from 1 January"))),
            Parameter.optional(
                            "year_starts",
                            Type.NUMBER,
                            "the month with which the file's years begin, such as 4 for April")
                    .within(Range.whole(1, 12)),
            Reading.oneOf(
                    "year_named",
                    "which calendar year gives such a year its name",
                    Stream.of(
                            Builtin.word("start", "that in which it begins, which is usual for a bare `2019`"),
                            Builtin.word("end", "that in which it ends, which is usual for `FY2019`"))),
            Reading.oneOf(
                    "duplicates",
                    "what becomes of a row with the same time and numbers as an earlier one of its key",
                    Stream.of(
                            Builtin.word(Timing.Duplicates.KEEP, "it counts, and no warning doubts it"),
                            Builtin.word(Timing.Duplicates.DROP, "it is left out, as suits exports that overlap")))
        };
    }

    private static Timing.Shape shape(Call call) {
        return switch (call.optional("calendar", call::text).orElse("")) {
            case "weekday" -> Timing.Shape.WEEKDAY;
            case "uneven" -> Timing.Shape.UNEVEN;
            default -> Timing.Shape.DETECTED;
        };
    }

    static Optional<Unit> unit(Call call) {
        return switch (shape(call)) {
            case WEEKDAY -> Optional.of(Unit.DAY);
            case UNEVEN -> Optional.empty();
            case DETECTED -> call.optional("calendar", name -> call.word(name, Unit.class));
        };
    }

    static Timing timing(Call call) {
        Timing.Joining joining = switch (call.optional("aggregate", call::text).orElse("")) {
            case "sum" -> Timing.Joining.SUM;
            case "count" -> Timing.Joining.COUNT;
            default -> Timing.Joining.OTHER;
        };
        Timing timing = new Timing(
                shape(call),
                joining,
                call.optional("absent", name -> call.word(name, Timing.Absent.class)),
                call.optional("ended", name -> call.word(name, Timing.Ended.class)),
                call.optional("events", call::truth),
                call.optional("duplicates", name -> call.word(name, Timing.Duplicates.class)));
        boolean events = timing.events().orElse(false);
        refuse(
                call.has("ended") && !call.has("key"),
                "ended",
                "`ended` is about the keys of a panel, and this file has no `key`");
        refuse(
                timing.shape() == Timing.Shape.UNEVEN && (events || call.has("absent") || call.has("ended")),
                "calendar",
                "uneven times have no periods between them, so `absent`, `events` and `ended` do not apply");
        refuse(
                events && (call.has("ended") || timing.absent().equals(Optional.of(Timing.Absent.MISSING))),
                "events",
                "events are 0 at all other times, so nothing is missing and no key ends");
        refuse(
                call.has("year_named") && call.has("weeks"),
                "year_named",
                "`year_named` applies to months and quarters, not to weeks");
        return timing;
    }

    private static void refuse(boolean wrong, String option, String message) {
        if (wrong) {
            throw Problem.inSpec(message).about(option).failure();
        }
    }
}
