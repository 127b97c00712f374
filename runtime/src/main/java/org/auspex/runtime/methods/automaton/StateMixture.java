package org.auspex.runtime.methods.automaton;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;
import org.auspex.runtime.data.Memo;
import org.auspex.runtime.data.series.Series;
import org.auspex.runtime.data.value.Block;
import org.auspex.runtime.data.value.Facts;
import org.auspex.runtime.data.value.Fields;
import org.auspex.runtime.data.value.Note;
import org.auspex.runtime.data.value.Table;
import org.auspex.runtime.distribution.Marginal;
import org.auspex.runtime.distribution.Mixture;
import org.auspex.runtime.distribution.Sample;
import org.auspex.runtime.forecast.Forecast;
import org.auspex.runtime.forecast.SeriesForecast;
import org.auspex.runtime.methods.univariate.Charts;
import org.auspex.runtime.model.Fitted;
import org.auspex.runtime.model.Model;
import org.auspex.runtime.model.Request;
import org.auspex.runtime.model.scheme.Scheme;
import org.auspex.runtime.numerics.Interpolation;
import org.auspex.runtime.numerics.Statistics;

/**
 * A fitted {@link ByState}.
 *
 * @param samples the past values in each state
 */
record StateMixture(ByState recipe, List<double[]> samples) implements Fitted {
    /** A state that has never occurred has nothing to predict with, so the other takes its probability. */
    private double chance(double ofOne) {
        if (samples.get(1).length == 0) {
            return 0;
        }
        return samples.get(0).length == 0 ? 1 : Math.max(0, Math.min(1, ofOne));
    }

    private static double blend(double chance, double low, double high) {
        if (chance == 0) {
            return low;
        }
        return chance == 1 ? high : low + chance * (high - low);
    }

    private static Series fittedOf(Model model) {
        return model.fitted().fittedValues(model.recipe().variables().get(0));
    }

    @Override
    public Series fittedValues(Series variable) {
        double[] chances = fittedOf(recipe.state()).over(variable.times());
        List<double[]> each = IntStream.of(0, 1)
                .mapToObj(one -> recipe.predictors().isEmpty()
                        ? Statistics.filled(chances.length, Statistics.mean(samples.get(one)))
                        : Interpolation.linear(
                                fittedOf(recipe.predictors().get(one)).over(variable.times())))
                .toList();
        return Series.of(
                "fitted " + variable.label(),
                variable.times(),
                Statistics.tabulate(chances.length, t -> blend(chance(chances[t]), each.get(0)[t], each.get(1)[t])));
    }

    @Override
    public Forecast forecast(Request request) {
        List<Note> notes = new ArrayList<>();
        SeriesForecast state = forecastOf(recipe.state(), request, notes);
        SeriesForecast low = predict(0, request.drawing(request.draws().forPart(0)), notes);
        SeriesForecast high = predict(1, request.drawing(request.draws().forPart(1)), notes);
        double[] chances = state.each(marginal -> chance(marginal.mean()));
        List<Marginal> marginals = IntStream.range(0, chances.length)
                .<Marginal>mapToObj(lead -> new Mixture(
                        List.of(low.marginals().get(lead), high.marginals().get(lead)),
                        new double[] {1 - chances[lead], chances[lead]}))
                .toList();
        Memo<double[][]> paths = new Memo<>(() -> IntStream.range(0, chances.length)
                .mapToObj(lead -> {
                    double[] states = state.paths().get()[lead];
                    double divide = divide(states, chances[lead]);
                    return Statistics.tabulate(
                            Math.min(
                                    states.length,
                                    Math.min(
                                            low.paths().get()[lead].length,
                                            high.paths().get()[lead].length)),
                            member -> (states[member] > divide ? high : low)
                                    .paths()
                                    .get()[lead][member]);
                })
                .toArray(double[][]::new));
        double[] control = Statistics.tabulate(
                chances.length, lead -> blend(chances[lead], low.control()[lead], high.control()[lead]));
        return Forecast.of(
                List.of(new SeriesForecast(recipe.variable(), request.times(), control, marginals, paths)), notes);
    }

    /** The level above which a path of the state's model counts as state 1, so that this happens with its probability. */
    private static double divide(double[] states, double chance) {
        if (chance == 0 || chance == 1) {
            return chance == 0 ? Double.POSITIVE_INFINITY : Double.NEGATIVE_INFINITY;
        }
        boolean binary = Arrays.stream(states).allMatch(value -> value == 0 || value == 1);
        return binary ? 0.5 : new Sample(states).quantile(1 - chance);
    }

    private static SeriesForecast forecastOf(Model part, Request request, List<Note> notes) {
        Forecast forecast = part.fitted().forecast(request);
        notes.addAll(part.warningsWith(forecast));
        return forecast.single();
    }

    private SeriesForecast predict(int state, Request request, List<Note> notes) {
        if (!recipe.predictors().isEmpty()) {
            return forecastOf(recipe.predictors().get(state), request, notes);
        }
        double[] past = samples.get(state);
        int horizon = request.times().length();
        Memo<double[][]> paths = new Memo<>(() -> IntStream.range(0, horizon)
                .mapToObj(lead -> request.seed()
                        .child(lead)
                        .generator()
                        .ints(Scheme.USUAL_MEMBERS, 0, past.length)
                        .mapToDouble(i -> past[i])
                        .toArray())
                .toArray(double[][]::new));
        return new SeriesForecast(
                recipe.variable(),
                request.times(),
                Statistics.filled(horizon, Statistics.mean(past)),
                Collections.nCopies(horizon, new Sample(past)),
                paths);
    }

    @Override
    public Fields fields() {
        return Fields.builder()
                .put("form", "value through state")
                .lazy("fitted", () -> fittedValues(recipe.variable()))
                .lazy("residuals", () -> residuals(recipe.variable()))
                .build();
    }

    @Override
    public List<Block> describe() {
        Table.Builder table = Table.titled("States", "state", "values", "mean", "sd", "predictor");
        IntStream.of(0, 1)
                .forEach(one -> table.add(
                                one,
                                samples.get(one).length,
                                Statistics.mean(samples.get(one)),
                                Statistics.sd(samples.get(one)))
                        .add(
                                recipe.predictors().isEmpty()
                                        ? "its past values"
                                        : recipe.predictors().get(one).form()));
        return List.of(
                Facts.titled("")
                        .with("Model", "value through state")
                        .with("Of", recipe.variable().label())
                        .with("State by", recipe.state().form()),
                table.build(),
                Charts.fitted(recipe.variable(), fittedValues(recipe.variable())));
    }

    @Override
    public List<Note> notes() {
        return Statistics.sd(recipe.variable().present()) == 0
                ? List.of(Note.of("The history is exactly constant, so the bands have no width."))
                : List.of();
    }
}
