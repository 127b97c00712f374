package org.auspex.runtime.collectives.reconciliation;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.function.IntFunction;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.auspex.runtime.data.binary.Decoder;
import org.auspex.runtime.data.binary.Encoder;
import org.auspex.runtime.data.panel.Gather;
import org.auspex.runtime.data.panel.HierarchyTotals;
import org.auspex.runtime.data.panel.Loan;
import org.auspex.runtime.data.panel.Topic;
import org.auspex.runtime.data.problem.Failure;
import org.auspex.runtime.data.problem.Problem;
import org.auspex.runtime.data.series.Series;
import org.auspex.runtime.data.table.Key;
import org.auspex.runtime.data.time.Timeline;
import org.auspex.runtime.data.value.Note;
import org.auspex.runtime.forecast.Forecast;
import org.auspex.runtime.model.Draws;
import org.auspex.runtime.model.Model;
import org.auspex.runtime.model.Prediction;
import org.auspex.runtime.model.Request;
import org.auspex.runtime.model.SharedRequest;
import org.auspex.runtime.model.input.Futures;
import org.auspex.runtime.numerics.Seed;
import org.auspex.runtime.numerics.Statistics;

/** Gathers the forecasts and one-step errors of the argument {@code model} from all keys of a hierarchy, and leaves each key its reconciled ones. */
public record Reconciliation(ReconciliationMethod method, boolean nonnegative, SharedRequest.Scenarios scenarios)
        implements Gather {
    /** The covariance is that of the latest errors, up to this many; the work grows with the square of their number. */
    static final int MOST_ERRORS = 1000;

    /** A key's reconciled fitted values. */
    record Past(double shrinkage, Timeline times, double[] fitted) {}

    @Override
    public List<Topic> standingTopics() {
        return List.of();
    }

    @Override
    public boolean readsCallers() {
        return true;
    }

    @Override
    public void contribute(Member member, Topic topic, Encoder part) {
        Query query = topic.details().get(Query.class);
        Model made = (Model) member.value("model");
        Model model = query.earlier()
                .map(first -> made.keeping(((Model) member.uncut("model")).asOf(first.origin()), first.kept()))
                .orElse(made);
        Seed panel = query.paths().map(Query.Paths::panel).orElse(new Seed(0));
        Optional<Request> request =
                query.future().map(future -> future.to(model, member, scenarios, Draws.of(member.seed(), panel)));
        request.ifPresent(model.recipe()::check);
        Optional<Forecast> forecast =
                request.map(own -> new Prediction(model, own, List.of()).drawn(model.fitted()::forecast));
        Series variable = model.recipe().variables().get(0);
        Timeline seen = variable.observedTimes();
        Timeline times = seen.between(Math.max(seen.first(), seen.last() - MOST_ERRORS + 1), seen.last());
        part.put(new BaseForecasts.OfKey(
                member.key(),
                times,
                variable.over(times),
                variable.notes().contains(HierarchyTotals.ENDED),
                !Loan.in(variable).isEmpty(),
                model.fitted().residuals(variable).over(times),
                forecast.map(Moments::of).orElse(Moments.NONE),
                model.recipe().domain(variable),
                request.map(own -> assumedOf(model, own)).orElse(Map.of()),
                query.paths()
                        .map(paths -> JointPaths.of(forecast.orElseThrow(), paths.members(), member.key())
                                .values())
                        .orElse(new double[0][])));
    }

    /** For each regressor that is given values, its sum over the latest times and that over the forecast's. */
    private static Map<String, double[]> assumedOf(Model model, Request request) {
        Map<String, double[]> sums = new TreeMap<>();
        Series variable = model.recipe().variables().get(0);
        Timeline lately = variable.times().between(model.lastObserved() - 11, model.lastObserved());
        request.assumptions()
                .byName()
                .forEach((name, future) -> (future instanceof Model
                                ? Optional.<Series>empty()
                                : SharedRequest.regressor(model, name))
                        .flatMap(past -> Failure.attempt(() -> new double[] {
                            Statistics.sum(
                                    Statistics.present(past.alignedTo(variable).over(lately))),
                            Statistics.sum(Futures.ofRegressor(past, variable, request))
                        }))
                        .ifPresent(both -> sums.put(name, both)));
        return sums;
    }

    @Override
    public Group group(Key key, Topic topic) {
        return new Group() {
            private final List<BaseForecasts.OfKey> given = new ArrayList<>();
            private final Map<Key, Problem> failed = new LinkedHashMap<>();

            @Override
            public void add(Key member, Decoder part) {
                given.add(part.get(BaseForecasts.OfKey.class));
            }

            @Override
            public void addFailure(Key member, Problem problem) {
                failed.put(member, problem);
            }

            @Override
            public Map<Key, byte[]> finish() {
                BaseForecasts base = new BaseForecasts(FailedKeys.completed(given, failed), failed.keySet());
                given.clear();
                IntFunction<Consumer<Encoder>> results =
                        reconcile(base, topic.details().get(Query.class));
                return IntStream.range(0, base.keys().size())
                        .boxed()
                        .collect(Collectors.toMap(base.keys()::get, number -> Encoder.bytesOf(results.apply(number))));
            }
        };
    }

    private IntFunction<Consumer<Encoder>> reconcile(BaseForecasts base, Query query) {
        ErrorCovariance covariance = switch (method) {
            case MINT -> ErrorCovariance.shrunk(base.variances(), base.directions());
            case WLS -> ErrorCovariance.independent(base.variances());
            default -> ErrorCovariance.independent(Statistics.filled(base.keys().size(), 1));
        };
        Projection projection = switch (method) {
            case BOTTOM_UP -> Projection.bottomUp(base.structure());
            case TOP_DOWN -> TopDown.of(base, query.future().isPresent());
            default -> new LeastSquaresProjection(base.structure(), covariance);
        };
        if (query.future().isEmpty()) {
            // A key without a fitted value at some time counts as having had no error there, and gets none.
            double[][] fitted = projection.means(base.fitted());
            return key -> out -> out.put(new Past(
                    covariance.shrinkage(),
                    base.times(),
                    Statistics.tabulate(
                            fitted[key].length, t -> base.hasResidual(key, t) ? fitted[key][t] : Double.NaN)));
        }
        UnaryOperator<double[][]> coherent =
                table -> nonnegative ? projection.nonnegativeMeans(table, base.structure()) : projection.means(table);
        double[][] means = coherent.apply(base.table(Moments::means));
        if (query.paths().isPresent()) {
            double[][][] paths = new CoherentPaths(
                            base, projection, nonnegative, query.paths().get())
                    .around(means);
            return key -> out -> out.put(double[][].class, paths[key]);
        }
        double[][] controls = coherent.apply(base.table(Moments::controls));
        double[][] sds = new double[means.length][base.horizon()];
        LeadErrors errors = base.errors();
        for (int lead = 0; lead < base.horizon(); lead++) {
            double[][] left = projection.heldOutErrors(errors.next(), base.meansAt(lead));
            for (int key = 0; key < left.length; key++) {
                sds[key][lead] = Math.sqrt(Statistics.dot(left[key], left[key]));
            }
        }
        boolean bellShaped = base.areBellShaped();
        return key -> out -> out.put(new Moments(
                means[key],
                sds[key],
                controls[key],
                bellShaped,
                Stream.of(
                                base.notesOf(key),
                                projection.warningOf(key).stream().toList(),
                                method == ReconciliationMethod.BOTTOM_UP ? List.<Note>of() : base.notesOfAssumptions())
                        .flatMap(List::stream)
                        .toList()));
    }
}
