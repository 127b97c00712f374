package org.auspex.runtime.library.model;

import java.util.Optional;
import org.auspex.runtime.data.panel.Pool;
import org.auspex.runtime.data.panel.PoolGather;
import org.auspex.runtime.data.panel.Pooled;
import org.auspex.runtime.data.value.Scalar;
import org.auspex.runtime.library.table.Builtin;
import org.auspex.runtime.library.table.Call;
import org.auspex.runtime.library.table.Environment;
import org.auspex.runtime.library.table.Expansion;

/** The nodes by which the keys of a panel make something together, and how a call finds its own place in one. */
public final class Pools {
    /** The argument that holds a {@link Pool}. */
    public static final String POOL = "@pool";

    private Pools() {}

    /** A gather from its argument {@code model}. */
    public static Builtin gather(String name, Pooled<?, ?, ?> pooled) {
        return Builtin.syntax(name)
                .gathersWith("model", call -> new PoolGather<>(pooled))
                .runs(call -> new Pool(call.environment().answers()));
    }

    /** Whether a call is for each key of a panel, and an option does not plainly forbid them to pool. */
    public static boolean mayPool(Expansion.Written written, String option) {
        return written.hasKeys() && !written.literal(option).equals(Optional.of(Scalar.of(false)));
    }

    /** Empty if the call has no pool, or if what is pooled, the argument {@code source}, is the same for all keys. */
    public static Optional<Pool.Cohort> cohort(Call call, String source, Pool.Reach reach) {
        Environment environment = call.environment();
        return call.has(POOL) && environment.hasKeys(source)
                ? Optional.of(call.as(POOL, Pool.class)
                        .cohort(environment.key(), environment.origin().isPresent(), reach))
                : Optional.empty();
    }
}
