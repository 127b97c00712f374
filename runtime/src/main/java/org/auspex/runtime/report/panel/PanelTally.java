package org.auspex.runtime.report.panel;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.auspex.runtime.data.binary.Decoder;
import org.auspex.runtime.data.binary.Encoder;
import org.auspex.runtime.data.problem.Problem;
import org.auspex.runtime.data.value.Table;
import org.auspex.runtime.graph.Execution;
import org.auspex.runtime.graph.KeyResult;
import org.auspex.runtime.graph.Program;
import org.auspex.runtime.graph.Snapshot;

/**
 * All that a report keeps of some consecutive keys of a panel, apart from their rows. Tallies join in key order, and the
 * whole is the same however the keys were grouped.
 */
public final class PanelTally {
    private static final int FAILURES_SHOWN = 50;

    /** What the page may show of one key; each part is empty if there is no room for it. */
    public record Shown(int rank, String key, String row, String answer, String details) {}

    private final Map<String, PanelSummary> summaries = new LinkedHashMap<>();

    // With the chart library and the summaries, these keep a page under 10 MB, which can still be mailed.
    private final Room rows = new Room(3_000_000);
    private final Room answers = new Room(3_000_000);
    private final Room details = new Room(2_300_000);
    private final Expectations expectations = new Expectations();
    private final List<Problem> firstProblems = new ArrayList<>();
    private final int limit;
    private final boolean foresees;
    private Optional<Table> failures = Optional.empty();
    private long keys;
    private long failedKeys;

    private boolean anyForecast;

    private PanelTally(int limit, boolean foresees) {
        this.foresees = foresees;
        this.limit = limit;
    }

    /** For a whole panel, in bounded space. Where a spec drops keys, the first that it keeps do not tell how many ranks will fit. */
    public static PanelTally whole(Execution execution) {
        return new PanelTally(PanelSummary.MOST_KINDS, !execution.selectsKeys());
    }

    /** For a stretch of keys. It drops no figures, since only the whole knows what came first. */
    public static PanelTally part() {
        return new PanelTally(Integer.MAX_VALUE, false);
    }

    /** The tally of one key. */
    public static PanelTally of(KeyResult result, Shown shown, Optional<Table> failures) {
        PanelTally tally = part();
        tally.keys = 1;
        result.values().forEach((name, value) -> tally.summaries.put(name, PanelSummary.of(result.key(), value)));
        tally.anyForecast = result.values().values().stream().anyMatch(value -> value.role() == Snapshot.Role.FORECAST);
        tally.expectations.add(result.key(), result.verdicts());
        tally.failures = failures;
        tally.failedKeys = failures.isPresent() ? 1 : 0;
        result.failures().keySet().forEach(problem -> tally.firstProblems.add(problem.during("key " + result.key())));

        tally.rows.add(new Room.Piece(shown.rank, "", shown.row));
        tally.answers.add(new Room.Piece(shown.rank, shown.key, shown.answer));
        tally.details.add(new Room.Piece(shown.rank, shown.key, shown.details));
        return tally;
    }

    public void add(PanelTally later) {
        later.summaries.forEach((name, summary) ->
                summaries.computeIfAbsent(name, unused -> new PanelSummary()).add(summary, limit));
        expectations.add(later.expectations);
        if (failedKeys == 0) {
            firstProblems.addAll(later.firstProblems);
        } else if (firstProblems.stream().noneMatch(PanelTally::isFault)) {
            later.firstProblems.stream().filter(PanelTally::isFault).findFirst().ifPresent(firstProblems::add);
        }
        later.failures.ifPresent(more -> failures = Optional.of(
                failures.map(own -> own.followedBy(more, FAILURES_SHOWN)).orElse(more)));
        keys += later.keys;
        failedKeys += later.failedKeys;
        anyForecast |= later.anyForecast;
        rows.add(later.rows);
        answers.add(later.answers);
        details.add(later.details);
        if (foresees) {
            answers.foresee();
            details.foresee();
        }
    }

    private static boolean isFault(Problem problem) {
        return problem.kind() == Problem.Kind.FAULT;
    }

    public Map<String, PanelSummary> summaries() {
        return summaries;
    }

    /** The lines of the table of keys, as JSON. */
    public Room rows() {
        return rows;
    }

    /** The keys' forecasts alone, with what is drawn from them. */
    public Room answers() {
        return answers;
    }

    /** All that the keys have to show. */
    public Room details() {
        return details;
    }

    public Expectations expectations() {
        return expectations;
    }

    /** The first rows of {@code failures.csv}. */
    public Optional<Table> failures() {
        return failures;
    }

    public long keys() {
        return keys;
    }

    public long failedKeys() {
        return failedKeys;
    }

    /** Whether every key failed, and none has a forecast to show for it. */
    public boolean isTotalLoss() {
        return keys > 0 && failedKeys == keys && !anyForecast;
    }

    /** What stopped the first key that failed, and the first fault of ours, which must not hide among bad data. */
    public List<Problem> firstProblems() {
        return firstProblems;
    }

    public byte[] bytes(Program program) {
        Encoder out = new Encoder();
        out.map(summaries, summary -> summary.write(out));
        List.of(rows, answers, details).forEach(room -> room.write(out));
        expectations.write(out, program);
        out.list(firstProblems, out::put);
        out.optional(failures, out::put);
        out.whole(keys);
        out.whole(failedKeys);
        out.truth(anyForecast);
        return out.bytes();
    }

    public static PanelTally read(byte[] bytes, Program program) {
        Decoder in = new Decoder(bytes);
        PanelTally tally = part();
        tally.summaries.putAll(in.map(() -> PanelSummary.read(in)));
        List.of(tally.rows, tally.answers, tally.details).forEach(room -> room.read(in));
        tally.expectations.read(in, program);
        tally.firstProblems.addAll(in.all(Problem.class));
        tally.failures = in.optional(() -> in.get(Table.class));
        tally.keys = in.whole();
        tally.failedKeys = in.whole();
        tally.anyForecast = in.truth();
        return tally;
    }
}
