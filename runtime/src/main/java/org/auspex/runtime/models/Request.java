package org.auspex.runtime.models;

import java.util.Optional;
import org.auspex.runtime.data.time.Timeline;
import org.auspex.runtime.models.perturb.Scheme;
import org.auspex.runtime.numerics.Seed;
import org.auspex.runtime.numerics.Workers;

/**
 * What a forecast is asked for.
 *
 * @param times they may start well after the last observation
 * @param scheme what is uncertain; when empty, the model's own default
 * @param mediansOnly whether nothing else will be read, so that costly work on the bands may be skipped
 */
public record Request(
        Timeline times,
        Optional<Scheme> scheme,
        Assumptions assumptions,
        Seed seed,
        Workers workers,
        boolean mediansOnly) {
    public Request withSeed(Seed other) {
        return new Request(times, scheme, assumptions, other, workers, mediansOnly);
    }

    public Request forTimes(Timeline other) {
        return new Request(other, scheme, assumptions, seed, workers, mediansOnly);
    }
}
