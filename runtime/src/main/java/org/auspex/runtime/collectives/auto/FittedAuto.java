package org.auspex.runtime.collectives.auto;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.auspex.runtime.data.Memo;
import org.auspex.runtime.data.panel.Pool;
import org.auspex.runtime.data.problem.Failure;
import org.auspex.runtime.data.problem.Wording;
import org.auspex.runtime.data.series.Series;
import org.auspex.runtime.data.time.Timeline;
import org.auspex.runtime.data.value.Block;
import org.auspex.runtime.data.value.Facts;
import org.auspex.runtime.data.value.Fields;
import org.auspex.runtime.data.value.ListValue;
import org.auspex.runtime.data.value.Note;
import org.auspex.runtime.data.value.Scalar;
import org.auspex.runtime.data.value.Value;
import org.auspex.runtime.distribution.Bounds;
import org.auspex.runtime.distribution.Marginal;
import org.auspex.runtime.distribution.QuantileGrid;
import org.auspex.runtime.forecast.Copula;
import org.auspex.runtime.forecast.Explanation;
import org.auspex.runtime.forecast.Forecast;
import org.auspex.runtime.forecast.Parts;
import org.auspex.runtime.forecast.SeriesForecast;
import org.auspex.runtime.methods.boosting.Boosted;
import org.auspex.runtime.methods.boosting.BoostedModel;
import org.auspex.runtime.model.Draws;
import org.auspex.runtime.model.Fitted;
import org.auspex.runtime.model.Model;
import org.auspex.runtime.model.Request;
import org.auspex.runtime.numerics.Statistics;

/** An {@link AutoRecipe} with its members fitted. Their weights depend on the horizon, so they belong to each forecast. */
final class FittedAuto implements Fitted {

    /** Fewer cycles than this could have a zero at one place by chance. */
    private static final int CLOSED_CYCLES = 4;

    final AutoRecipe recipe;
    private final Model statistical;
    private final Weighing weighing;

    /** That whose verdict counts: an earlier fit's, if this one has only observed later values. */
    final Weighing judge;

    private final Series variable;

    FittedAuto(AutoRecipe recipe, Optional<Weighing> earlier) {
        this.recipe = recipe;
        this.statistical = recipe.statistical();
        weighing = new Weighing(recipe, statistical);
        judge = earlier.orElse(weighing);
        variable = recipe.variable();
        statistical.fitted();
    }

    private boolean triesBoosted(int horizon) {
        return judge.priorWeight(horizon, recipe.others().map(Pool.Cohort::size).orElse(1)) > 0;
    }

    /** The statistical side's, and before its stretch begins those of {@code boosted}. */
    @Override
    public Series fittedValues(Series unused) {
        Series own = statistical.recipe().variables().get(0);
        double[] values = statistical.fitted().fittedValues(own).over(variable.times());
        int before = (int) (own.times().first() - variable.times().first());
        if (before > 0) {
            System.arraycopy(recipe.boosted().fitted().fittedValues(variable).values(), 0, values, 0, before);
        }
        return Series.of("fitted " + variable.label(), variable.times(), values);
    }

    @Override
    public Forecast forecast(Request request) {
        boolean slopes = recipe.edition() > 2 && !recipe.regressors().names().isEmpty();
        Forecast forecast =
                ofBothSides(slopes ? request.drawing(request.draws().sharing(Draws.Sharing.AMONG_MODELS)) : request);
        return recipe.screen()
                .mended()
                .map(mended ->
                        forecast.withSeriesForecasts(List.of(forecast.single().explainedBy(Explanation.of(mended)))))
                .orElse(forecast);
    }

    private Forecast ofBothSides(Request request) {
        Forecast first = ofWholeSeries(statistical.fitted().forecast(request.withoutRemarksOnBands()));
        SeriesForecast own = first.single();
        if (!recipe.kind().isWeighed() || !own.hasSpread()) {
            return first.within(recipe.domain(variable))
                    .withNotes(recipe.informants().leftOut());
        }
        int horizon = Boosted.horizonFor(recipe.stepsOf(request));
        List<Note> notes = new ArrayList<>(first.notes());
        Optional<Forecast> second = triesBoosted(horizon) ? boosted(request, notes) : Optional.empty();
        Weighing.Verdict verdict = judge.verdict(horizon);
        Mix chosen = verdict.mix();
        Mix mix = second.isPresent() ? chosen : new Mix(0, chosen.stretch());
        if (mix.weight() == 0) {
            recipe.informants().leftOut().stream()
                    .filter(note -> !notes.contains(note))
                    .forEach(notes::add);
        }
        Map<String, Forecast> members = new LinkedHashMap<>(first.members());
        second.ifPresent(forecast -> members.put("boosted", forecast));
        Optional<Forecast> third = pretrained(request, notes);
        third.ifPresent(forecast -> members.put("pretrained", forecast));
        return Forecast.of(
                        List.of(joined(
                                first,
                                verdict.survivors(),
                                second.map(Forecast::single),
                                third.map(Forecast::single),
                                mix,
                                request)),
                        notes)
                .ofMembers(members);
    }

