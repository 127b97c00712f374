package org.auspex.runtime.data.layout;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.auspex.runtime.data.cell.TimeText;
import org.auspex.runtime.data.file.EpochCounts;
import org.auspex.runtime.data.file.Findings;
import org.auspex.runtime.data.file.Row;
import org.auspex.runtime.data.file.RowSource;
import org.auspex.runtime.data.problem.Place;
import org.auspex.runtime.data.problem.Problem;

/** A table found in a file: how the file is split into cells, and its header. */
public record Located(RowSource view, Header header) {
    private record Candidate(Located table, int namedColumns, long values) {}

    /**
     * Takes the view whose header has the most of the columns that the spec names. Among splittings of a text, the one that
     * then gives the most numbers and times wins: at the wrong separator, figures stay glued together.
     */
    public static Located in(List<RowSource> views, Arrangement wanted, String shownAs) {
        if (views.stream().anyMatch(view -> view.schema().isPresent())) {
            return declared(views, wanted, shownAs);
        }
        List<Candidate> candidates = new ArrayList<>();
        boolean empty = true;
        for (RowSource view : views) {
            if (candidates.stream()
                    .anyMatch(one ->
                            one.namedColumns == Math.max(1, wanted.named().size())
                                    && one.values > 0
                                    && one.table.view.separator().isPresent())) {
                break;
            }
            List<Row> head = view.head();
            empty &= head.stream().allMatch(row -> row.extent() == 0);
            Header.find(head, wanted).ifPresent(header -> {
                List<Row> body = head.stream()
                        .filter(row -> row.line() > header.line())
                        .limit(60)
                        .toList();
                long values = body.stream()
                        .filter(row -> !view.mayShift() || row.extent() <= header.width())
                        .mapToLong(Header::values)
                        .sum();
                candidates.add(new Candidate(
                        new Located(view, header), header.count(wanted.named()), merit(view, header, values)));
            });
        }
        if (empty || (candidates.isEmpty() && wanted.header().isPresent())) {
            throw (empty
                            ? Problem.inData("`" + shownAs + "` is empty").about("path")
                            : Problem.inSpec("line " + wanted.header().orElseThrow() + " of `" + shownAs
                                            + "` is blank, or not among its first " + RowSource.HEAD_ROWS)
                                    .about("header"))
                    .failure();
        }
        Optional<Candidate> best = candidates.stream()
                .reduce((first, other) -> Comparator.comparingInt(Candidate::namedColumns)
                                        .thenComparingLong(Candidate::values)
                                        .compare(other, first)
                                > 0
                        ? other
                        : first);
        boolean headless = wanted.header().isEmpty()
                && best.filter(one -> one.values > 0 || one.namedColumns > 0).isEmpty()
                && views.stream()
                        .anyMatch(view -> view.head().stream()
                                .filter(row -> row.extent() > 0)
                                .findFirst()
                                .filter(row -> Header.values(row) > 0)
                                .isPresent());
        if (best.isEmpty() || headless) {
            throw Problem.inData("the first row holds values, not column names")
                    .hint("add a row of names, or write `header: 0` to call the columns `column1`, `column2` and so on")
                    .at(Place.ofLine(shownAs, 1))
                    .failure();
        }
        return best.get().table;
    }

    /** The first table that has the most of the columns that the spec names. */
    private static Located declared(List<RowSource> views, Arrangement wanted, String shownAs) {
        if (wanted.header().isPresent()) {
            throw Problem.inSpec("`header` does not apply to `" + shownAs + "`, which names its columns itself")
                    .about("header")
                    .failure();
        }
        return views.stream()
                .map(view -> upright(view, wanted))
                .reduce((first, other) ->
                        other.header.count(wanted.named()) > first.header.count(wanted.named()) ? other : first)
                .orElseThrow();
    }

    private static Located of(RowSource declared) {
        return new Located(declared, Header.of(declared.schema().orElseThrow()));
    }

    /** A table that may stand either way is turned if that puts likelier times into the time column. */
    private static Located upright(RowSource view, Arrangement wanted) {
        Located usual = of(view);
        return wanted.time().stream()
                .limit(1)
                .flatMap(
                        time -> view
                                .turned()
                                .map(Located::of)
                                .filter(other -> other.timeliness(time) > usual.timeliness(time))
                                .stream())
                .findFirst()
                .orElse(usual);
    }

    /** 2 if a column begins with a date, 1 if with a number, and otherwise 0. */
    private int timeliness(String column) {
        int position = header.position(column);
        String first = position < 0 ? "" : view.head().get(0).text(position);
        if (!new TimeText(first).isTimeInColumn()) {
            return 0;
        }
        return EpochCounts.isNumber(first) ? 1 : 2;
    }

    /** A separator that splits nothing ranks last. Cells that cannot shift are not counted: some values are enough. */
    private static long merit(RowSource view, Header header, long values) {
        if (header.width() == 1 && view.separator().isPresent()) {
            return -1;
        }
        return view.mayShift() ? values : Math.min(1, values);
    }

    /** Records the format, and the lines above the header. */
    public void report(Findings findings) {
        findings.detected(view.description());
        view.doubts().forEach(findings::warn);
        IntStream.range(1, header.top()).forEach(line -> findings.skipped(line, "above the header"));
        if (header.top() < header.line()) {
            findings.detected("the names on lines " + header.top() + " to " + header.line()
                    + " are joined where cells are merged");
        }
    }
}
