package org.auspex.runtime.inference;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.auspex.runtime.inference.likelihood.Quadratic;
import org.auspex.runtime.inference.likelihood.QuadraticProgramme;
import org.auspex.runtime.numerics.Matrices;
import org.auspex.runtime.numerics.Rows;
import org.auspex.runtime.numerics.Seed;
import org.auspex.runtime.numerics.Statistics;

/**
 * The point nearest the origin at which some smooth gaps are zero, or not above it. From each of several starts, Newton's steps
 * lead onto the surface where they are zero, and then it is followed toward the origin (Rosen's gradient projection). Steps
 * along it depend on its shape alone, and not on the formulas that define it.
 */
final class NearestPoint {
    /** A function of the point, and its gradient. */
    record Gap(ToDoubleFunction<double[]> value, Function<double[], double[]> slopes) {}

    /** Starts at these distances reach the parts of a surface that lie beyond a pole or a turning point. */
    private static final List<Double> RADII = List.of(1.0, 4.0, 16.0, 64.0, 1024.0);

    private static final int DIRECTIONS = 8;
    private static final int MOST_STEPS = 200;

    /** The distance from a surface that is aimed for, and that which rounding error may force us to accept. */
    private static final double AIM = 1e-11;

    private static final double ENOUGH = 1e-6;

    private final List<Gap> gaps;
    private final int dimensions;

    NearestPoint(List<Gap> gaps, int dimensions) {
        this.gaps = gaps;
        this.dimensions = dimensions;
    }

    static double squaredDistance(double[] point) {
        return Statistics.dot(point, point);
    }

    /** The nearest point at which the chosen gaps are zero and no other is above it. */
    Optional<double[]> within(BitSet equalities) {
        return within(equalities, new HashSet<>());
    }

    /** If the nearest point on some surfaces breaks other limits, the answer lies on one of those too. */
    private Optional<double[]> within(BitSet closed, Set<BitSet> tried) {
        if (!tried.add(closed)) {
            return Optional.empty();
        }
        return on(closed).flatMap(point -> {
            List<Integer> broken = IntStream.range(0, gaps.size())
                    .filter(i -> !closed.get(i) && !holds(gaps.get(i), point, closed.isEmpty() ? 0 : ENOUGH))
                    .boxed()
                    .toList();
            List<double[]> found = new ArrayList<>(broken.isEmpty() ? List.of(point) : List.of());
            for (int i : broken) {
                BitSet more = (BitSet) closed.clone();
                more.set(i);
                within(more, tried).ifPresent(found::add);
            }
            return found.stream().min(Comparator.comparingDouble(NearestPoint::squaredDistance));
        });
    }

    private static boolean holds(Gap gap, double[] point, double tolerance) {
        return gap.value.applyAsDouble(point) <= tolerance * Math.sqrt(squaredDistance(gap.slopes.apply(point)));
    }

    /** The nearest point at which one gap is zero, whatever the others are. */
    Optional<double[]> on(int gap) {
        BitSet closed = new BitSet();
        closed.set(gap);
        return on(closed);
    }

    private Optional<double[]> on(BitSet closed) {
        List<Gap> chosen = closed.stream().mapToObj(gaps::get).toList();
        List<double[]> starts = new ArrayList<>(List.of(new double[dimensions]));
        if (chosen.isEmpty()) {
            return Optional.of(starts.get(0));
        }
        for (int i = 0; i < DIRECTIONS; i++) {
            double[] direction = new Seed(0).child(i).normals(dimensions);
            for (double radius : RADII) {
                starts.add(moved(starts.get(0), radius, direction));
                starts.add(moved(starts.get(0), -radius, direction));
            }
        }
        return starts.stream()
                .flatMap(start -> onto(chosen, start).stream())
                .map(point -> descended(chosen, point))
                .min(Comparator.comparingDouble(NearestPoint::squaredDistance));
    }