    /** The share of its weight that {@code boosted} keeps at each lead: it fades out as a regressor leaves its past range. */
    private double[] familiarity(Request request) {
        return recipe.regressors().names().isEmpty() || recipe.kind() == Kind.INTERMITTENT
                ? Statistics.filled(request.times().length(), 1)
                : new BoostedModel(recipe.boosted()).familiarity(request);
    }

    /** Adds its remarks to some notes, or why it is left out. */
    private Optional<Forecast> boosted(Request request, List<Note> notes) {
        try {
            Forecast forecast = recipe.boosted().fitted().forecast(request);
            forecast.notes().stream()
                    .filter(note -> !note.equals(Boosted.SHORT_HISTORY))
                    .forEach(note -> notes.add(ofBoosted(note)));
            return Optional.of(forecast);
        } catch (Failure failure) {
            notes.add(Note.of("The statistical members forecast alone: "
                    + failure.problem().message().replace("`", "") + "."));
            return Optional.empty();
        }
    }

    /** Its failure is the forecast's: it was asked for by name. */
    private Optional<Forecast> pretrained(Request request, List<Note> notes) {
        Optional<Forecast> forecast =
                recipe.pretrained().map(network -> network.fitted().forecast(request));
        forecast.ifPresent(own -> own.notes().stream()
                .filter(note -> !notes.contains(note))
                .forEach(note -> notes.add(note.about("pretrained"))));
        return forecast;
    }

    /** A regressor that both sides leave out is left out; one that only {@code boosted} does still has an effect. */
    private Note ofBoosted(Note note) {
        if (recipe.informants().leftOut().contains(note)) {
            return note;
        }
        return note.subject() == Note.Subject.REGRESSOR_LEFT_OUT
                ? Note.of(note.about("boosted").text())
                : note.about("boosted");
    }

    private Forecast ofWholeSeries(Forecast forecast) {
        return forecast.changed(
                own -> new SeriesForecast(variable, own.times(), own.control(), own.marginals(), own.paths())
                        .madeOf(own::parts));
    }

    private SeriesForecast joined(
            Forecast median,
            Survivors survivors,
            Optional<SeriesForecast> boosted,
            Optional<SeriesForecast> pretrained,
            Mix mix,
            Request request) {
        double share = pretrained.isPresent() ? weighing.shareOfNetwork() : 0;
        double[] familiarity = boosted.isPresent()
                ? familiarity(request)
                : new double[request.times().length()];
        BitSet closures = recipe.kind() == Kind.INTERMITTENT
                ? new BitSet()
                : recipe.informants().closures(variable, request);
        SeriesForecast own = median.single();
        List<double[]> ownKnots = survivors.knotsOf(median, weighing::knotsOf);
        Bounds bounds = recipe.domain(variable);
        boolean whole = QuantileGrid.areCounts(variable.present());
        UnaryOperator<double[]> spread = recipe.kind() == Kind.SEASONAL_DEMAND
                ? SeasonalAmounts.leastSpread(statistical
                        .recipe()
                        .variables()
                        .get(0)
                        .withPeriods(statistical.times().calendar().periods()))
                : UnaryOperator.identity();
        List<Marginal> marginals = IntStream.range(0, ownKnots.size())
                .<Marginal>mapToObj(lead -> {
                    if (closures.get(lead) || isClosed(own.times().first() + lead)) {
                        return Marginal.normal(0, 0);
                    }
                    Optional<Marginal> other =
                            boosted.map(forecast -> forecast.marginals().get(lead));
                    double[] otherKnots = other.map(QuantileGrid::knotsOf).orElse(ownKnots.get(lead));
                    Mix here = new Mix(mix.weight() * familiarity[lead], mix.stretch());
                    double[] knots = Statistics.tabulate(
                            otherKnots.length, level -> here.quantile(ownKnots.get(lead), otherKnots, level));
                    double[] blended = spread.apply(knots);
                    pretrained.ifPresent(network -> {
                        double[] theirs =
                                QuantileGrid.knotsOf(network.marginals().get(lead));
                        Arrays.setAll(blended, level -> blended[level] + share * (theirs[level] - blended[level]));
                    });
                    QuantileGrid grid = new QuantileGrid(blended, bounds, whole);
                    if (recipe.kind() != Kind.INTERMITTENT) {
                        return grid;
                    }
                    double mean = own.marginals().get(lead).mean();
                    double wanted =
                            mean + mix.weight() * (other.map(Marginal::mean).orElse(mean) - mean);
                    return recipe.edition() < 3 ? grid.withMean(wanted) : grid.reaching(wanted);
                })
                .toList();
        Memo<double[][]> paths = new Memo<>(() -> {
            double[][] guide = guide(guide(own.paths().get(), boosted, mix.weight()), pretrained, share);
            return recipe.edition() < 3
                    ? Copula.paths(guide, marginals)
                    : Copula.paths(guide, marginals, request.seed());
        });
        Optional<Explanation> drivers =
                mix.weight() > 0 ? boosted.flatMap(SeriesForecast::explanation) : Optional.empty();
        return new SeriesForecast(
                        variable,
                        own.times(),
                        marginals.stream().mapToDouble(Marginal::median).toArray(),
                        marginals,
                        paths)
                .explainedBy(new Explanation(
                        drivers.isPresent() ? List.of("weights", "drivers") : List.of("weights"),
                        () -> explained(mix, share, survivors, drivers)))
                .madeOf(() -> Parts.combined(
                        Stream.concat(Stream.of(own), boosted.stream()).toList(), (side, lead) -> {
                            double ofBoosted = mix.weight() * familiarity[lead];
                            return side == 0 ? 1 - ofBoosted : ofBoosted;
                        }));
    }

