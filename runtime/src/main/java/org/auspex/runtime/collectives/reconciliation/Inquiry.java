package org.auspex.runtime.collectives.reconciliation;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.auspex.runtime.data.Hashes;
import org.auspex.runtime.data.binary.Decoder;
import org.auspex.runtime.data.binary.Encoder;
import org.auspex.runtime.data.panel.Topic;
import org.auspex.runtime.data.problem.Problem;
import org.auspex.runtime.data.series.Series;
import org.auspex.runtime.data.series.SeriesBytes;
import org.auspex.runtime.data.series.Term;
import org.auspex.runtime.data.series.TimeBytes;
import org.auspex.runtime.data.time.Origin;
import org.auspex.runtime.data.time.Period;
import org.auspex.runtime.data.time.Timeline;
import org.auspex.runtime.data.time.Unit;
import org.auspex.runtime.data.value.Fields;
import org.auspex.runtime.data.value.ListValue;
import org.auspex.runtime.data.value.Scalar;
import org.auspex.runtime.data.value.Value;
import org.auspex.runtime.model.Adjustment;
import org.auspex.runtime.model.Assumptions;
import org.auspex.runtime.model.Model;
import org.auspex.runtime.model.Regressors;
import org.auspex.runtime.model.Request;
import org.auspex.runtime.numerics.Seed;
import org.auspex.runtime.numerics.Workers;

/**
 * What is asked of a {@link Reconciliation}: all that another key needs in order to make the same base forecast.
 *
 * @param structure the origin whose choice of orders and forms is kept, if any
 */
record Inquiry(Wanted wanted, Optional<Origin> structure, Optional<Future> future) {
    enum Wanted {
        /** The reconciled one-step errors. */
        RESIDUALS,
        FORECASTS,
        /** The {@link ErrorPattern} of each forecast, which is large and seldom needed. */
        PATTERNS
    }

    /**
     * The times of a forecast, and its regressors' values.
     *
     * @param assumed numbers, lists and series that are the same for all keys
     * @param known the labels of the regressors that go on as they did in each key's own data
     */
    record Future(Timeline times, Map<String, Value> assumed, List<String> known) {
        static Future of(Request request) {
            Assumptions assumptions = request.assumptions();
            if (request.scheme().isPresent()) {
                throw Problem.inSpec(
                                "`reconciled` takes its uncertainty from the keys' own errors, not from a perturbation")
                        .about("under")
                        .failure();
            } else if ((assumptions.keyed() && !assumptions.byName().isEmpty())
                    || assumptions.byName().values().stream().anyMatch(Model.class::isInstance)) {
                throw Problem.inSpec(
                                "`reconciled` can assume only numbers, lists and series that are the same for all keys")
                        .hint(
                                "give each key's future values as rows of the data, and list them under `known:` in a backtest")
                        .about("assume")
                        .failure();
            }
            return new Future(
                    request.times(),
                    assumptions.byName(),
                    assumptions.actual().stream()
                            .map(one -> one.past().label())
                            .distinct()
                            .sorted()
                            .toList());
        }

        /** The request to one key's model; {@code uncut} is that model on all the data. */
        Request requestTo(Model model, Supplier<Model> uncut, Seed seed, Workers workers) {
            Assumptions assumptions = Assumptions.of(Fields.of(assumed), false);
            for (String label : known) {
                Optional<Series> past = regressor(model, label);
                Optional<Series> whole = regressor(uncut.get(), label);
                if (past.isPresent() && whole.isPresent()) {
                    assumptions = assumptions.continuing(past.get(), whole.get());
                }
            }
            Timeline own = model.times().between(times.first(), times.last());
            return new Request(own, Optional.empty(), assumptions, seed, workers, false);
        }

        /** A hash of the past of the regressors that are assumed to be other than zero. */
        String assumedPast(Model model) {
            return Hashes.of(Encoder.bytesOf(out -> assumed.forEach((label, value) -> {
                if (!ListValue.spliced(value).allMatch(Scalar.of(0)::equals)) {
                    regressor(model, label).ifPresent(past -> out.numbers(past.values()));
                }
            })));
        }

        private static Optional<Series> regressor(Model model, String label) {
            Regressors regressors = model.recipe().regressors();
            List<Series> found = Stream.concat(regressors.named().stream(), regressors.observed().stream())
                    .filter(series -> series.label().equals(label))
                    .toList();
            if (found.stream().anyMatch(series -> !series.isSameAs(found.get(0)))) {
                throw Problem.inSpec("two regressors are called `" + label + "`, and `reconciled` tells them by name")
                        .hint("give each a name of its own with `series`")
                        .failure();
            }
            return found.stream().findFirst();
        }

        void write(Encoder out) {
            // Keys may differ in their seasonal periods, and must still ask the same.
            TimeBytes.write(new Timeline(times.calendar().withPeriods(List.of(1)), times.first(), times.length()), out);
            out.map(assumed, value -> {
                out.truth(value instanceof Series);
                if (value instanceof Series series) {
                    SeriesBytes.write(series, out);
                } else if (value instanceof Term formula) {
                    throw Problem.inSpec("`reconciled` cannot assume the formula `" + formula.label() + "`")
                            .hint("give its values as a list")
                            .about("assume")
                            .failure();
                } else if (value instanceof Adjustment) {
                    throw Problem.inSpec("`reconciled` cannot assume `during` or `added`")
                            .hint("give the values as a list")
                            .about("assume")
                            .failure();
                } else {
                    out.value(value);
                }
            });
            out.texts(known);
        }

        static Future read(Decoder in) {
            return new Future(
                    TimeBytes.read(in), in.map(() -> in.truth() ? SeriesBytes.read(in) : in.value()), in.texts());
        }
    }

    Topic topic() {
        return Topic.of(out -> {
            out.integer(wanted.ordinal());
            out.list(structure.map(Origin::ends).orElse(List.of()), period -> {
                out.integer(period.unit().ordinal());
                out.whole(period.tick());
            });
            out.optional(future, ahead -> ahead.write(out));
        });
    }

    static Inquiry of(Topic topic) {
        Decoder in = topic.details();
        return new Inquiry(
                Wanted.values()[in.integer()],
                Origin.ofEnds(in.list(() -> new Period(Unit.values()[in.integer()], in.whole()))),
                in.optional(() -> Future.read(in)));
    }
}
