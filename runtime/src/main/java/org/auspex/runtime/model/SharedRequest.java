package org.auspex.runtime.model;

import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.auspex.runtime.data.panel.Gather;
import org.auspex.runtime.data.problem.Problem;
import org.auspex.runtime.data.series.Series;
import org.auspex.runtime.data.time.Timeline;

/**
 * What one key of a panel was asked, in a form from which any other key can make its own request.
 *
 * @param known the labels of the regressors that go on as they did in each key's own data
 * @param source where the scenario is stated
 */
public record SharedRequest(
        Timeline times, List<String> known, Optional<Assumptions.Source> source, Assumptions.StandIns standIns) {
    /** Finds what a call of the spec assumes for one key. */
    public interface Scenarios {
        Request forKey(Gather.Member member, Assumptions.Source source, Model model, Request plain);
    }

    public static SharedRequest of(Request request) {
        Assumptions assumptions = request.assumptions();
        Timeline times = request.times();
        // Keys may differ in their seasonal periods, and must still ask the same.
        return new SharedRequest(
                new Timeline(times.calendar().withPeriods(List.of(1)), times.first(), times.length()),
                assumptions.actual().stream()
                        .map(one -> one.past().label())
                        .distinct()
                        .sorted()
                        .toList(),
                assumptions.source(),
                assumptions.standIns());
    }

    /** The same, moved by some steps. */
    public SharedRequest later(long steps) {
        return new SharedRequest(times.between(times.first() + steps, times.last() + steps), known, source, standIns);
    }

    /** The identity of the call whose arguments the other keys will read; empty for none. */
    public String caller() {
        return source.map(Assumptions.Source::call).orElse("");
    }

    /** For the argument {@code model} of a gather's member. */
    public Request to(Model model, Gather.Member member, Scenarios scenarios, Draws draws) {
        Request plain = new Request(
                model.times().between(times.first(), times.last()),
                Optional.empty(),
                Assumptions.NONE,
                draws,
                member.workers(),
                false);
        Request stated =
                source.map(call -> scenarios.forKey(member, call, model, plain)).orElse(plain);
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

    public static Optional<Series> regressor(Model model, String label) {
        Regressors regressors = model.recipe().regressors();
        List<Series> found = Stream.concat(regressors.named().stream(), regressors.observed().stream())
                .filter(series -> series.label().equals(label))
                .toList();
        if (found.stream().anyMatch(series -> !series.isSameAs(found.get(0)))) {
            throw Problem.inSpec("two regressors are called `" + label + "`, and the keys of a panel tell them by name")
                    .hint("give each a name of its own with `series`")
                    .failure();
        }
        return found.stream().findFirst();
    }
}
