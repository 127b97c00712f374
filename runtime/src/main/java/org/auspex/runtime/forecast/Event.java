package org.auspex.runtime.forecast;

import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.auspex.runtime.data.problem.Problem;
import org.auspex.runtime.data.series.Operator;
import org.auspex.runtime.data.series.Series;
import org.auspex.runtime.data.time.Timeline;
import org.auspex.runtime.data.value.Block;
import org.auspex.runtime.data.value.Fields;
import org.auspex.runtime.data.value.Scalar;
import org.auspex.runtime.data.value.Value;
import org.auspex.runtime.distribution.Marginal;
import org.auspex.runtime.numerics.Statistics;

/** A statement about a forecast, such as {@code f < 150}, that has a probability at each time. */
public sealed interface Event extends Value {
    SeriesForecast seriesForecast();

    String label();

    /** Identifies the simulation that the event's members come from. */
    Optional<Ensemble> ensemble();

    double probability(int lead);

    /** 1 or 0 for one simulated member; NaN for one that has diverged. */
    double holds(int lead, int member);

    /** One for each time; for an event about a total, just a number. */
    default Value probabilities() {
        if (thresholds(this).get(0).ofTotal()) {
            return Scalar.of(probability(0));
        }
        Timeline times = seriesForecast().times();
        Series chances =
                seriesForecast().series("P(" + label() + ")", Statistics.tabulate(times.length(), this::probability));
        return chances.shownAs(() -> Chances.of(label(), chances));
    }

    @Override
    default Fields fields() {
        return Fields.builder().lazy("probability", this::probabilities).build();
    }

    @Override
    default List<Block> describe() {
        return probabilities().describe();
    }

    /** A variable compared with a threshold, which may change through time. */
    record Threshold(Forecast forecast, Operator comparison, double[] limits, String limitLabel, boolean ofTotal)
            implements Event {
        @Override
        public SeriesForecast seriesForecast() {
            return forecast.single();
        }

        @Override
        public Optional<Ensemble> ensemble() {
            return forecast.ensemble();
        }

        @Override
        public String label() {
            return seriesForecast().variable() + " " + comparison.symbol() + " " + limitLabel;
        }

        @Override
        public double probability(int lead) {
            return Event.exactly(this, lead, List.of(this));
        }

        @Override
        public double holds(int lead, int member) {
            return comparison.apply(seriesForecast().paths().get()[lead][member], limits[lead]);
        }
    }

    /** The opposite of an event. */
    record Opposite(Event event) implements Event {
        @Override
        public SeriesForecast seriesForecast() {
            return event.seriesForecast();
        }

        @Override
        public Optional<Ensemble> ensemble() {
            return event.ensemble();
        }

        @Override
        public String label() {
            return "not (" + event.label() + ")";
        }

        @Override
        public double probability(int lead) {
            return 1 - event.probability(lead);
        }

        @Override
        public double holds(int lead, int member) {
            return 1 - event.holds(lead, member);
        }
    }

    /** Two events joined by {@code and} or {@code or}. */
    record Joint(Operator connective, Event left, Event right) implements Event {
        public static Joint of(Operator connective, Event left, Event right) {
            boolean oneEnsemble = left.ensemble().isPresent()
                    && right.ensemble().isPresent()
                    && isSameRun(left.ensemble().get(), right.ensemble().get());
            if (!left.seriesForecast().equals(right.seriesForecast()) && !oneEnsemble) {
                throw Problem.inSpec("these events are about different forecasts, whose dependence is unknown")
                        .hint("join events about the variables of one forecast")
                        .failure();
            }
            return new Joint(connective, left, right);
        }

        @SuppressWarnings("ReferenceEquality") // Two runs of one size and scheme still have different members.
        private static boolean isSameRun(Ensemble a, Ensemble b) {
            return a == b;
        }

        @Override
        public SeriesForecast seriesForecast() {
            return left.seriesForecast();
        }

        @Override
        public Optional<Ensemble> ensemble() {
            return left.ensemble();
        }

        @Override
        public String label() {
            return part(left) + " " + connective.symbol() + " " + part(right);
        }

        private String part(Event event) {
            return event instanceof Joint joint && joint.connective != connective
                    ? "(" + event.label() + ")"
                    : event.label();
        }

        @Override
        public double probability(int lead) {
            List<Threshold> thresholds = Event.thresholds(this);
            if (thresholds.stream()
                    .allMatch(threshold -> threshold.seriesForecast().equals(seriesForecast()))) {
                return Event.exactly(this, lead, thresholds);
            }
            int members = seriesForecast().paths().get()[lead].length;
            return Statistics.mean(Statistics.present(Statistics.tabulate(members, member -> holds(lead, member))));
        }

        @Override
        public double holds(int lead, int member) {
            return connective.apply(left.holds(lead, member), right.holds(lead, member));
        }
    }

    /** The thresholds cut the line into points and open intervals, on each of which the event holds or does not. */
    private static double exactly(Event event, int lead, List<Threshold> thresholds) {
        Marginal marginal = event.seriesForecast().marginals().get(lead);
        double[] cuts = thresholds.stream()
                .mapToDouble(t -> t.limits()[lead])
                .sorted()
                .distinct()
                .toArray();
        double total = 0;
        double passed = 0;
        for (double cut : cuts) {
            double below = marginal.cdf(Math.nextDown(cut));
            double upTo = marginal.cdf(cut);
            total += (below - passed) * holdsAt(event, lead, Math.nextDown(cut))
                    + (upTo - below) * holdsAt(event, lead, cut);
            passed = upTo;
        }
        return total + (1 - passed) * holdsAt(event, lead, Double.POSITIVE_INFINITY);
    }

    private static double holdsAt(Event event, int lead, double value) {
        if (event instanceof Threshold threshold) {
            return threshold.comparison().apply(value, threshold.limits()[lead]);
        } else if (event instanceof Joint joint) {
            return joint.connective().apply(holdsAt(joint.left(), lead, value), holdsAt(joint.right(), lead, value));
        }
        return 1 - holdsAt(((Opposite) event).event(), lead, value);
    }

    private static List<Threshold> thresholds(Event event) {
        if (event instanceof Joint joint) {
            return Stream.concat(thresholds(joint.left()).stream(), thresholds(joint.right()).stream())
                    .toList();
        }
        return event instanceof Opposite opposite ? thresholds(opposite.event()) : List.of((Threshold) event);
    }
}
