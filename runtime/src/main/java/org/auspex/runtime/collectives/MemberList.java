package org.auspex.runtime.collectives;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.auspex.runtime.data.problem.Failure;
import org.auspex.runtime.data.problem.Problem;
import org.auspex.runtime.data.series.Series;
import org.auspex.runtime.data.value.Unavailable;
import org.auspex.runtime.data.value.Value;
import org.auspex.runtime.evaluation.backtest.Replay;
import org.auspex.runtime.evaluation.backtest.TrainingScheme;
import org.auspex.runtime.evaluation.backtest.Trial;
import org.auspex.runtime.model.Kept;
import org.auspex.runtime.model.Model;
import org.auspex.runtime.numerics.Statistics;

/** Models under distinct names, and why any others were left out. */
public record MemberList(List<Model> models, List<Unavailable> absent) {
    /** From models, and stand-ins for those that could not be made. */
    public static MemberList of(List<Value> listed) {
        List<String> names = namesOf(listed);
        List<Model> models = new ArrayList<>();
        List<Unavailable> absent = new ArrayList<>();
        for (int i = 0; i < listed.size(); i++) {
            if (listed.get(i) instanceof Model model) {
                models.add(model.named(names.get(i)));
            } else {
                absent.add(new Unavailable(names.get(i), ((Unavailable) listed.get(i)).problem()));
            }
        }
        return new MemberList(models, absent).requireAny();
    }

    public static List<String> namesOf(List<Value> listed) {
        return Model.distinctNames(listed.stream()
                .map(one -> one instanceof Model model ? model.name() : ((Unavailable) one).name())
                .toList());
    }

    private MemberList requireAny() {
        if (models.isEmpty()) {
            throw absent.get(0)
                    .problem()
                    .during("every member failed; `" + absent.get(0).name() + "`")
                    .failure();
        }
        return this;
    }

    public List<String> names() {
        return models.stream().map(Model::name).toList();
    }

    /** Without the models whose data make some work fail. A mistake in the spec is never passed over. */
    public MemberList passing(Consumer<Model> work) {
        List<Model> kept = new ArrayList<>();
        List<Unavailable> left = new ArrayList<>(absent);
        for (Model model : models) {
            try {
                work.accept(model);
                kept.add(model);
            } catch (Failure failure) {
                if (failure.problem().kind() != Problem.Kind.DATA) {
                    throw failure;
                }
                left.add(new Unavailable(model.name(), failure.problem()));
            }
        }
        return new MemberList(kept, left).requireAny();
    }

    /** Those that an earlier list had too, each keeping something of itself there; empty if one of those is gone. */
    public Optional<MemberList> keeping(MemberList earlier, Kept kept) {
        return names().containsAll(earlier.names())
                ? Optional.of(new MemberList(
                                earlier.models.stream()
                                        .map(old -> models.get(names().indexOf(old.name()))
                                                .keeping(old, kept))
                                        .toList(),
                                earlier.absent)
                        .passing(Model::fitted))
                : Optional.empty();
    }

    /** Of the members' residuals over the whole history; 0 if none has any. */
    double leastMeanSquare(Series variable) {
        return models.stream()
                .flatMap(model ->
                        Failure.attempt(() -> model.fitted().residuals(variable).present()).stream())
                .filter(errors -> errors.length > 0)
                .mapToDouble(errors -> Statistics.dot(errors, errors) / errors.length)
                .min()
                .orElse(0);
    }

    /** Those that are fit to be judged, and their trials for each variable. */
    record Examined(MemberList memberList, List<Training> trainings) {}

    /** A model that misses over half of what the best attended has would leave too few common rows, so it is left out. */
    Examined examine(List<Series> variables, TrainingScheme scheme, Replay replay) {
        Map<String, List<List<Trial>>> trials = new HashMap<>();
        MemberList fitted = passing(Model::fitted);
        fitted.models.forEach(model -> trials.put(
                model.name(),
                variables.stream()
                        .map(variable -> scheme.trials(model, variable, replay))
                        .toList()));
        Function<Model, List<List<Trial>>> of = model -> Objects.requireNonNull(trials.get(model.name()));
        int most = fitted.models.stream()
                .mapToInt(model -> of.apply(model).get(0).size())
                .max()
                .orElseThrow();
        MemberList kept = fitted.passing(model -> {
            if (2 * of.apply(model).get(0).size() < most) {
                throw Problem.inData("it could forecast too little of the history to be judged")
                        .failure();
            }
        });
        return new Examined(
                kept,
                IntStream.range(0, variables.size())
                        .mapToObj(v -> Training.of(
                                kept.names(),
                                kept.models.stream()
                                        .map(model -> of.apply(model).get(v))
                                        .toList()))
                        .toList());
    }
}
