package org.auspex.runtime.collectives.experts;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.auspex.runtime.collectives.MemberList;
import org.auspex.runtime.collectives.OfMembers;
import org.auspex.runtime.data.Memo;
import org.auspex.runtime.data.Numbers;
import org.auspex.runtime.data.problem.Wording;
import org.auspex.runtime.data.series.Series;
import org.auspex.runtime.data.value.Block;
import org.auspex.runtime.data.value.Chart;
import org.auspex.runtime.data.value.Facts;
import org.auspex.runtime.data.value.Fields;
import org.auspex.runtime.data.value.Finding;
import org.auspex.runtime.data.value.ListValue;
import org.auspex.runtime.data.value.Note;
import org.auspex.runtime.data.value.Table;
import org.auspex.runtime.data.value.Unavailable;
import org.auspex.runtime.data.value.Value;
import org.auspex.runtime.distribution.Binned;
import org.auspex.runtime.distribution.Marginal;
import org.auspex.runtime.distribution.Mixture;
import org.auspex.runtime.distribution.Uncovered;
import org.auspex.runtime.forecast.Explanation;
import org.auspex.runtime.forecast.Forecast;
import org.auspex.runtime.forecast.SeriesForecast;
import org.auspex.runtime.methods.univariate.Charts;
import org.auspex.runtime.model.Fitted;
import org.auspex.runtime.model.Request;
import org.auspex.runtime.model.scheme.Scheme;
import org.auspex.runtime.numerics.Matrices;
import org.auspex.runtime.numerics.Seed;
import org.auspex.runtime.numerics.Statistics;
import org.auspex.runtime.numerics.grid.Admissible;
import org.auspex.runtime.numerics.optimise.SumToOneWeights;

/** A ranked collective with its weights. When a member is left out, the others' weights are scaled up to 1 again. */
record FittedRanked(Ranked recipe, MemberList memberList, Admissible weights) implements Fitted {
    private static final int DENSITY_BINS = 160;

    private List<String> names() {
        return recipe.judgements().names();
    }

    private double[] weightsOf(MemberList present) {
        double[] own = present.names().stream()
                .mapToDouble(name -> weights.mean()[names().indexOf(name)])
                .toArray();
        if (!(Statistics.sum(own) > 0)) {
            throw present.absent()
                    .get(0)
                    .problem()
                    .during("every member that has any weight failed")
                    .failure();
        }
        return SumToOneWeights.normalised(own);
    }

    @Override
    public Series fittedValues(Series variable) {
        double[][] each = memberList.models().stream()
                .map(member -> member.fitted().fittedValues(variable).over(variable.times()))
                .toArray(double[][]::new);
        return Series.of(
                "fitted " + variable.label(),
                variable.times(),
                Matrices.times(Matrices.transpose(each), weightsOf(memberList)));
    }

    @Override
    public Forecast forecast(Request request) {
        Map<String, Forecast> forecasts = new LinkedHashMap<>();
        MemberList able = memberList.passing(member -> forecasts.put(
                member.name(),
                member.fitted()
                        .forecast(OfMembers.requestTo(
                                member, request.drawing(request.draws().withinMixture())))));
        double[] shares = weightsOf(able);
        List<Note> notes = new ArrayList<>(able.absent().stream()
                .filter(one -> !memberList.absent().contains(one))
                .map(Unavailable::note)
                .toList());
        forecasts.forEach((name, forecast) -> forecast.notes().forEach(note -> notes.add(note.about(name))));
        return Forecast.of(
                        recipe.variables().stream()
                                .map(variable -> mix(
                                        forecasts.values().stream()
                                                .map(forecast -> forecast.forecastOf(variable))
                                                .toList(),
                                        shares,
                                        able,
                                        request.draws().choices()))
                                .toList(),
                        notes)
                .ofMembers(forecasts);
    }

    @Override
    public Forecast states(Request request) {
        return OfMembers.statesOf(memberList, request);
    }

