package org.auspex.compiler.cli;

import java.io.PrintWriter;
import java.util.Locale;
import org.auspex.runtime.report.Publication;

/** Shows on one line of a terminal how far a panel has come, and about how long it still needs. */
final class ProgressBar implements Publication.Progress {
    private static final int WIDTH = 30;
    private static final long REDRAW_NANOS = 200_000_000;
    private static final String CLEAR_LINE = "\r\u001b[K";

    private final PrintWriter terminal;
    private final java.util.function.LongSupplier clock;
    private long started;
    private long drawn;

    ProgressBar(PrintWriter terminal, java.util.function.LongSupplier clock) {
        this.terminal = terminal;
        this.clock = clock;
    }

    /** Only the launcher can tell whether standard error is a terminal; when it is not, nothing is shown. */
    static Publication.Progress onStandardError(PrintWriter err) {
        return Boolean.getBoolean("auspex.terminal") ? new ProgressBar(err, System::nanoTime) : (done, total) -> {};
    }

    @Override
    public void reached(int done, int total) {
        long now = clock.getAsLong();
        if (done == 0) {
            started = now;
            drawn = now;
        } else if (done == total) {
            terminal.print(CLEAR_LINE);
        } else if (now - drawn >= REDRAW_NANOS) {
            drawn = now;
            int filled = (int) ((long) WIDTH * done / total);
            long seconds = (long) Math.ceil((now - started) / 1e9 * (total - done) / done);
            terminal.printf(
                    Locale.ROOT,
                    "%s[%s%s] %,d of %,d keys, %d:%02d left",
                    CLEAR_LINE,
                    "#".repeat(filled),
                    " ".repeat(WIDTH - filled),
                    done,
                    total,
                    seconds / 60,
                    seconds % 60);
        }
        terminal.flush();
    }
}
