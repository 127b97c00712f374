package org.auspex.runtime.collectives;

import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.auspex.runtime.data.series.Series;
import org.auspex.runtime.data.value.Note;
import org.auspex.runtime.evaluation.backtest.Replay;
import org.auspex.runtime.evaluation.backtest.Score;
import org.auspex.runtime.evaluation.backtest.TrainingScheme;
import org.auspex.runtime.model.Fitted;
import org.auspex.runtime.model.Kept;
import org.auspex.runtime.model.Model;

/** Several models of the same series, combined into one. */
public final class Collective implements OfMembers {
    private final MemberList memberList;
    private final Combiner combiner;
    private final TrainingScheme scheme;
    private final Replay replay;
    private final List<Series> variables;

    public Collective(MemberList memberList, Combiner combiner, TrainingScheme scheme, Replay replay) {
        this.memberList = memberList;
        this.combiner = combiner;
        this.scheme = scheme;
        this.replay = replay;
        this.variables = Model.sharedVariables(memberList.models());
    }

    @Override
    public MemberList memberList() {
        return memberList;
    }

    public List<Model> members() {
        return memberList.models();
    }

    Optional<Score> picksBy() {
        return combiner.picksBy();
    }

    boolean mixesDiscrete() {
        return combiner.mixesDiscrete();
    }

    @Override
    public List<Series> variables() {
        return variables;
    }

    @Override
    public Fitted fit() {
        return fitWith(memberList);
    }

    FittedCollective fitWith(MemberList available) {
        if (!combiner.learns()) {
            MemberList fitted = available.passing(Model::fitted);
            Pooling pooling = Pooling.of(combiner.learn(new Training(fitted.names(), List.of(), new double[0][])));
            return new FittedCollective(
                    this, fitted, Collections.nCopies(variables.size(), pooling), combiner.title(), "", List.of());
        }
        MemberList.Examined examined = isNominal()
                ? StatePool.examine(available, variables.get(0), scheme, replay)
                : available.examine(variables, scheme, replay);
        if (examined.trainings().stream().anyMatch(training -> training.rows().size() < combiner.fewestRows())) {
            return new FittedCollective(
                    this,
                    examined.memberList(),
                    Collections.nCopies(
                            variables.size(),
                            Pooling.of(
                                    Blend.equal(examined.memberList().models().size()))),
                    Combiner.AVERAGE.title(),
                    "",
                    List.of(
                            Note.warn(
                                    "The history is too short to learn weights from, so the members are averaged. Write `combine: average` until it is longer.")));
        }
        return new FittedCollective(
                this,
                examined.memberList(),
                IntStream.range(0, variables.size())
                        .mapToObj(v -> Pooling.learned(
                                combiner,
                                examined.trainings().get(v),
                                () -> examined.memberList().leastMeanSquare(variables.get(v))))
                        .toList(),
                combiner.title(),
                (isNominal() ? "chances of states in " : "") + scheme.summary(),
                List.of());
    }

    /** The same members under the same rule. */
    @Override
    public Fitted refit(Fitted earlier, Kept kept) {
        if (!(earlier instanceof FittedCollective before)) {
            return fit();
        }
        Optional<MemberList> same = memberList.keeping(before.memberList(), kept);
        if (same.filter(members -> members.names().equals(before.memberList().names()))
                .isPresent()) {
            return new FittedCollective(
                    this, same.get(), before.poolings(), before.title(), before.learnedFrom(), before.remarks());
        }
        FittedCollective anew = fitWith(same.orElse(memberList));
        return kept == Kept.CHOICES
                ? anew
                : new FittedCollective(
                        this,
                        anew.memberList(),
                        anew.poolings(),
                        anew.title(),
                        anew.learnedFrom(),
                        List.of(Kept.lost("the collective")));
    }
}