    private SeriesForecast mix(List<SeriesForecast> parts, double[] shares, MemberList able, Seed seed) {
        SeriesForecast any = parts.get(0);
        List<Marginal> marginals = IntStream.range(0, any.times().length())
                .mapToObj(lead -> {
                    List<Marginal> each = parts.stream()
                            .map(part -> part.marginals().get(lead))
                            .toList();
                    return Uncovered.among(each).map(Marginal.class::cast).orElseGet(() -> new Mixture(each, shares));
                })
                .toList();
        double[] control = Matrices.times(
                Matrices.transpose(parts.stream().map(SeriesForecast::control).toArray(double[][]::new)), shares);
        SeriesForecast mixed = new SeriesForecast(
                any.history(), any.times(), control, marginals, new Memo<>(() -> paths(parts, shares, seed)));
        return mixed.explainedBy(
                new Explanation(List.of("least_mean", "greatest_mean"), new Memo<>(() -> sources(mixed, parts, able))));
    }

    /** Each simulated member follows one source throughout. */
    private static double[][] paths(List<SeriesForecast> parts, double[] shares, Seed seed) {
        Binned choice = new Binned(Statistics.tabulate(shares.length + 1, i -> i), shares);
        int[] sources = seed.child("source")
                .generator()
                .doubles(Scheme.USUAL_MEMBERS)
                .mapToInt(u -> Math.min(shares.length - 1, (int) choice.quantile(u)))
                .toArray();
        return IntStream.range(0, parts.get(0).times().length())
                .mapToObj(lead -> Statistics.tabulate(sources.length, member -> {
                    double[] own = parts.get(sources[member]).paths().get()[lead];
                    return own[member % own.length];
                }))
                .toArray(double[][]::new);
    }

    private Value sources(SeriesForecast mixed, List<SeriesForecast> parts, MemberList able) {
        int[] covered =
                IntStream.range(0, mixed.times().length()).filter(mixed::covers).toArray();
        int last = mixed.times().length() - 1;
        // A member that was left out stands at the others' mean, where it cannot widen the range.
        double[][] means = Arrays.stream(covered)
                .mapToObj(lead -> names().stream()
                        .mapToInt(able.names()::indexOf)
                        .mapToDouble(m -> (m < 0 ? mixed : parts.get(m))
                                .marginals()
                                .get(lead)
                                .mean())
                        .toArray())
                .toArray(double[][]::new);
        double[] highest = weights.greatest(means);
        double[] lowest = weights.greatest(Matrices.scaled(means, -1));
        IntUnaryOperator place = lead -> Arrays.binarySearch(covered, lead);
        Series least = mixed.series(
                "least mean",
                Statistics.tabulate(
                        last + 1, lead -> mixed.covers(lead) ? -lowest[place.applyAsInt(lead)] : Double.NaN));
        Series greatest = mixed.series(
                "greatest mean",
                Statistics.tabulate(
                        last + 1, lead -> mixed.covers(lead) ? highest[place.applyAsInt(lead)] : Double.NaN));
        Table.Builder table = Table.titled("Whom the answer rests on", "source", "weight", "mean", "sd");
        double[] shares = weightsOf(able);
        for (int m = 0; m < parts.size(); m++) {
            table.add(able.names().get(m))
                    .add(
                            shares[m],
                            parts.get(m).marginals().get(last).mean(),
                            parts.get(m).marginals().get(last).sd());
        }
        List<Block> blocks = new ArrayList<>(List.of(Facts.titled("")
                .with(
                        "The mean over all admissible weights",
                        Numbers.brief(least.get(last)) + " to " + Numbers.brief(greatest.get(last)))));
        densities(mixed, parts, able.names()).ifPresent(blocks::add);
        blocks.add(table.build());
        return Finding.of(
                Fields.builder()
                        .put("least_mean", least)
                        .put("greatest_mean", greatest)
                        .build(),
                blocks);
    }

