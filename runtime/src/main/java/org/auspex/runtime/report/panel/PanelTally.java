package org.auspex.runtime.report.panel;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.auspex.runtime.data.binary.Decoder;
import org.auspex.runtime.data.binary.Encoder;
import org.auspex.runtime.data.problem.Problem;
import org.auspex.runtime.data.value.Table;
import org.auspex.runtime.graph.KeyResult;
import org.auspex.runtime.graph.Program;
import org.auspex.runtime.graph.Snapshot;

/**
 * All that a report keeps of some consecutive keys of a panel, apart from their rows. Tallies join in key order, and the
 * whole is the same however the keys were grouped.
 */
public final class PanelTally {
    /** The page's budget for single keys, in bytes; the chart library and the summaries take about 1.2 MB more, and the table of keys up to 2 MB. */
    private static final long PAGE_BUDGET = 6_000_000;

    /** Of the table of keys. */
    public static final int MOST_ROWS = 4000;

    private static final int FAILURES_SHOWN = 50;

    /** The rendered sections of one key. */
    public record KeyView(String key, String html) {}

    private final Map<String, PanelSummary> summaries = new LinkedHashMap<>();
    private final List<KeyView> views = new ArrayList<>();
    private final List<String> rows = new ArrayList<>();
    private final Expectations expectations = new Expectations();
    private final List<Problem> firstProblems = new ArrayList<>();
    private final int limit;
    private Optional<Table> failures = Optional.empty();
    private long keys;
    private long failedKeys;
    private long pageBytes;
    private boolean anyForecast;
    private volatile boolean pageIsFull;

    private PanelTally(int limit) {
        this.limit = limit;
    }

    /** For a whole panel, in bounded space. */
    public static PanelTally whole() {
        return new PanelTally(PanelSummary.MOST_KINDS);
    }

    /** For a stretch of keys. It drops nothing, since only the whole knows what came first. */
    public static PanelTally part() {
        return new PanelTally(Integer.MAX_VALUE);
    }

    /** The tally of one key; its {@code row} and {@code html} are empty if the page has no room for them. */
    public static PanelTally of(KeyResult result, String row, String html, Optional<Table> failures) {
        PanelTally tally = part();
        tally.keys = 1;
        result.values().forEach((name, value) -> tally.summaries.put(name, PanelSummary.of(result.key(), value)));
        tally.anyForecast = result.values().values().stream().anyMatch(value -> value.role() == Snapshot.Role.FORECAST);
        tally.expectations.add(result.key(), result.verdicts());
        tally.failures = failures;
        tally.failedKeys = failures.isPresent() ? 1 : 0;
        result.failures().keySet().forEach(problem -> tally.firstProblems.add(problem.during("key " + result.key())));
        if (!row.isEmpty()) {
            tally.rows.add(row);
        }
        if (!html.isBlank()) {
            tally.views.add(new KeyView(result.key().toString(), html));
        }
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
        later.failures.ifPresent(more -> failures = Optional.of(new Table(
                "",
                more.columns(),
                Stream.concat(failures.stream(), Stream.of(more))
                        .flatMap(table -> table.rows().stream())
                        .limit(FAILURES_SHOWN)
                        .toList(),
                false)));
        keys += later.keys;
        failedKeys += later.failedKeys;
        anyForecast |= later.anyForecast;
        later.rows.stream().limit(MOST_ROWS - rows.size()).forEach(rows::add);
        for (KeyView view : later.views) {
            pageBytes += view.html.getBytes(UTF_8).length + 100L + 6L * view.key.length();
            // A part keeps the view that overflows it, so that the whole stops there too.
            if (pageBytes <= PAGE_BUDGET || (!pageIsFull && limit == Integer.MAX_VALUE)) {
                views.add(view);
            }
            pageIsFull = pageBytes > PAGE_BUDGET;
        }
    }

    private static boolean isFault(Problem problem) {
        return problem.kind() == Problem.Kind.FAULT;
    }

    /** May be asked from any thread. */
    public boolean pageIsFull() {
        return pageIsFull;
    }

    public Map<String, PanelSummary> summaries() {
        return summaries;
    }

    public List<KeyView> views() {
        return views;
    }

    /** Each as JSON. */
    public List<String> rows() {
        return rows;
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
        out.list(views, view -> {
            out.text(view.key);
            out.text(view.html);
        });
        out.texts(rows);
        expectations.write(out, program);
        out.list(firstProblems, out::problem);
        out.optional(failures, out::table);
        out.whole(keys);
        out.whole(failedKeys);
        out.truth(anyForecast);
        return out.bytes();
    }

    public static PanelTally read(byte[] bytes, Program program) {
        Decoder in = new Decoder(bytes);
        PanelTally tally = part();
        tally.summaries.putAll(in.map(() -> PanelSummary.read(in)));
        tally.views.addAll(in.list(() -> new KeyView(in.text(), in.text())));
        tally.rows.addAll(in.texts());
        tally.expectations.read(in, program);
        tally.firstProblems.addAll(in.list(in::problem));
        tally.failures = in.optional(in::table);
        tally.keys = in.whole();
        tally.failedKeys = in.whole();
        tally.anyForecast = in.truth();
        return tally;
    }
}
