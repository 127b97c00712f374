package org.auspex.runtime.collectives;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.auspex.runtime.data.series.Series;
import org.auspex.runtime.distribution.Bounds;
import org.auspex.runtime.forecast.Forecast;
import org.auspex.runtime.forecast.SeriesForecast;
import org.auspex.runtime.model.Adjustment;
import org.auspex.runtime.model.Model;
import org.auspex.runtime.model.Recipe;
import org.auspex.runtime.model.Regressors;
import org.auspex.runtime.model.Request;

/** A recipe that combines some models of the same series. It can be steered as far as they can, and has their hidden states. */
public interface OfMembers extends Recipe {
    MemberList memberList();

    private Stream<Recipe> recipes() {
        return memberList().models().stream().map(Model::recipe);
    }

    @Override
    default String method() {
        return "collective";
    }

    @Override
    default Regressors regressors() {
        return Regressors.of(memberList().models().stream());
    }

    @Override
    default Bounds domain(Series variable) {
        return Bounds.ofAny(recipes().map(member -> member.domain(variable)).toList());
    }

    @Override
    default boolean isNominal() {
        return recipes().anyMatch(Recipe::isNominal);
    }

    @Override
    default void check(Request request) {
        memberList().passing(member -> member.recipe().check(requestTo(member, request)));
    }

    /** A param that only some members have is theirs alone; but a variable must obey in every member that forecasts it. */
    @Override
    default Set<String> steerable() {
        return recipes()
                .flatMap(member -> member.steerable().stream())
                .filter(name -> recipes()
                        .allMatch(member -> member.steerable().contains(name)
                                || member.variables().stream()
                                        .noneMatch(own -> own.label().equals(name))))
                .collect(Collectors.toSet());
    }

    @Override
    default List<String> hiddenStates() {
        return recipes()
                .flatMap(member -> member.hiddenStates().stream())
                .distinct()
                .toList();
    }

    @Override
    default boolean solvesFromAnyState() {
        return recipes().allMatch(Recipe::solvesFromAnyState);
    }

    @Override
    default boolean isPretrained() {
        return recipes().anyMatch(Recipe::isPretrained);
    }

    /** Without the steering that is for other members. */
    static Request requestTo(Model member, Request request) {
        Map<String, Adjustment> own = new TreeMap<>(request.assumptions().steering());
        return !own.isEmpty() && own.keySet().retainAll(member.recipe().steerable())
                ? request.assuming(request.assumptions().steered(own))
                : request;
    }

    /** Each hidden state, as the mean of the members that have it. */
    static Forecast statesOf(MemberList members, Request request) {
        Map<String, List<SeriesForecast>> byName = new LinkedHashMap<>();
        for (Model member : members.models()) {
            List<String> names = member.recipe().hiddenStates();
            if (!names.isEmpty()) {
                Forecast own = member.fitted().states(requestTo(member, request));
                names.forEach(name -> byName.computeIfAbsent(name, first -> new ArrayList<>())
                        .add(own.variable(name).single()));
            }
        }
        return Forecast.of(
                byName.values().stream()
                        .map(all -> all.size() == 1
                                ? all.get(0)
                                : Pooling.of(Blend.equal(all.size()))
                                        .combine(all.get(0).history(), all))
                        .toList(),
                List.of());
    }
}
