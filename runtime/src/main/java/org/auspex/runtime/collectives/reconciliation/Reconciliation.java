package org.auspex.runtime.collectives.reconciliation;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.IntFunction;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.auspex.runtime.data.binary.Decoder;
import org.auspex.runtime.data.binary.Encoder;
import org.auspex.runtime.data.panel.Gather;
import org.auspex.runtime.data.panel.HierarchyTotals;
import org.auspex.runtime.data.panel.Topic;
import org.auspex.runtime.data.problem.Problem;
import org.auspex.runtime.data.series.Series;
import org.auspex.runtime.data.series.TimeBytes;
import org.auspex.runtime.data.table.Key;
import org.auspex.runtime.data.time.Timeline;
import org.auspex.runtime.model.Model;
import org.auspex.runtime.model.Request;
import org.auspex.runtime.model.forecast.ErrorPattern;
import org.auspex.runtime.numerics.Statistics;

/**
 * Gathers the forecasts and one-step errors of the argument {@code model} from all keys of a hierarchy, and leaves each key its
 * reconciled ones.
 */
public record Reconciliation(ReconciliationMethod method, boolean nonnegative) implements Gather {
    /** The covariance is that of the latest errors, up to this many; the work grows with the square of their number. */
    static final int MOST_ERRORS = 1000;

    @Override
    public List<Topic> standingTopics() {
        return List.of();
    }

    @Override
    public void contribute(Member member, Topic topic, Encoder part) {
        Inquiry inquiry = Inquiry.of(topic);
        Supplier<Model> uncut = () -> (Model) member.uncut("model");
        Model made = (Model) member.value("model");
        Model model = inquiry.structure()
                .map(first -> made.keeping(uncut.get().asOf(first)))
                .orElse(made);
        Optional<Request> request =
                inquiry.future().map(future -> future.requestTo(model, uncut, member.seed(), member.workers()));
        request.ifPresent(model.recipe()::check);
        Series variable = model.recipe().variables().get(0);
        Timeline seen = variable.observedTimes();
        Timeline times = seen.between(Math.max(seen.first(), seen.last() - MOST_ERRORS + 1), seen.last());
        part.text(inquiry.future().map(future -> future.assumedPast(model)).orElse(""));
        TimeBytes.write(times, part);
        part.numbers(variable.over(times));
        part.truth(variable.notes().contains(HierarchyTotals.ENDED));
        part.numbers(model.fitted().residuals(variable).over(times));
        request.map(model.fitted()::forecast)
                .map(Moments::of)
                .orElse(Moments.NONE)
                .write(part);
    }

    @Override
    public Group group(Key key, Topic topic) {
        return new Group() {
            private final List<BaseForecasts.OfKey> keys = new ArrayList<>();
            private final Set<String> assumedPasts = new HashSet<>();

            @Override
            public void add(Key member, Decoder part) {
                if (assumedPasts.add(part.text()) && assumedPasts.size() > 1) {
                    throw Problem.inSpec(
                                    "`assume:` gives one value to a regressor that differs from key to key, so a total"
                                            + " would assume the same as each of its parts")
                            .hint("give the future values as rows of the data, which `hierarchy` then sums")
                            .failure();
                }
                keys.add(new BaseForecasts.OfKey(
                        member,
                        TimeBytes.read(part),
                        part.numbers(),
                        part.truth(),
                        part.numbers(),
                        Moments.read(part)));
            }

            @Override
            public Map<Key, byte[]> finish() {
                BaseForecasts base = new BaseForecasts(keys);
                keys.clear();
                return reconcile(base, Inquiry.of(topic).wanted());
            }
        };
    }

    private Map<Key, byte[]> reconcile(BaseForecasts base, Inquiry.Wanted wanted) {
        ErrorCovariance covariance = switch (method) {
            case MINT -> ErrorCovariance.shrunk(base.variances(), base.directions());
            case WLS -> ErrorCovariance.independent(base.variances());
            default -> ErrorCovariance.independent(Statistics.filled(base.keys().size(), 1));
        };
        Projection projection = switch (method) {
            case BOTTOM_UP -> Projection.bottomUp(base.structure());
            case TOP_DOWN -> TopDown.of(base, wanted != Inquiry.Wanted.RESIDUALS);
            default -> new LeastSquaresProjection(base.structure(), covariance);
        };
        IntFunction<Consumer<Encoder>> results = switch (wanted) {
            case RESIDUALS -> residuals(base, projection, covariance.shrinkage());
            case FORECASTS -> forecasts(base, projection);
            case PATTERNS -> patterns(base, projection);
        };
        return IntStream.range(0, base.keys().size())
                .boxed()
                .collect(Collectors.toMap(base.keys()::get, key -> Encoder.bytesOf(results.apply(key))));
    }

    /** A key without a fitted value at some time counts as having had no error there, and gets none. */
    private static IntFunction<Consumer<Encoder>> residuals(
            BaseForecasts base, Projection projection, double shrinkage) {
        double[][] fitted = projection.means(base.fitted());
        return key -> out -> {
            out.number(shrinkage);
            TimeBytes.write(base.times(), out);
            out.numbers(Statistics.tabulate(
                    fitted[key].length, t -> base.hasResidual(key, t) ? fitted[key][t] : Double.NaN));
        };
    }

    private IntFunction<Consumer<Encoder>> forecasts(BaseForecasts base, Projection projection) {
        UnaryOperator<double[][]> coherent =
                table -> nonnegative ? projection.nonnegativeMeans(table, base.structure()) : projection.means(table);
        double[][] means = coherent.apply(base.table(Moments::means));
        double[][] controls = coherent.apply(base.table(Moments::controls));
        double[][] sds = new double[means.length][base.horizon()];
        for (int lead = 0; lead < base.horizon(); lead++) {
            double[][] errors = projection.errors(base.errorsAt(lead), base.meansAt(lead));
            for (int key = 0; key < errors.length; key++) {
                sds[key][lead] = Math.sqrt(Statistics.dot(errors[key], errors[key]));
            }
        }
        return key -> new Moments(
                means[key],
                sds[key],
                controls[key],
                Stream.concat(base.notesOf(key).stream(), projection.warningOf(key).stream())
                        .toList())::write;
    }

    private static IntFunction<Consumer<Encoder>> patterns(BaseForecasts base, Projection projection) {
        List<double[][]> byLead = IntStream.range(0, base.horizon())
                .mapToObj(lead -> projection.errors(base.errorsAt(lead), base.meansAt(lead)))
                .toList();
        Timeline times =
                new Timeline(base.times().calendar(), base.latestTimes().first(), byLead.get(0)[0].length);
        return key -> new ErrorPattern(
                times,
                byLead.stream().map(errors -> ErrorPattern.unit(errors[key])).toList())::write;
    }
}
