package org.auspex.runtime.systems.hidden;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.DoubleConsumer;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.auspex.runtime.data.series.Series;
import org.auspex.runtime.inference.likelihood.Quadratic;
import org.auspex.runtime.inference.likelihood.Scoring;
import org.auspex.runtime.numerics.Matrices;
import org.auspex.runtime.numerics.Statistics;
import org.auspex.runtime.systems.equations.Givens;

/** Params that only decide on which side of a comparison the data fall. The likelihood is a staircase in them, which no slope climbs, so they are scanned; and it has no curvature, so the scan's spread stands in. */
record Thresholds(Likelihood likelihood, Scoring scoring) {
    private static final int STEPS = 40;
    private static final int ZOOMS = 2;
    private static final double GAIN = 1e-6;

    Search.Result after(Search.Result found) {
        HiddenModel model = likelihood.model();
        Likelihood data = new Likelihood(model, likelihood.predictor(), Givens.of(model.unknowns.names, List.of()));
        Scoring.Maximum best = found.best();
        double[] first = best.point();
        // One that moves a switch in continuous time has a slope.
        int[] scanned = Arrays.stream(model.thresholds())
                .filter(j -> model.dynamics.states().isEmpty()
                        && Double.isFinite(found.best().value())
                        && isFlat(data, first, j))
                .toArray();
        if (scanned.length == 0) {
            return found;
        }
        double[] variances = new double[first.length];
        for (int round = 0; round < scanned.length; round++) {
            for (int j : scanned) {
                NavigableMap<Double, Scoring.Maximum> scan = scan(best.point(), j);
                double top = scan.values().stream()
                        .mapToDouble(Scoring.Maximum::value)
                        .max()
                        .orElseThrow();
                List<Scoring.Maximum> step = scan.values().stream()
                        .filter(one -> one.value() > top - 1e-4)
                        .toList();
                best = step.get(step.size() / 2);
                variances[j] = variance(scan, top, best.point()[j]);
            }
        }
        Quadratic local = likelihood.around(best.point(), best.value());
        for (int j : scanned) {
            isolate(local, j, variances[j]);
        }
        return new Search.Result(
                likelihood,
                new Scoring.Maximum(best.point(), best.value(), 0, true),
                List.of(best.point(), best.point()),
                Optional.of(local));
    }

    /** Makes one coordinate independent of the others, with some variance. */
    private static void isolate(Quadratic local, int j, double variance) {
        double[][] information = local.information();
        for (int k = 0; k < information.length; k++) {
            information[j][k] = Matrices.kronecker(j, k) / variance;
            information[k][j] = information[j][k];
        }
    }

    private static boolean isFlat(Likelihood data, double[] point, int j) {
        double[] moved = point.clone();
        moved[j] += 1e-9 * (1 + Math.abs(point[j]));
        double[] back = point.clone();
        back[j] -= 1e-9 * (1 + Math.abs(point[j]));
        double value = data.value(point);
        return data.value(moved) == value || data.value(back) == value;
    }
    /** Over the values and the times of the data, about the start, and then more finely about the best. */
    private NavigableMap<Double, Scoring.Maximum> scan(double[] from, int j) {
        HiddenModel model = likelihood.model();
        NavigableMap<Double, Scoring.Maximum> scan = new TreeMap<>();
        DoubleConsumer fit = value -> {
            double[] point = from.clone();
            point[j] = value;
            if (scoring.region().contains(point)) {
                scan.computeIfAbsent(value, unused -> scoring.maximise(held(j, value), point, GAIN, 50));
            }
        };
        fit.accept(from[j]);
        double size = 3 * Math.max(Math.abs(from[j]), scoring.sizes()[j]);
        between(
                        Math.max(from[j] - size, scoring.region().end(j, -1)),
                        Math.min(from[j] + size, scoring.region().end(j, 1)))
                .forEach(fit);
        between(scoring.region().end(j, -1), scoring.region().end(j, 1))
                .filter(Double::isFinite)
                .forEach(fit);
        for (Series series : Stream.concat(
                        model.observations.stream().map(Observation::series), model.text.written.series().stream())
                .distinct()
                .toList()) {
            double[] sorted = Statistics.sorted(series.present());
            between(0.05, 0.95)
                    .map(share -> Statistics.quantileOfSorted(sorted, share))
                    .forEach(fit);
        }
        for (int zoom = 0; zoom < ZOOMS; zoom++) {
            double top = scan.values().stream()
                    .mapToDouble(Scoring.Maximum::value)
                    .max()
                    .orElseThrow();
            List<Double> near = scan.entrySet().stream()
                    .filter(one -> one.getValue().value() > top - 3)
                    .map(Map.Entry::getKey)
                    .toList();
            between(
                            Objects.requireNonNullElse(scan.lowerKey(near.get(0)), near.get(0)),
                            Objects.requireNonNullElse(
                                    scan.higherKey(near.get(near.size() - 1)), near.get(near.size() - 1)))
                    .forEach(fit);
        }
        return scan;
    }

    private static DoubleStream between(double low, double high) {
        return IntStream.rangeClosed(0, STEPS).mapToDouble(k -> low + (high - low) * k / STEPS);
    }
    /** The likelihood, with nothing that would move one coordinate. */
    private Scoring.Objective held(int j, double value) {
        return new Scoring.Objective() {
            @Override
            public double value(double[] point) {
                return likelihood.value(point);
            }

            @Override
            public Quadratic around(double[] point, double reached) {
                Quadratic local = likelihood.around(point, reached);
                local.gradient()[j] = 0;
                isolate(local, j, 1 + value * value);
                return local;
            }
        };
    }

    private static double variance(NavigableMap<Double, Scoring.Maximum> scan, double top, double centre) {
        double mass = 0;
        double squares = 0;
        for (Map.Entry<Double, Scoring.Maximum> one :
                scan.headMap(scan.lastKey(), false).entrySet()) {
            double width = Objects.requireNonNull(scan.higherKey(one.getKey())) - one.getKey();
            double weight = width * Math.exp(one.getValue().value() - top);
            mass += weight;
            squares += weight * (Math.pow(one.getKey() + width / 2 - centre, 2) + width * width / 12);
        }
        return mass > 0 ? squares / mass : 1;
    }
}
