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
        Streams streams,
        Workers workers,
        boolean mediansOnly) {
    /**
     * The random streams of a forecast. Models inside another share some of them and not others.
     *
     * @param errors of a model's own noise and coefficients
     * @param regressors of the models that stand in for regressors
     * @param choices by which each path of a mixture picks its source
     */
    public record Streams(Seed errors, Seed regressors, Seed choices) {}

    public Request(
            Timeline times,
            Optional<Scheme> scheme,
            Assumptions assumptions,
            Seed seed,
            Workers workers,
            boolean mediansOnly) {
        this(times, scheme, assumptions, new Streams(seed, seed, seed), workers, mediansOnly);
    }

    /** The stream of the model's own errors. */
    public Seed seed() {
        return streams.errors;
    }

    /** For one of several parts that err independently, under the same regressors. */
    public Request forPart(int number) {
        return with(new Streams(streams.errors.child(number), streams.regressors, streams.choices.child(number)));
    }

    /** For the members of a mixture. One that is a mixture itself must choose independently of having been chosen. */
    public Request withinMixture() {
        return with(new Streams(streams.errors, streams.regressors, streams.choices.child("within")));
    }

    private Request with(Streams others) {
        return new Request(times, scheme, assumptions, others, workers, mediansOnly);
    }

    public Request assuming(Assumptions others) {
        return new Request(times, scheme, others, streams, workers, mediansOnly);
    }

    /** For a member whose bands will be changed, so that its warnings about them would mislead. */
    public Request withoutRemarksOnBands() {
        return new Request(times, scheme, assumptions, streams, workers, true);
    }

    public Request forTimes(Timeline other) {
        return new Request(other, scheme, assumptions, streams, workers, mediansOnly);
    }
}
