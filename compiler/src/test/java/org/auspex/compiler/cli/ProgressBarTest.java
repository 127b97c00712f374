package org.auspex.compiler.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.PrintWriter;
import java.io.StringWriter;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.IntStream;
import org.auspex.runtime.report.Publication;
import org.junit.jupiter.api.Test;

class ProgressBarTest {
    @Test
    void showsTheTimeLeftAndClearsItself() {
        StringWriter terminal = new StringWriter();
        AtomicLong seconds = new AtomicLong();
        ProgressBar bar = new ProgressBar(new PrintWriter(terminal), () -> TimeUnit.SECONDS.toNanos(seconds.get()));
        bar.reached(0, 3000);
        seconds.set(40);
        bar.reached(1000, 3000);
        bar.reached(1001, 3000);
        assertThat(terminal.toString()).endsWith("[##########                    ] 1,000 of 3,000 keys, 1:20 left");
        bar.reached(3000, 3000);
        assertThat(terminal.toString()).endsWith("\r\u001b[K");
    }

    @Test
    void isQuietWhenPiped() {
        StringWriter pipe = new StringWriter();
        Publication.Progress progress = ProgressBar.onStandardError(new PrintWriter(pipe));
        IntStream.rangeClosed(0, 5).forEach(done -> progress.reached(done, 5));
        assertThat(pipe.toString()).isEmpty();
    }
}
