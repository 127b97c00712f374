package org.auspex.runtime.collectives.experts;

import java.util.List;
import org.auspex.runtime.collectives.MemberList;
import org.auspex.runtime.collectives.OfMembers;
import org.auspex.runtime.data.problem.Problem;
import org.auspex.runtime.data.series.Series;
import org.auspex.runtime.data.value.Value;
import org.auspex.runtime.model.Fitted;
import org.auspex.runtime.model.Kept;
import org.auspex.runtime.model.Model;
import org.auspex.runtime.numerics.Seed;

/** A mixture of its members' distributions, with weights that come from judgements about the members. */
public record Ranked(MemberList memberList, Judgements judgements, Seed seed) implements OfMembers {
    /** The choice {@code combine: ranked}; the grid's step is one over {@code parts}. */
    public record Rule(int parts) implements Value {}

    public Ranked {
        if (memberList.models().stream().anyMatch(member -> member.recipe().isNominal())) {
            throw Problem.inSpec("a ranked collective combines amounts, and a member forecasts states without an order")
                    .hint("give their weights with `combine: fixed`")
                    .about("members")
                    .failure();
        } else if (judgements.names().size() < 2) {
            throw Problem.inSpec("a ranked collective needs at least two members")
                    .about("members")
                    .failure();
        }
        Model.sharedVariables(memberList.models());
        judgements.check();
    }

    @Override
    public List<Series> variables() {
        return Model.sharedVariables(memberList.models());
    }

    @Override
    public Fitted fit() {
        return new FittedRanked(this, memberList.passing(Model::fitted), judgements.solve(seed));
    }

    @Override
    public Fitted refit(Fitted earlier, Kept kept) {
        return earlier instanceof FittedRanked before
                ? new FittedRanked(
                        this,
                        memberList
                                .keeping(before.memberList(), kept)
                                .orElseGet(() -> memberList.passing(Model::fitted)),
                        before.weights())
                : fit();
    }
}
