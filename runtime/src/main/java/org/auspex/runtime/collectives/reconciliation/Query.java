package org.auspex.runtime.collectives.reconciliation;

import java.util.Optional;
import org.auspex.runtime.data.panel.Topic;
import org.auspex.runtime.data.time.Origin;
import org.auspex.runtime.model.Kept;
import org.auspex.runtime.model.SharedRequest;
import org.auspex.runtime.numerics.Seed;

/**
 * What is asked of a {@link Reconciliation}: all that another key needs in order to make its own base forecast.
 *
 * @param future empty for the one-step errors
 * @param paths empty for the forecasts' moments alone
 */
record Query(Optional<Earlier> earlier, Optional<SharedRequest> future, Optional<Paths> paths) {
    /** The origin whose fits are carried on. */
    record Earlier(Origin origin, Kept kept) {}

    /** The panel's common stream, and how many members to draw from it. */
    record Paths(Seed panel, int members) {}

    Topic topic() {
        return Topic.of(out -> out.put(this))
                .reading(future.map(SharedRequest::caller).orElse(""));
    }
}
