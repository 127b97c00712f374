package org.auspex.runtime.collectives.reconciliation;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.auspex.runtime.data.Memo;
import org.auspex.runtime.data.binary.Decoder;
import org.auspex.runtime.data.panel.Answers;
import org.auspex.runtime.data.problem.Problem;
import org.auspex.runtime.data.series.Series;
import org.auspex.runtime.data.table.Key;
import org.auspex.runtime.data.time.Origin;
import org.auspex.runtime.data.value.Block;
import org.auspex.runtime.data.value.Facts;
import org.auspex.runtime.data.value.Fields;
import org.auspex.runtime.data.value.Note;
import org.auspex.runtime.data.value.Scalar;
import org.auspex.runtime.distribution.Bounds;
import org.auspex.runtime.distribution.CensoredNormal;
import org.auspex.runtime.distribution.Marginal;
import org.auspex.runtime.distribution.Sample;
import org.auspex.runtime.forecast.Forecast;
import org.auspex.runtime.forecast.SeriesForecast;
import org.auspex.runtime.methods.univariate.Charts;
import org.auspex.runtime.model.Fitted;
import org.auspex.runtime.model.Kept;
import org.auspex.runtime.model.Model;
import org.auspex.runtime.model.Request;
import org.auspex.runtime.model.SharedRequest;
import org.auspex.runtime.model.Wrapper;
import org.auspex.runtime.numerics.Statistics;

/**
 * A model of one key of a hierarchy, whose forecasts add up with the other keys'. Where all the base forecasts are bell-shaped, their
 * moments say all. Otherwise their joint paths are reconciled, as far as the panel is small enough to hold those.
 */
public final class Reconciled extends Wrapper {
    /** These give an sd to 5%. */
    private static final int FEWEST_MEMBERS = 200;

    private static final Note NEWLY_NEGATIVE = Note.warn(
            "The mean falls below zero, which the history never did; `nonnegative: true` in `reconciled` prevents that.");

    private static final Note ASSUMED_APART = Note.warn(
            "The hierarchy is too large for paths, so the bands of its totals do not count that the keys share the errors of an assumed model.",
            "Assume values, or reconcile a part of it.");

    /**
     * Where the model stands in a run.
     *
     * @param answers those of its {@link Reconciliation}
     */
    public record Position(Answers answers, Key key, Optional<Origin> origin) {}

    private final Reconciliation reconciliation;
    private final Position position;

    public Reconciled(Model base, Reconciliation reconciliation, Position position) {
        super(base);
        this.reconciliation = reconciliation;
        this.position = position;
        if (inner.variables().size() > 1) {
            throw Problem.inSpec(
                            "`reconciled` needs a model of one series, but `" + base.name() + "` forecasts several")
                    .about("model")
                    .failure();
        }
        if (position.origin.isEmpty()) {
            position.answers.foresee(() -> ask(new Query(Optional.empty(), Optional.empty(), Optional.empty())));
        }
    }

    @Override
    public String method() {
        return "reconciled";
    }

    @Override
    public Bounds domain(Series variable) {
        return reconciliation.nonnegative() ? new Bounds(0, Double.POSITIVE_INFINITY) : Bounds.NONE;
    }

    @Override
    public void check(Request request) {
        super.check(request);
        position.answers.foresee(
                () -> ask(new Query(Optional.empty(), Optional.of(SharedRequest.of(request)), Optional.empty())));
    }

    private Decoder ask(Query query) {
        return position.answers
                .find(query.topic(), position.key)
                .orElseThrow(() -> Problem.inData("this key was not part of the hierarchy then")
                        .failure());
    }

    @Override
    protected Fitted wrap(Fitted base) {
        return new Coherent(base, Optional.empty());
    }

    /** The other keys find their earlier fits at the same origin. */
    @Override
    public Fitted refit(Fitted earlier, Kept kept) {
        return earlier instanceof Coherent before
                ? new Coherent(
                        inner.refit(before.fitted, kept),
                        before.origin().map(origin -> new Query.Earlier(origin, kept)))
                : fit();
    }

    private final class Coherent extends Wrapped {
        private final Optional<Query.Earlier> earlier;
        private final Series variable = variables().get(0);

