package org.auspex.runtime.data.file;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** Splits a file into rows on a thread of its own, while the caller makes sense of them. */
public final class ReadAhead {
    private static final int BATCH_CELLS = 8000;

    /** An empty batch ends the rows; it may carry what stopped them. */
    private record Batch(List<Row> rows, @Nullable Throwable thrown) {}

    private final BlockingQueue<Batch> batches = new LinkedBlockingQueue<>(4);
    private volatile boolean wanted = true;
    private List<Row> filling = new ArrayList<>();
    private int cells;

    private ReadAhead() {}

    /** Does what {@link RowSource#read} does. */
    public static void read(RowSource source, int headerLine, Predicate<Row> sink) {
        ReadAhead ahead = new ReadAhead();
        Thread reader = new Thread(() -> ahead.produce(source, headerLine), "auspex-reader");
        reader.setDaemon(true);
        reader.start();
        try {
            ahead.consume(sink, reader);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new IllegalStateException("interrupted", e);
        } finally {
            ahead.wanted = false;
        }
    }

    private void produce(RowSource source, int headerLine) {
        Throwable thrown = null;
        try {
            source.read(headerLine, row -> {
                filling.add(row);
                cells += row.cells().size() + 1;
                return cells < BATCH_CELLS || flush();
            });
        } catch (RuntimeException | Error e) {
            thrown = e;
        }
        if (filling.isEmpty() || flush()) {
            hand(new Batch(List.of(), thrown));
        }
    }

    private boolean flush() {
        hand(new Batch(filling, null));
        filling = new ArrayList<>();
        cells = 0;
        return wanted;
    }

    private void hand(Batch batch) {
        try {
            boolean taken = false;
            while (wanted && !taken) {
                taken = batches.offer(batch, 50, TimeUnit.MILLISECONDS);
            }
        } catch (InterruptedException e) {
            wanted = false;
        }
    }

    private void consume(Predicate<Row> sink, Thread reader) throws InterruptedException {
        while (reader.isAlive() || !batches.isEmpty()) {
            Batch batch = batches.poll(1, TimeUnit.SECONDS);
            if (batch == null) {
                continue;
            }
            if (batch.thrown instanceof Error error) {
                throw error;
            } else if (batch.thrown instanceof RuntimeException fault) {
                throw fault;
            } else if (batch.rows.isEmpty() || !batch.rows.stream().allMatch(sink)) {
                return;
            }
        }
        throw new OutOfMemoryError("the reader could not even say why it stopped");
    }
}
