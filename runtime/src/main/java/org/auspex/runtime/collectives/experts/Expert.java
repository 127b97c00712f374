package org.auspex.runtime.collectives.experts;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.auspex.runtime.data.problem.Failure;
import org.auspex.runtime.data.problem.Problem;
import org.auspex.runtime.data.problem.Wording;
import org.auspex.runtime.data.series.Formula;
import org.auspex.runtime.data.series.Series;
import org.auspex.runtime.data.time.Period;
import org.auspex.runtime.model.Fitted;
import org.auspex.runtime.model.Kept;
import org.auspex.runtime.model.Recipe;
import org.auspex.runtime.model.Regressors;
import org.auspex.runtime.model.Request;
import org.auspex.runtime.numerics.Seed;

/**
 * A person's probabilities for intervals of one variable at some future times (Prasolov and Khovanov, 2007).
 *
 * @param indices the times
 * @param edges for each time
 * @param stated for each time; empty when they are unknown
 * @param judgements about the unknown ones, of one time for all or of each in turn
 */
public record Expert(
        String name,
        Series variable,
        List<Long> indices,
        List<double[]> edges,
        List<double[]> stated,
        Optional<Judgements> judgements,
        Seed seed)
        implements Recipe {
    /** Checks the times against the history. */
    public static List<Long> indicesOf(Series variable, List<Period> times) {
        if (!(variable.formula() instanceof Formula.Variable)) {
            throw Problem.inSpec("an expert speaks of a series that has a name")
                    .hint("name it first with `series`")
                    .about("about")
                    .failure();
        }
        List<Long> indices = new ArrayList<>();
        for (Period time : times) {
            long index = Failure.attempt(() -> variable.calendar().indexOf(time))
                    .orElseThrow(() -> Problem.inSpec(time + " is not one of the times of `" + variable.label() + "`")
                            .hint("it is " + variable.calendar().describe())
                            .about("at")
                            .failure());
            if (index <= variable.observedTimes().last()) {
                throw Problem.inSpec(time + " is inside the history: `" + variable.label() + "` is known up to "
                                + variable.calendar()
                                        .at(variable.observedTimes().last()))
                        .hint("name a later time, or cut the data with `read(..., to:)`")
                        .about("at")
                        .failure();
            } else if (indices.contains(index)) {
                throw Problem.inSpec(time + " is given twice").about("at").failure();
            }
            indices.add(index);
        }
        return indices;
    }

    @Override
    public String method() {
        return "expert";
    }

    @Override
    public List<Series> variables() {
        return List.of(variable);
    }

    @Override
    public Regressors regressors() {
        return Regressors.of(Stream.empty());
    }

    @Override
    public void check(Request request) {
        if (!indices.contains(request.times().last())) {
            throw silence(request.times().last()).about("to").failure();
        }
    }

    String label(long index) {
        return variable.calendar().at(index).toString();
    }

    Problem silence(long index) {
        return Problem.inSpec("the expert `" + name + "` says nothing about " + label(index))
                .hint("`" + name + "` speaks of "
                        + Wording.joined(indices.stream().map(this::label).toList(), "and"));
    }

    @Override
    public Fitted fit() {
        return new Opinion(
                this,
                judgements.stream()
                        .flatMap(all -> all.independent().stream())
                        .map(part -> part.solve(seed.child(part.names().get(0))))
                        .toList());
    }

    /** Data change nothing of an opinion. */
    @Override
    public Fitted refit(Fitted earlier, Kept kept) {
        return fit();
    }
}
