package org.auspex.runtime.methods.univariate;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.auspex.runtime.data.Numbers;
import org.auspex.runtime.data.problem.Problem;
import org.auspex.runtime.data.time.Timeline;
import org.auspex.runtime.data.value.Note;
import org.auspex.runtime.distribution.Marginal;
import org.auspex.runtime.forecast.SeriesForecast;
import org.auspex.runtime.numerics.Gaussian;
import org.auspex.runtime.numerics.Statistics;

/** Finds where undoing a transformation gives numbers that say more about the transformation than about the data. */
record RangeCheck(Target target, Trajectory control) {
    /** The tail that the widest band in common use leaves out on each side. */
    private static final double TAIL = 0.0005;

    /** An sd is spoilt when the far tails raise it by this factor. */
    private static final double SPOILT = 1.1;

    /** Steps before the request count, since later ones rest on them. */
    void requireShortOfPole(Timeline times) {
        double[] values = control.last(control.length());
        for (int step = 0; step < values.length; step++) {
            requireShortOfPole(target, values[step], times.last() - values.length + 1 + step);
        }
    }

    /** There is no forecast once its centre has reached a pole. */
    static void requireShortOfPole(Target target, double centre, long index) {
        if (target.isAtPole(centre)) {
            throw Problem.inData("the forecast of `" + target.variable().label() + "` leaves the range of `"
                            + target.working().label() + "` at "
                            + target.variable().calendar().at(index)
                            + ", where it runs off to infinity")
                    .hint(
                            "shorten the horizon, or use a transformation without a pole, such as `log` or `box_cox` with lambda of at least 0")
                    .failure();
        }
    }

    List<Note> warnings(SeriesForecast seriesForecast) {
        if (!target.isTransformed()) {
            return List.of();
        }
        String name = target.variable().label();
        String working = target.working().label();
        List<Note> notes = new ArrayList<>();
        int skipped = control.length() - seriesForecast.times().length();
        first(seriesForecast, lead -> isClamped(skipped + lead))
                .ifPresent(
                        time -> notes.add(
                                Note.warn(
                                        "The forecast of " + working
                                                + " leaves the range of that transformation, first at " + time
                                                + ". There " + name
                                                + " is held at the edge, which makes it look more certain than it is. Shorten the horizon, or use another transformation.")));
        first(seriesForecast, lead -> reachesPole(seriesForecast.marginals().get(lead)))
                .ifPresent(time ->
                        notes.add(Note.warn("Part of the forecast of " + name + " leaves the range of " + working
                                + " and runs off to infinity, first at " + time
                                + ". There the mean and sd do not exist, and a band that reaches "
                                + Numbers.brief(target.limit()) + " in size has no end; use the median.")));
        first(seriesForecast, lead -> overflows(seriesForecast.marginals().get(lead)))
                .ifPresent(
                        time -> notes.add(Note.warn("The forecast of " + working + " is too wide for a mean and sd of "
                                + name + ", first at " + time + ". Use the median and the bands.")));
        return notes;
    }

    private static Optional<String> first(SeriesForecast seriesForecast, IntPredicate holds) {
        return IntStream.range(0, seriesForecast.times().length())
                .filter(holds)
                .mapToObj(seriesForecast.times()::label)
                .findFirst();
    }

    /** By more than rounding. */
    private boolean isClamped(int step) {
        double value = control.get(step);
        if (!control.isOutOfRange(step, value)) {
            return false;
        }
        double rounding = 1e-9 * Statistics.magnitude(target.working().values());
        return control.isOutOfRange(step, value - rounding) && control.isOutOfRange(step, value + rounding);
    }

    /** Some part of a normal distribution always does; this is whether that part shows in a band or in the sd. */
    private boolean reachesPole(Marginal marginal) {
        if (Double.isInfinite(target.limit())) {
            return false;
        }
        return target.isAtPole(marginal.quantile(TAIL))
                || target.isAtPole(marginal.quantile(1 - TAIL))
                || ((target.isAtPole(marginal.atScore(-8)) || target.isAtPole(marginal.atScore(8)))
                        && isSpoiltBeyond(3, marginal));
    }

    /** Moments are integrated out to eight sd, and must have settled before that. The first test only saves work. */
    private boolean overflows(Marginal marginal) {
        double near = marginal.atScore(1) - marginal.atScore(-1);
        double far = marginal.atScore(8) - marginal.atScore(-8);
        return Double.isInfinite(target.limit())
                && (far > 1e6 * near || Double.isInfinite(far))
                && isSpoiltBeyond(7, marginal);
    }

    private static boolean isSpoiltBeyond(double score, Marginal marginal) {
        double within = Gaussian.moments(z -> marginal.atScore(Math.max(-score, Math.min(score, z))))
                .sd();
        return !(Double.isFinite(within) && marginal.sd() <= SPOILT * within);
    }
}
