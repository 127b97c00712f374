package org.auspex.runtime.collectives;

import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.auspex.runtime.data.value.ListValue;
import org.auspex.runtime.data.value.Value;
import org.auspex.runtime.evaluation.backtest.Replay;
import org.auspex.runtime.evaluation.backtest.Score;
import org.auspex.runtime.evaluation.backtest.TrainingScheme;
import org.auspex.runtime.model.Model;

/** Keeps the models that no other is at least as good as on every score, and better than on one. */
public final class Pareto {
    private Pareto() {}

    /** The survivors in their own order, then stand-ins for those that failed. An undefined score decides nothing. */
    public static ListValue of(MemberList memberList, List<Score> scores, TrainingScheme scheme, Replay replay) {
        MemberList.Examined examined = memberList.examine(Model.sharedVariables(memberList.models()), scheme, replay);
        List<Model> models = examined.memberList().models();
        List<double[]> badness = IntStream.range(0, models.size())
                .mapToObj(m -> examined.trainings().stream()
                        .flatMapToDouble(training -> scores.stream()
                                .mapToDouble(score -> score.badness(training.trialsOf(values -> values[m]))))
                        .toArray())
                .toList();
        Stream<Value> kept = IntStream.range(0, models.size())
                .filter(m -> badness.stream().noneMatch(other -> dominates(other, badness.get(m))))
                .mapToObj(models::get);
        return new ListValue(
                Stream.concat(kept, examined.memberList().absent().stream()).toList());
    }

    private static boolean dominates(double[] one, double[] other) {
        return IntStream.range(0, one.length).noneMatch(i -> one[i] > other[i])
                && IntStream.range(0, one.length).anyMatch(i -> one[i] < other[i]);
    }
}
