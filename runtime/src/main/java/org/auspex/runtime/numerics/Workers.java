package org.auspex.runtime.numerics;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.TreeMap;
import java.util.concurrent.Semaphore;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import java.util.function.IntConsumer;
import java.util.function.IntFunction;

/**
 * Runs loops on a fixed number of threads. The calling thread always works on its own loop and spare threads join it,
 * so loops nest freely and a thread never picks up foreign work while it holds a lock.
 */
public final class Workers {
    /** Graphs and formulas are walked recursively; untouched stack costs only address space. */
    public static final long STACK_BYTES = 256L << 20;

    private final Semaphore spare;
    private final int threads;

    public Workers(int threads) {
        this.threads = threads;
        spare = new Semaphore(threads - 1);
    }

    /** Runs the body for 0 to count - 1. If some throw, the one with the lowest number is rethrown. */
    public void forEach(int count, IntConsumer body) {
        Loop loop = new Loop(count, body);
        List<Thread> helpers = new ArrayList<>();
        while (helpers.size() < count - 1 && spare.tryAcquire()) {
            Thread helper = new Thread(
                    null,
                    () -> {
                        loop.run();
                        spare.release();
                    },
                    "auspex-worker",
                    STACK_BYTES);
            helper.setDaemon(true);
            helpers.add(helper);
            helper.start();
        }
        loop.run();
        for (Thread helper : helpers) {
            try {
                helper.join();
            } catch (InterruptedException e) {
                Thread.currentThread().interrupt();
                throw new IllegalStateException("interrupted", e);
            }
        }
        loop.rethrow();
    }

    public <T> List<T> map(int count, IntFunction<T> body) {
        List<T> results = new ArrayList<>(Collections.nCopies(count, null));
        forEach(count, i -> results.set(i, body.apply(i)));
        return results;
    }

    /**
     * Computes numbered shares of a large job, and hands them over in order. Only a few are held at a time.
     *
     * @param job tells this job from any other of the run
     */
    public void inOrder(Seed job, int count, IntFunction<double[][]> share, Consumer<double[][]> merge) {
        for (int first = 0; first < count; first += 4 * threads) {
            int from = first;
            map(Math.min(4 * threads, count - first), i -> share.apply(from + i))
                    .forEach(merge);
        }
    }

    private static final class Loop {
        private final AtomicInteger next = new AtomicInteger();
        private final TreeMap<Integer, Throwable> thrown = new TreeMap<>();
        private final int count;
        private final IntConsumer body;

        Loop(int count, IntConsumer body) {
            this.count = count;
            this.body = body;
        }

        void run() {
            for (int i = next.getAndIncrement(); i < count; i = next.getAndIncrement()) {
                try {
                    body.accept(i);
                } catch (RuntimeException | Error e) {
                    next.set(count);
                    synchronized (this) {
                        thrown.put(i, e);
                    }
                }
            }
        }

        synchronized void rethrow() {
            if (thrown.isEmpty()) {
                return;
            }
            Throwable first = thrown.firstEntry().getValue();
            if (first instanceof Error error) {
                throw error;
            }
            throw (RuntimeException) first;
        }
    }
}
