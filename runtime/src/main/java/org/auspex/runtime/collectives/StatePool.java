package org.auspex.runtime.collectives;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.auspex.runtime.data.Memo;
import org.auspex.runtime.data.problem.Problem;
import org.auspex.runtime.data.series.Series;
import org.auspex.runtime.data.time.Timeline;
import org.auspex.runtime.distribution.Classes;
import org.auspex.runtime.distribution.Discrete;
import org.auspex.runtime.distribution.Marginal;
import org.auspex.runtime.evaluation.backtest.Replay;
import org.auspex.runtime.evaluation.backtest.TrainingScheme;
import org.auspex.runtime.forecast.Copula;
import org.auspex.runtime.forecast.SeriesForecast;
import org.auspex.runtime.numerics.Matrices;
import org.auspex.runtime.numerics.Seed;
import org.auspex.runtime.numerics.Statistics;

/**
 * Combines forecasts of states that have no order. The mean of their codes would change if the states were numbered otherwise, so
 * a rule is learned from, and applied to, the chance of each state. Its squared errors are then Brier's score.
 */
final class StatePool {
    private StatePool() {}

    /** The training has a row for each forecast and state. */
    static MemberList.Examined examine(MemberList members, Series variable, TrainingScheme scheme, Replay replay) {
        if (!(scheme instanceof TrainingScheme.Rolling rolling)) {
            throw Problem.inSpec(
                            "weights for states without an order are learned from chances, and fitted values have none")
                    .hint("use `train: rolling`")
                    .about("train")
                    .failure();
        }
        List<MemberList.Examined> each = Arrays.stream(Classes.among(variable.values()))
                .mapToObj(
                        state -> members.examine(List.of(variable), new TrainingScheme.OfState(rolling, state), replay))
                .toList();
        return new MemberList.Examined(
                each.get(0).memberList(),
                List.of(Training.interleaved(
                        each.stream().map(one -> one.trainings().get(0)).toList())));
    }

    /** A rule that is not a weighted mean may give chances that are negative, or that do not sum to 1. */
    private static double[] pooled(Blend blend, List<double[]> members) {
        double[][] byState = Matrices.transpose(members.toArray(double[][]::new));
        double[] weights = Statistics.tabulate(
                byState.length, k -> Math.max(0, blend.rule().applyAsDouble(byState[k])));
        return Statistics.sum(weights) > 0
                ? weights
                : Statistics.tabulate(byState.length, k -> Statistics.mean(byState[k]));
    }

    /** The state that the members' fitted values vote for; NaN if one is missing. */
    static double vote(Blend blend, double[] states, double[] fitted) {
        if (Double.isNaN(Statistics.sum(fitted))) {
            return Double.NaN;
        }
        List<double[]> votes = Arrays.stream(fitted)
                .mapToObj(value ->
                        Statistics.leastIndex(Statistics.tabulate(states.length, k -> Math.abs(states[k] - value))))
                .map(nearest -> Statistics.tabulate(states.length, k -> Matrices.kronecker(k, nearest)))
                .toList();
        return states[Classes.likeliest(pooled(blend, votes))];
    }

    static SeriesForecast combine(
            Blend blend, Series variable, List<String> names, List<SeriesForecast> members, Seed seed) {
        for (int m = 0; m < members.size(); m++) {
            if (members.get(m).supports().stream().anyMatch(Optional::isEmpty)) {
                throw Problem.inSpec("`" + names.get(m) + "` forecasts `" + variable.label()
                                + "` as an amount, and another member as states without an order")
                        .hint(
                                "use members such as `regress` with `family: multinomial`, or `automaton` with `classes:`")
                        .about("members")
                        .failure();
            }
        }
        Timeline times = members.get(0).times();
        double[] states = statesOf(variable, members);
        List<double[]> chances = IntStream.range(0, times.length())
                .mapToObj(lead -> pooled(
                        blend,
                        members.stream()
                                .map(member ->
                                        Classes.chancesIn(member.marginals().get(lead), states))
                                .toList()))
                .toList();
        List<Marginal> marginals =
                chances.stream().<Marginal>map(own -> Discrete.on(states, own)).toList();
        return new SeriesForecast(
                variable,
                times,
                Statistics.tabulate(times.length(), lead -> states[Classes.likeliest(chances.get(lead))]),
                marginals,
                new Memo<>(() -> Copula.paths(guide(members), marginals, seed)));
    }

    /** A member may give a chance to a state that has not yet occurred. */
    private static double[] statesOf(Series variable, List<SeriesForecast> members) {
        DoubleStream foreseen = members.stream()
                .flatMap(member -> member.marginals().stream())
                .flatMapToDouble(marginal ->
                        marginal instanceof Discrete own ? Arrays.stream(own.values()) : DoubleStream.empty());
        return Classes.among(
                DoubleStream.concat(Arrays.stream(variable.values()), foreseen).toArray());
    }

    /** Codes cannot be added, so each path follows one member, and the members take turns. */
    private static double[][] guide(List<SeriesForecast> members) {
        List<double[][]> all =
                members.stream().map(member -> member.paths().get()).toList();
        return IntStream.range(0, all.get(0).length)
                .mapToObj(lead ->
                        Statistics.tabulate(all.get(0)[lead].length, path -> all.get(path % all.size())[lead][path]))
                .toArray(double[][]::new);
    }
}