    /** How many independent directions are normal to some surfaces, each at a point. The search leaves equal ones a little apart. */
    int rank(Map<Integer, double[]> points) {
        double[][] normals = points.entrySet().stream()
                .map(at -> Tangent.at(List.of(gaps.get(at.getKey())), at.getValue()).normals[0])
                .toArray(double[][]::new);
        return (int) Arrays.stream(Matrices.eigenvalues(Matrices.timesTransposed(normals, normals)))
                .filter(value -> value > 1e-10)
                .count();
    }

    /** Whether a gap has the same sign on both sides of a point at which it is zero. */
    boolean onlyTouchesZero(int number, double[] point) {
        Gap gap = gaps.get(number);
        double[] normal = Tangent.at(List.of(gap), point).normals[0];
        return Math.signum(gap.value.applyAsDouble(moved(point, 100 * ENOUGH, normal)))
                == Math.signum(gap.value.applyAsDouble(moved(point, -100 * ENOUGH, normal)));
    }

    private static double[] moved(double[] point, double factor, double[] direction) {
        double[] moved = point.clone();
        Rows.add(moved, factor, direction);
        return moved;
    }

    /** The gaps linearised at a point, each in units of its gradient's length there. */
    private record Tangent(List<Gap> gaps, double[] lengths, double[][] normals) {
        static Tangent at(List<Gap> gaps, double[] point) {
            double[][] normals =
                    gaps.stream().map(gap -> gap.slopes.apply(point)).toArray(double[][]::new);
            double[] lengths = Statistics.tabulate(normals.length, i -> Math.sqrt(squaredDistance(normals[i])));
            Arrays.setAll(normals, i -> moved(new double[point.length], 1 / lengths[i], normals[i]));
            return new Tangent(gaps, lengths, normals);
        }

        boolean exists() {
            return Arrays.stream(lengths).allMatch(length -> length > 0 && Double.isFinite(length));
        }

        double[] misses(double[] point) {
            return Statistics.tabulate(lengths.length, i -> gaps.get(i).value.applyAsDouble(point) / lengths[i]);
        }

        /** The shortest step that changes the gaps by some amounts. */
        double[] step(double[] changes) {
            Quadratic dual = new Quadratic(0, changes, Matrices.timesTransposed(normals, normals));
            return Matrices.times(
                    Matrices.transpose(normals), QuadraticProgramme.solve(dual, List.of(), new double[0]));
        }
    }

    private static Optional<double[]> onto(List<Gap> gaps, double[] start) {
        double[] point = start;
        for (int step = 0; step < MOST_STEPS; step++) {
            Tangent tangent = Tangent.at(gaps, point);
            double[] misses = tangent.misses(point);
            double miss = squaredDistance(misses);
            if (!tangent.exists() || !Double.isFinite(miss)) {
                return Optional.empty();
            } else if (miss < AIM * AIM) {
                return Optional.of(point);
            }
            double[] move = tangent.step(misses);
            double share = 1;
            while (!(squaredDistance(tangent.misses(moved(point, -share, move))) < miss)) {
                share /= 2;
                if (!(share * Statistics.magnitude(move) > AIM / 10)) {
                    return miss < ENOUGH * ENOUGH ? Optional.of(point) : Optional.empty();
                }
            }
            point = moved(point, -share, move);
        }
        return Optional.empty();
    }

    private static double[] descended(List<Gap> gaps, double[] start) {
        double[] point = start;
        double share = 1;
        for (int step = 0; step < MOST_STEPS; step++) {
            Tangent tangent = Tangent.at(gaps, point);
            double[] along = moved(point, -1, tangent.step(Matrices.times(tangent.normals, point)));
            // To first order, the step gains twice this; a quarter of that is asked of it.
            double gain = share * squaredDistance(along);
            double distance = squaredDistance(point);
            if (!(gain > 1e-13 * distance)) {
                break;
            }
            Optional<double[]> nearer =
                    onto(gaps, moved(point, -share, along)).filter(next -> squaredDistance(next) < distance - gain / 2);
            point = nearer.orElse(point);
            share *= nearer.isPresent() ? 1.5 : 0.5;
        }
        return point;
    }
}
