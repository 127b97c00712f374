package org.auspex.runtime.models.collective;

import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import org.auspex.runtime.data.series.Series;
import org.auspex.runtime.models.Fitted;
import org.auspex.runtime.models.Model;
import org.auspex.runtime.models.Recipe;
import org.auspex.runtime.models.Request;

/** Several models of the same series, combined into one. */
public final class Collective implements Recipe {
    private final List<Model> members;
    private final Combiner combiner;
    private final List<Series> variables;

    public Collective(List<Model> members, Combiner combiner) {
        this.members = Model.namedApart(members);
        this.combiner = combiner;
        this.variables = Model.sharedVariables(this.members);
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
    public Set<String> regressorNames() {
        return members.stream()
                .flatMap(member -> member.recipe().regressorNames().stream())
                .collect(Collectors.toSet());
    }

    @Override
    public void check(Request request) {
        members.forEach(member -> member.recipe().check(request));
    }

    @Override
    public Fitted fit() {
        members.forEach(Model::fitted);
        return new FittedCollective(members, combiner, variables);
    }
}
