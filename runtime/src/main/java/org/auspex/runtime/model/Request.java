package org.auspex.runtime.model;

import java.util.Optional;
import org.auspex.runtime.data.time.Timeline;
import org.auspex.runtime.model.scheme.Scheme;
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
        Draws draws,
        Workers workers,
        boolean mediansOnly) {
    /** One that asks for nothing after an index, by which a fit reads its own history. */
    public static Request nothingAfter(Timeline times, long end) {
        return new Request(
                times.between(end + 1, end),
                Optional.empty(),
                Assumptions.NONE,
                Draws.of(new Seed(0), new Seed(0)),
                new Workers(1),
                false);
    }

    /** The stream of the model's own errors. */
    public Seed seed() {
        return draws.errors();
    }

    public Request drawing(Draws others) {
        return new Request(times, scheme, assumptions, others, workers, mediansOnly);
    }

    public Request assuming(Assumptions others) {
        return new Request(times, scheme, others, draws, workers, mediansOnly);
    }

    public Request under(Optional<Scheme> other) {
        return new Request(times, other, assumptions, draws, workers, mediansOnly);
    }

    /** For a member whose bands will be changed, so that its warnings about them would mislead. */
    public Request withoutRemarksOnBands() {
        return new Request(times, scheme, assumptions, draws, workers, true);
    }

    public Request forTimes(Timeline other) {
        return new Request(other, scheme, assumptions, draws, workers, mediansOnly);
    }
}
