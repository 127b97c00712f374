package org.auspex.runtime.evaluation;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import org.auspex.runtime.data.problem.Failure;
import org.auspex.runtime.data.series.Series;
import org.auspex.runtime.data.time.Timeline;
import org.auspex.runtime.data.value.Note;
import org.auspex.runtime.model.Assumptions;
import org.auspex.runtime.model.Model;
import org.auspex.runtime.model.Request;
import org.auspex.runtime.model.input.Futures;
import org.auspex.runtime.model.input.Inputs;
import org.auspex.runtime.numerics.Statistics;

/** Warns of a regressor whose future lies further outside its past values than they are apart. */
final class FarRegressors {
    private FarRegressors() {}

    /** Each series that the model reads is judged by its values before the forecast. One that a model stands in for is judged there. */
    static List<Note> of(Model model, Request request, boolean chosen) {
        Series own = model.recipe().variables().get(0);
        Assumptions given = request.assumptions().with(Assumptions.StandIns.HIDDEN);
        Timeline seen = own.observedTimes();
        List<Note> notes = new ArrayList<>();
        Set<String> told = new HashSet<>();
        for (Series regressor : model.recipe().regressors().named()) {
            Failure.attempt(() -> far(
                            regressor.label(),
                            Statistics.present(Inputs.valuesOf(regressor, own).over(seen)),
                            Futures.ofRegressor(regressor, own, request.assuming(given)),
                            request.times(),
                            chosen && request.assumptions().byName().containsKey(regressor.label())))
                    .flatMap(note -> note)
                    .ifPresent(note -> {
                        if (told.add(regressor.label())) {
                            notes.add(note);
                        }
                    });
        }
        return notes;
    }

    private static Optional<Note> far(String name, double[] past, double[] future, Timeline times, boolean chosen) {
        DoubleSummaryStatistics range = Arrays.stream(past).summaryStatistics();
        double width = range.getMax() - range.getMin();
        // A search is drawn to where a model is most hopeful, so for it any step outside counts.
        if (chosen) {
            return Arrays.stream(future)
                    .filter(value -> Math.max(range.getMin() - value, value - range.getMax()) > 0.01 * width)
                    .mapToObj(
                            value -> Note.warn(
                                    "The best choice puts " + name + " at " + Judge.figure(value)
                                            + ", outside its past values of " + Judge.figure(range.getMin()) + " to "
                                            + Judge.figure(range.getMax()) + ".",
                                    "The data cannot show its effect there; limit it with `given`, or try it on a small scale first."))
                    .findFirst();
        }
        // One that trends may go on at twice its pace.
        return IntStream.range(0, future.length)
                .filter(lead -> width > 0
                        && Math.max(range.getMin() - future[lead], future[lead] - range.getMax())
                                > width * Math.max(1, 2.0 * (lead + 1) / past.length))
                .mapToObj(
                        lead -> Note.warn(
                                "The regressor " + name + " is " + Judge.figure(future[lead]) + " at "
                                        + times.label(lead) + ", far outside its past values of "
                                        + Judge.figure(range.getMin()) + " to "
                                        + Judge.figure(range.getMax())
                                        + ". The data cannot show its effect there, and the bands may not hold. Check the value and its unit."))
                .findFirst();
    }
}