        Coherent(Fitted base, Optional<Query.Earlier> earlier) {
            super(base, Facts.titled(""));
            this.earlier = earlier;
        }

        private Optional<Origin> origin() {
            return earlier.map(Query.Earlier::origin).or(() -> position.origin);
        }

        private Reconciliation.Past past() {
            return ask(new Query(earlier, Optional.empty(), Optional.empty())).get(Reconciliation.Past.class);
        }

        @Override
        public Series fittedValues(Series own) {
            Reconciliation.Past past = past();
            return Series.of(
                    "fitted " + own.label(),
                    own.times(),
                    Series.of("", past.times(), past.fitted()).over(own.times()));
        }

        @Override
        public Forecast forecast(Request request) {
            Optional<SharedRequest> future = Optional.of(SharedRequest.of(request));
            Query query = new Query(earlier, future, Optional.empty());
            Moments moments = ask(query).get(Moments.class);
            int horizon = request.times().length();
            int members = JointPaths.members(position.answers.size(query.topic()), horizon);
            boolean small = members >= FEWEST_MEMBERS;
            Memo<double[][]> drawn = new Memo<>(() -> small
                    ? ask(new Query(
                                    earlier,
                                    future,
                                    Optional.of(new Query.Paths(request.draws().panel(), members))))
                            .get(double[][].class)
                    : super.forecast(request).single().paths().get());
            boolean skewed = small && !moments.bellShaped() && !request.mediansOnly();
            boolean sampled = small && !moments.bellShaped() && members >= JointPaths.ENOUGH_FOR_QUANTILES;
            IntToDoubleFunction sd = lead -> skewed ? Statistics.sd(drawn.get()[lead]) : moments.sds()[lead];
            List<Marginal> marginals = IntStream.range(0, horizon)
                    .mapToObj(lead -> sampled
                            ? Sample.of(drawn.get()[lead], moments.means()[lead])
                            : ofMoments(moments.means()[lead], sd.applyAsDouble(lead)))
                    .toList();
            Memo<double[][]> paths = new Memo<>(() -> skewed || sampled
                    ? drawn.get()
                    : IntStream.range(0, horizon)
                            .mapToObj(lead ->
                                    domain(variable).clamp(Sample.matched(drawn.get()[lead], marginals.get(lead))))
                            .toArray(double[][]::new));
            List<Note> notes = new ArrayList<>(moments.notes());
            if (Arrays.stream(moments.means()).anyMatch(mean -> mean < -1e-9)
                    && Arrays.stream(variable.present()).allMatch(value -> value >= 0)) {
                notes.add(NEWLY_NEGATIVE);
            }
            if (!small && request.assumptions().forecastAnyOf(regressors())) {
                notes.add(ASSUMED_APART);
            }
            return Forecast.of(
                    List.of(new SeriesForecast(variable, request.times(), moments.controls(), marginals, paths)
                            .changedFrom(
                                    () -> super.forecast(request.withoutRemarksOnBands())
                                            .single(),
                                    "reconciling")),
                    notes);
        }

        private Marginal ofMoments(double mean, double sd) {
            return reconciliation.nonnegative() ? CensoredNormal.of(mean, sd) : Marginal.normal(mean, sd);
        }

        private String form() {
            return ((Scalar) fitted.fields().get("form")).exact() + ", reconciled "
                    + reconciliation.method().title();
        }

        private boolean shrinks() {
            return reconciliation.method() == ReconciliationMethod.MINT;
        }

        @Override
        public Fields fields() {
            Fields.Builder fields = withOwnFit().put("form", form());
            return (shrinks() ? fields.lazy("shrinkage", () -> Scalar.of(past().shrinkage())) : fields).build();
        }

        @Override
        public List<Block> describe() {
            Facts facts = Facts.titled("").with("Model", form()).with("Of", variable.label());
            return List.of(
                    shrinks() ? facts.with("Shrinkage of the correlations", past().shrinkage()) : facts,
                    Charts.fitted(variable, fittedValues(variable)),
                    Charts.residuals(residuals(variable)));
        }
    }
}
