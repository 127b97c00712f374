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
import org.auspex.runtime.model.Model;
import org.auspex.runtime.model.Recipe;
import org.auspex.runtime.model.Regressors;
import org.auspex.runtime.model.Request;
import org.auspex.runtime.model.forecast.Bounds;

/** Several models of the same series, combined into one. */
public final class Collective implements Recipe {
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
    public String method() {
        return "collective";
    }

    @Override
    public List<Series> variables() {
        return variables;
    }

    @Override
    public Regressors regressors() {
        return Regressors.of(members().stream());
    }

    @Override
    public Bounds domain(Series variable) {
        return Bounds.ofAny(members().stream()
                .map(member -> member.recipe().domain(variable))
                .toList());
    }

    @Override
    public void check(Request request) {
        memberList.passing(member -> member.recipe().check(request));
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
        MemberList.Examined examined = available.examine(variables, scheme, replay);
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
                scheme.summary(),
                List.of());
    }

    /** The same members, each with its structure kept, under the same rule. */
    @Override
    public Fitted update(Fitted earlier) {
        return earlier.ability(FittedCollective.Structure.class)
                .map(FittedCollective.Structure::chosen)
                .filter(before ->
                        memberList.names().containsAll(before.memberList().names()))
                .map(this::keeping)
                .orElseGet(this::fit);
    }

    private Fitted keeping(FittedCollective before) {
        List<Model> kept = before.memberList().models().stream()
                .map(old ->
                        members().get(memberList.names().indexOf(old.name())).keeping(old))
                .toList();
        MemberList updated = new MemberList(kept, before.memberList().absent()).passing(Model::fitted);
        return updated.models().size() < kept.size()
                ? fitWith(updated)
                : new FittedCollective(
                        this, updated, before.poolings(), before.title(), before.learnedFrom(), before.remarks());
    }
}
