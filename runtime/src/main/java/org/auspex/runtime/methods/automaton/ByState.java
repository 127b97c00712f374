package org.auspex.runtime.methods.automaton;

import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.auspex.runtime.data.problem.Problem;
import org.auspex.runtime.data.series.Series;
import org.auspex.runtime.model.Fitted;
import org.auspex.runtime.model.History;
import org.auspex.runtime.model.Kept;
import org.auspex.runtime.model.Model;
import org.auspex.runtime.model.Recipe;
import org.auspex.runtime.model.Regressors;
import org.auspex.runtime.model.Request;
import org.auspex.runtime.numerics.Statistics;

/**
 * The book's "value through state": a model gives the probability of state 1, each state has a predictor of its own, and
 * the forecast is their mixture.
 *
 * @param predictors for states 0 and 1; when empty, each state's past values serve as its distribution
 */
public record ByState(Series variable, Model state, List<Model> predictors) implements Recipe {
    public ByState {

        for (Model part : Stream.concat(Stream.of(state), predictors.stream()).toList()) {
            if (part.recipe().variables().size() > 1) {
                throw Problem.inSpec(
                                "`" + part.name() + "` forecasts several series, and `by_state` needs models of one")
                        .failure();
            }
            variable.requireAligned(part.recipe().variables().get(0));
        }
    }

    private Stream<Model> parts() {
        return Stream.concat(Stream.of(state), predictors.stream());
    }

    @Override
    public String method() {
        return "by_state";
    }

    @Override
    public List<Series> variables() {
        return List.of(variable);
    }

    @Override
    public Regressors regressors() {
        return Regressors.of(parts());
    }

    @Override
    public void check(Request request) {
        parts().forEach(part -> part.recipe().check(request));
    }

    @Override
    public Fitted fit() {
        Series states = state.recipe().variables().get(0);
        History.of(states)
                .requireEach(value -> value == 0 || value == 1, "the model of the state must forecast zeros and ones");
        parts().forEach(Model::fitted);
        double[] known = states.over(variable.times());
        return new StateMixture(
                this,
                IntStream.of(0, 1)
                        .mapToObj(one -> Statistics.present(
                                Statistics.tabulate(known.length, t -> known[t] == one ? variable.get(t) : Double.NaN)))
                        .toList());
    }

    @Override
    public Fitted refit(Fitted earlier, Kept kept) {
        return earlier instanceof StateMixture before
                ? new ByState(
                                variable,
                                state.keeping(before.recipe().state, kept),
                                IntStream.range(0, predictors.size())
                                        .mapToObj(i -> predictors
                                                .get(i)
                                                .keeping(
                                                        before.recipe()
                                                                .predictors
                                                                .get(i),
                                                        kept))
                                        .toList())
                        .fit()
                : fit();
    }
}
