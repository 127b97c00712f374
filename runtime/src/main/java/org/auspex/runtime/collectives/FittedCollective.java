package org.auspex.runtime.collectives;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import org.auspex.runtime.data.problem.Wording;
import org.auspex.runtime.data.series.Series;
import org.auspex.runtime.data.value.Block;
import org.auspex.runtime.data.value.Facts;
import org.auspex.runtime.data.value.Fields;
import org.auspex.runtime.data.value.ListValue;
import org.auspex.runtime.data.value.Note;
import org.auspex.runtime.data.value.Scalar;
import org.auspex.runtime.data.value.Table;
import org.auspex.runtime.data.value.Unavailable;
import org.auspex.runtime.distribution.Bounds;
import org.auspex.runtime.distribution.Classes;
import org.auspex.runtime.forecast.Forecast;
import org.auspex.runtime.forecast.Parts;
import org.auspex.runtime.forecast.SeriesForecast;
import org.auspex.runtime.methods.univariate.Charts;
import org.auspex.runtime.model.Draws;
import org.auspex.runtime.model.Fitted;
import org.auspex.runtime.model.Model;
import org.auspex.runtime.model.Request;
import org.auspex.runtime.numerics.Statistics;

/**
 * A collective whose members are fitted and whose rule is learned.
 *
 * @param poolings one for each variable
 * @param learnedFrom empty for a rule that learns nothing
 */
