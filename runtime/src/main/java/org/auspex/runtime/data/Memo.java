package org.auspex.runtime.data;

import java.util.Objects;
import java.util.function.Supplier;
import org.auspex.runtime.data.problem.Failure;
import org.auspex.runtime.data.problem.Fault;
import org.jspecify.annotations.Nullable;

/** Computes a value at most once, across threads. A {@link Failure} or {@link Fault} is remembered and thrown again. */
public final class Memo<T> implements Supplier<T> {
    private final Supplier<T> computation;
    private @Nullable T value;
    private @Nullable RuntimeException failure;

    public Memo(Supplier<T> computation) {
        this.computation = computation;
    }

    /** Computes the value now, for whoever needs it later. */
    public void compute() {
        Objects.requireNonNull(get());
    }

    @Override
    public synchronized T get() {
        if (failure != null) {
            throw failure;
        }
        if (value == null) {
            try {
                value = computation.get();
            } catch (Failure | Fault e) {
                failure = e;
                throw e;
            }
        }
        return value;
    }
}