    /** Whether a place in the season has had nothing but zeros in a series that is seldom zero by chance, as a shop's Sundays have. */
    private boolean isClosed(long index) {
        Timeline seen = statistical.times();
        return recipe.kind() != Kind.INTERMITTENT
                && seen.calendar().periods().stream().anyMatch(period -> {
                    long last = index - period * ((index - seen.last() + period - 1) / period);
                    return period > 1
                            && last - (CLOSED_CYCLES - 1L) * period >= seen.first()
                            && LongStream.iterate(last, at -> at >= seen.first(), at -> at - period)
                                    .noneMatch(at -> Math.abs(variable.atIndex(at)) > 0)
                            && variable.atIndex(last) == 0;
                });
    }

    /** The sides' paths are driven by the same draws, so their weighted mean moves through time as they do. */
    private static double[][] guide(double[][] first, Optional<SeriesForecast> other, double weight) {
        if (other.isEmpty() || weight == 0) {
            return first;
        }
        double[][] second = other.get().paths().get();
        return IntStream.range(0, first.length)
                .mapToObj(lead -> Statistics.tabulate(
                        first[lead].length, i -> first[lead][i] + weight * (second[lead][i] - first[lead][i])))
                .toArray(double[][]::new);
    }

    private static Value explained(Mix mix, double share, Survivors survivors, Optional<Explanation> drivers) {
        return new Value() {
            @Override
            public Fields fields() {
                Fields.Builder weights = Fields.builder()
                        .put("boosted", (1 - share) * mix.weight())
                        .put("statistical", (1 - share) * (1 - mix.weight()));
                Fields.Builder fields = Fields.builder()
                        .put("weights", (share > 0 ? weights.put("pretrained", share) : weights).build());
                drivers.ifPresent(more -> fields.lazy(
                        "drivers", () -> more.content().get().fields().get("drivers")));
                return fields.build();
            }

            @Override
            public List<Block> describe() {
                Facts facts = (share > 0 ? Facts.titled("").with("Weight of pretrained", share) : Facts.titled(""))
                        .with("Weight of boosted", (1 - share) * mix.weight())
                        .with("Bands stretched by", mix.stretch());
                return List.of(
                        survivors.refuted().isEmpty()
                                ? facts
                                : facts.with("Left out for far larger errors", String.join(", ", survivors.refuted())));
            }
        };
    }

    private List<String> members() {
        Stream<String> own =
                ListValue.spliced(statistical.fields().get("members")).map(name -> ((Scalar) name).exact());
        return Stream.concat(own, others().stream()).toList();
    }

    private String form() {
        return statistical.form() + (others().isEmpty() ? "" : ", with " + Wording.joined(others(), "and"));
    }

    private List<String> others() {
        List<String> names = new ArrayList<>();
        if (triesBoosted(1)) {
            names.add("boosted");
        }
        if (recipe.isPretrained() && recipe.kind().isWeighed()) {
            names.add("pretrained");
        }
        return names;
    }

    @Override
    public Fields fields() {
        return Fields.builder()
                .put("form", form())
                .put("members", ListValue.ofTexts(members()))
                .lazy("fitted", () -> fittedValues(variable))
                .lazy("residuals", () -> residuals(variable))
                .build();
    }

    @Override
    public List<Block> describe() {
        List<Integer> periods = statistical.times().calendar().periods();
        List<Block> blocks = new ArrayList<>(statistical.describe());
        blocks.set(
                0,
                Facts.titled("")
                        .with("Model", form())
                        .with("Of", variable.label())
                        .with(
                                "Seasons",
                                periods.equals(List.of(1))
                                        ? "none"
                                        : Wording.joined(
                                                periods.stream()
                                                        .map(String::valueOf)
                                                        .toList(),
                                                "and"))
                        .with("Weights and bands", "from earlier origins, for each horizon"));
        if (recipe.screen().mended().isPresent()) {
            blocks.addAll(1, recipe.screen().describe());
        }
        return blocks;
    }

    @Override
    public List<Note> notes() {
        return Stream.of(
                        recipe.screen().remarks(),
                        statistical.notes(),
                        recipe.boosted().notes(),
                        others().contains("pretrained")
                                ? recipe.pretrained().orElseThrow().notes()
                                : List.<Note>of())
                .flatMap(List::stream)
                .distinct()
                .toList();
    }
}