record FittedCollective(
        Collective recipe,
        MemberList memberList,
        List<Pooling> poolings,
        String title,
        String learnedFrom,
        List<Note> remarks)
        implements Fitted {

    @Override
    public Forecast states(Request request) {
        return OfMembers.statesOf(memberList, request);
    }

    private Pooling poolingOf(Series variable) {
        return poolings.get(Series.positionIn(recipe.variables(), variable));
    }

    /** Only the members that take part say what is possible. */
    private Bounds domain(Series variable) {
        return Bounds.ofAny(memberList.models().stream()
                .map(member -> member.recipe().domain(variable))
                .toList());
    }

    @Override
    public Series fittedValues(Series variable) {
        List<double[]> each = memberList.models().stream()
                .map(member -> member.fitted().fittedValues(variable).over(variable.times()))
                .toList();
        Blend blend = poolingOf(variable).blend();
        double[] states = recipe.isNominal() ? Classes.among(variable.values()) : new double[0];
        return Series.of(
                "fitted " + variable.label(),
                variable.times(),
                domain(variable).clamp(Statistics.tabulate(variable.length(), t -> {
                    double[] values = each.stream().mapToDouble(own -> own[t]).toArray();
                    if (states.length > 0) {
                        return StatePool.vote(blend, states, values);
                    }
                    return Double.isNaN(Statistics.sum(values))
                            ? Double.NaN
                            : blend.rule().applyAsDouble(values);
                })));
    }

    /** All members get the same seed, so that their paths are driven by the same shocks. */
    @Override
    public Forecast forecast(Request request) {
        Map<String, Forecast> forecasts = new LinkedHashMap<>();
        long withSlopes = memberList.models().stream()
                .filter(member -> !member.recipe().regressors().names().isEmpty())
                .count();
        Request shared =
                withSlopes > 1 ? request.drawing(request.draws().sharing(Draws.Sharing.AMONG_MODELS)) : request;
        MemberList able = memberList.passing(
                member -> forecasts.put(member.name(), member.fitted().forecast(OfMembers.requestTo(member, shared))));
        if (able.models().size() < memberList.models().size()) {
            return recipe.fitWith(able)
                    .forecast(request)
                    .withNotes(able.absent().stream()
                            .filter(one -> !memberList.absent().contains(one))
                            .map(Unavailable::note)
                            .toList());
        }
        List<SeriesForecast> seriesForecasts = new ArrayList<>();
        for (Series variable : recipe.variables()) {
            Blend blend = poolingOf(variable).blend();
            List<SeriesForecast> parts = forecasts.values().stream()
                    .map(forecast -> forecast.forecastOf(variable))
                    .toList();
            if (recipe.isNominal()) {
                seriesForecasts.add(
                        StatePool.combine(blend, variable, List.copyOf(forecasts.keySet()), parts, request.seed())
                                .coveredBy(parts));
                continue;
            }
            SeriesForecast combined = poolingOf(variable).combine(variable, parts);
            if (recipe.mixesDiscrete()) {
                combined = poolingOf(variable).mixedWhereDiscrete(combined, parts, domain(variable), request.seed());
            }
            combined = combined.coveredBy(parts)
                    .madeOf(() -> Parts.combined(
                            parts,
                            (member, lead) -> blend.weights()
                                    .map(weights -> weights[member])
                                    .orElse(1.0 / parts.size())));
            seriesForecasts.add(
                    blend.monotone() && blend.constant() == 0 ? combined : combined.within(domain(variable)));
        }
        List<Note> notes = new ArrayList<>();
        forecasts.forEach((name, forecast) -> forecast.notes().stream()
                .filter(note -> !note.equals(Classes.NO_ORDER))
                .forEach(note -> notes.add(note.about(name))));
        if (recipe.isNominal()) {
            notes.add(Classes.NO_ORDER);
        }
        return Forecast.of(seriesForecasts, notes).ofMembers(forecasts);
    }

    @Override
    public Fields fields() {
        Fields.Builder fields =
                Fields.builder().put("form", form()).put("members", ListValue.ofTexts(memberList.names()));
        if (poolings.stream().allMatch(pooling -> pooling.blend().weights().isPresent())) {
            fields.lazy(
                    "weights", () -> Fitted.byVariable(recipe.variables(), variable -> weights(poolingOf(variable))));
            fields.lazy(
                    "constant",
                    () -> Fitted.byVariable(
                            recipe.variables(),
                            variable -> Scalar.of(poolingOf(variable).blend().constant())));
        }
        if (recipe.picksBy().isPresent()) {
            fields.lazy(
                    "winner",
                    () -> Fitted.byVariable(
                            recipe.variables(),
                            variable -> Scalar.of(poolingOf(variable)
                                    .contest()
                                    .map(Contest::winner)
                                    .orElse("none"))));
        }
        return fields.lazy("fitted", () -> Fitted.byVariable(recipe.variables(), this::fittedValues))
                .lazy("residuals", () -> Fitted.byVariable(recipe.variables(), this::residuals))
                .build();
    }

    @Override
    public Optional<Table> rows() {
        return recipe.picksBy()
                .map(score -> Contest.winners(
                        recipe.variables(),
                        poolings.stream().map(Pooling::contest).toList(),
                        score));
    }

    private Fields weights(Pooling pooling) {
        Fields.Builder weights = Fields.builder()
                .putAll(Fields.of(memberList.names(), pooling.blend().weights().orElseThrow()));
        memberList.absent().forEach(absent -> weights.put(absent.name(), 0));
        return weights.build();
    }

    private String form() {
        String winners = poolings.stream()
                .flatMap(pooling -> pooling.contest().stream())
                .map(Contest::winner)
                .distinct()
                .collect(Collectors.joining(" and "));
        return (winners.isEmpty() ? "" : winners + ", the ") + title + " of "
                + Wording.count(memberList.models().size(), "member");
    }

    @Override
    public List<Block> describe() {
        Facts facts = Facts.titled("")
                .with("Model", form())
                .with(
                        "Of",
                        Wording.joined(
                                recipe.variables().stream().map(Series::label).toList(), "and"));
        List<Block> blocks = new ArrayList<>(List.of(
                learnedFrom.isEmpty()
                        ? facts
                        : facts.with("Learned from", poolings.get(0).rows() + " " + learnedFrom)));
        rows().ifPresent(blocks::add);
        for (Series variable : learnedFrom.isEmpty() ? recipe.variables().subList(0, 1) : recipe.variables()) {
            Pooling pooling = poolingOf(variable);
            Table.Builder table = Table.titled(
                    "Members" + (poolings.size() > 1 && !learnedFrom.isEmpty() ? ", for " + variable.label() : ""),
                    "member",
                    "model",
                    "weight",
                    "training RMSE");
            for (int m = 0; m < memberList.models().size(); m++) {
                table.add(memberList.names().get(m))
                        .add(memberList.models().get(m).form())
                        .add(
                                pooling.blend().weights().isPresent()
                                        ? pooling.blend().weights().get()[m]
                                        : Double.NaN,
                                m < pooling.errors().length ? pooling.errors()[m] : Double.NaN);
            }
            if (pooling.blend().constant() != 0) {
                table.add("constant").add("").add(pooling.blend().constant(), Double.NaN);
            }
            blocks.add(table.build());
            pooling.blend().blocks().stream()
                    .filter(block -> !(block instanceof Note))
                    .forEach(blocks::add);
        }
        blocks.addAll(Charts.ofFit(recipe.variables().get(0), this));
        return blocks;
    }

    @Override
    public List<Note> notes() {
        List<Note> notes = new ArrayList<>(remarks);
        memberList.absent().forEach(absent -> notes.add(absent.note()));
        poolings.forEach(pooling -> pooling.blend().blocks().stream()
                .filter(Note.class::isInstance)
                .map(Note.class::cast)
                .forEach(notes::add));
        // What every member says is said once, for the collective; what only some say is passed on if it is a warning.
        for (Model member : memberList.models()) {
            for (Note note : member.notes()) {
                if (memberList.models().stream().allMatch(other -> other.notes().contains(note))) {
                    notes.add(note);
                } else if (note.warning()) {
                    notes.add(note.about(member.name()));
                }
            }
        }
        return notes.stream().distinct().toList();
    }
}