    private static Optional<Chart> densities(SeriesForecast mixed, List<SeriesForecast> parts, List<String> names) {
        int last = mixed.times().length() - 1;
        double low = parts.stream()
                .mapToDouble(part -> part.marginals().get(last).quantile(0.002))
                .min()
                .orElseThrow();
        double high = parts.stream()
                .mapToDouble(part -> part.marginals().get(last).quantile(0.998))
                .max()
                .orElseThrow();
        double width = 1.1 * (high - low) / DENSITY_BINS;
        if (!(width > 0)) {
            return Optional.empty();
        }
        double start = low - 0.05 * (high - low);
        Function<SeriesForecast, double[]> density = seriesForecast -> Statistics.tabulate(
                DENSITY_BINS,
                bin -> (seriesForecast.marginals().get(last).cdf(start + (bin + 1) * width)
                                - seriesForecast.marginals().get(last).cdf(start + bin * width))
                        / width);
        int digits = (int) Math.min(15, Math.ceil(Math.log10(Math.max(Math.abs(low), Math.abs(high)) / width)) + 1);
        Chart chart = Chart.over(
                        "Densities at " + mixed.times().label(last),
                        mixed.variable(),
                        IntStream.range(0, DENSITY_BINS)
                                .mapToObj(bin -> Numbers.rounded(start + (bin + 0.5) * width, digits))
                                .toList())
                .with(Chart.Mark.BARS, "mixture", density.apply(mixed));
        for (int m = 0; m < parts.size(); m++) {
            chart = chart.with(Chart.Mark.LINE, names.get(m), density.apply(parts.get(m)));
        }
        return Optional.of(chart);
    }

    private String form() {
        return "ranked mixture of " + Wording.count(memberList.models().size(), "member");
    }

    private double[] inUse() {
        double[] own = weightsOf(memberList);
        return names().stream()
                .mapToInt(memberList.names()::indexOf)
                .mapToDouble(m -> m < 0 ? 0 : own[m])
                .toArray();
    }

    @Override
    public Fields fields() {
        Fields.Builder outweighs = Fields.builder();
        IntStream.range(0, names().size())
                .forEach(m -> outweighs.put(names().get(m), Fields.of(names(), weights.above()[m])));
        return Fields.builder()
                .put("form", form())
                .put("members", ListValue.ofTexts(memberList.names()))
                .put("weights", Fields.of(names(), inUse()))
                .put("se", Fields.of(names(), weights.sd()))
                .put("sampling_error", Fields.of(names(), weights.error()))
                .put("outweighs", outweighs.build())
                .put("vectors", weights.count())
                .lazy("fitted", () -> Fitted.byVariable(recipe.variables(), this::fittedValues))
                .lazy("residuals", () -> Fitted.byVariable(recipe.variables(), this::residuals))
                .build();
    }

    @Override
    public List<Block> describe() {
        List<Block> blocks = new ArrayList<>(
                List.of(Facts.titled("").with("Model", form()).with("Weights from", Judgements.method(weights))));
        blocks.addAll(recipe.judgements().describe());
        double[] used = inUse();
        Table.Builder table = Table.titled(
                "Weights, and the probability that each outweighs another",
                Stream.concat(
                                Stream.of("member", "weight", "sd"),
                                names().stream().map(name -> "> " + name))
                        .toList());
        for (int m = 0; m < used.length; m++) {
            double[] above = weights.above()[m].clone();
            above[m] = Double.NaN;
            table.add(names().get(m)).add(used[m], weights.sd()[m]).add(above);
        }
        blocks.add(table.build());
        blocks.add(Chart.over("Weights, and one sd to each side", "member", names())
                .with(Chart.Mark.BARS, "weight", used)
                .with(Chart.Mark.POINTS, "plus sd", Statistics.tabulate(used.length, m -> used[m] + weights.sd()[m]))
                .with(
                        Chart.Mark.POINTS,
                        "minus sd",
                        Statistics.tabulate(used.length, m -> Math.max(0, used[m] - weights.sd()[m]))));
        blocks.addAll(Charts.ofFit(recipe.variables().get(0), this));
        return blocks;
    }

    @Override
    public List<Note> notes() {
        return Stream.concat(
                        memberList.absent().stream().map(Unavailable::note),
                        memberList.models().stream()
                                .flatMap(member -> member.notes().stream()
                                        .filter(Note::warning)
                                        .map(note -> note.about(member.name()))))
                .toList();
    }
}
