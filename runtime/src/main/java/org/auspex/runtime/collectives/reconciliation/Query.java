package org.auspex.runtime.collectives.reconciliation;

import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.auspex.runtime.data.panel.Gather;
import org.auspex.runtime.data.panel.Topic;
import org.auspex.runtime.data.problem.Problem;
import org.auspex.runtime.data.series.Series;
import org.auspex.runtime.data.time.Origin;
import org.auspex.runtime.data.time.Timeline;
import org.auspex.runtime.model.Assumptions;
import org.auspex.runtime.model.Draws;
import org.auspex.runtime.model.Kept;
import org.auspex.runtime.model.Model;
import org.auspex.runtime.model.Regressors;
import org.auspex.runtime.model.Request;
import org.auspex.runtime.numerics.Seed;

/**
 * What is asked of a {@link Reconciliation}: all that another key needs in order to make its own base forecast.
 *
 * @param future empty for the one-step errors
 * @param paths empty for the forecasts' moments alone
 */
record Query(Optional<Earlier> earlier, Optional<Future> future, Optional<Paths> paths) {
    /** The origin whose fits are carried on. */
    record Earlier(Origin origin, Kept kept) {}

    /** The panel's common stream, and how many members to draw from it. */
    record Paths(Seed panel, int members) {}

    /**
     * The times of a forecast, and where its scenario is stated.
     *
     * @param known the labels of the regressors that go on as they did in each key's own data
     */
    record Future(
            Timeline times, List<String> known, Optional<Assumptions.Source> source, Assumptions.StandIns standIns) {
        static Future of(Request request) {
            Assumptions assumptions = request.assumptions();
            Timeline times = request.times();
            // Keys may differ in their seasonal periods, and must still ask the same.
            return new Future(
                    new Timeline(times.calendar().withPeriods(List.of(1)), times.first(), times.length()),
                    assumptions.actual().stream()
                            .map(one -> one.past().label())
                            .distinct()
                            .sorted()
                            .toList(),
                    assumptions.source(),
                    assumptions.standIns());
        }

        Request requestTo(Model model, Gather.Member member, Reconciliation.Scenarios scenarios, Seed panel) {
            Request plain = new Request(
                    model.times().between(times.first(), times.last()),
                    Optional.empty(),
                    Assumptions.NONE,
                    Draws.of(member.seed(), panel),
                    member.workers(),
                    false);
            Request stated = source.map(call -> scenarios.forKey(member, call, model, plain))
                    .orElse(plain);
            Assumptions assumptions = stated.assumptions().with(standIns);
            for (String label : known) {
                Optional<Series> past = regressor(model, label);
                Optional<Series> whole = regressor((Model) member.uncut("model"), label);
                if (past.isPresent() && whole.isPresent()) {
                    assumptions = assumptions.continuing(past.get(), whole.get());
                }
            }
            // The model of a regressor is not perturbed.
            return (standIns == Assumptions.StandIns.HIDDEN ? plain : stated).assuming(assumptions);
        }
    }

    static Optional<Series> regressor(Model model, String label) {
        Regressors regressors = model.recipe().regressors();
        List<Series> found = Stream.concat(regressors.named().stream(), regressors.observed().stream())
                .filter(series -> series.label().equals(label))
                .toList();
        if (found.stream().anyMatch(series -> !series.isSameAs(found.get(0)))) {
            throw Problem.inSpec("two regressors are called `" + label + "`, and `reconciled` tells them by name")
                    .hint("give each a name of its own with `series`")
                    .failure();
        }
        return found.stream().findFirst();
    }

    Topic topic() {
        return Topic.of(out -> out.put(this))
                .reading(future.flatMap(Future::source)
                        .map(Assumptions.Source::call)
                        .orElse(""));
    }
}
