package org.auspex.runtime.numerics;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.TreeMap;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Semaphore;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import java.util.function.IntConsumer;
import java.util.function.IntFunction;
import java.util.function.Predicate;
import java.util.function.Supplier;

/**
 * Runs loops on a fixed number of threads. The calling thread always works on its own loop and spare threads join it,
 * so loops nest freely and a thread never picks up foreign work while it holds a lock.
 */
public final class Workers {
    /** Graphs and formulas are walked recursively; untouched stack costs only address space. */
    public static final long STACK_BYTES = 256L << 20;

    private final Semaphore spare;
    private final int threads;

    private final Optional<Elsewhere> elsewhere;
    private final Predicate<Throwable> passable;

    /** Takes over {@link #inOrder}. */
    @FunctionalInterface
    public interface Elsewhere {
        void inOrder(Seed job, int count, IntFunction<double[][]> share, Consumer<double[][]> merge);
    }

    public Workers(int threads) {
        this(threads, new Semaphore(threads - 1), Optional.empty(), thrown -> false);
    }

    private Workers(int threads, Semaphore spare, Optional<Elsewhere> elsewhere, Predicate<Throwable> passable) {
        this.threads = threads;
        this.spare = spare;
        this.elsewhere = elsewhere;
        this.passable = passable;
    }

    /** The same threads, which hand their large jobs on. */
    public Workers sendingJobsTo(Elsewhere other) {
        return new Workers(threads, spare, Optional.of(other), passable);
    }

    /** The same threads, whose loops go on past an exception of some kind, and throw it only at their end. */
    public Workers goingOnPast(Class<? extends Throwable> kind) {
        return new Workers(threads, spare, elsewhere, kind::isInstance);
    }

    /** As many threads again, for work that the others are waiting for. */
    public Workers apart() {
        return new Workers(threads);
    }

    /** Does some work on a thread with room for deep graphs, and waits for it. */
    public static <T> T onDeepStack(Supplier<T> work) {
        try {
            return CompletableFuture.supplyAsync(work, task -> new Thread(null, task, "auspex", STACK_BYTES).start())
                    .join();
        } catch (java.util.concurrent.CompletionException e) {
            if (e.getCause() instanceof Error error) {
                throw error;
            }
            throw e.getCause() instanceof RuntimeException fault ? fault : e;
        }
    }

    /** Runs the body for 0 to count - 1. If some throw, the one with the lowest number is rethrown. */
    public void forEach(int count, IntConsumer body) {
        Loop loop = new Loop(count, body, passable);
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

    /** As {@link #forEach}, but one after another on this thread. */
    public void inTurn(int count, IntConsumer body) {
        Loop loop = new Loop(count, body, passable);
        loop.run();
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
        if (elsewhere.isPresent()) {
            elsewhere.get().inOrder(job, count, share, merge);
            return;
        }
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
        private final Predicate<Throwable> passable;

        Loop(int count, IntConsumer body, Predicate<Throwable> passable) {
            this.count = count;
            this.body = body;
            this.passable = passable;
        }

        void run() {
            for (int i = next.getAndIncrement(); i < count; i = next.getAndIncrement()) {
                try {
                    body.accept(i);
                } catch (RuntimeException | Error e) {
                    if (!passable.test(e)) {
                        next.set(count);
                    }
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
