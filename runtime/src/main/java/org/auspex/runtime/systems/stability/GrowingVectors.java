package org.auspex.runtime.systems.stability;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.linear.Array2DRowRealMatrix;
import org.apache.commons.math3.linear.EigenDecomposition;
import org.apache.commons.math3.linear.RealMatrix;
import org.apache.commons.math3.linear.SingularValueDecomposition;
import org.auspex.runtime.data.problem.Problem;
import org.auspex.runtime.data.problem.Wording;
import org.auspex.runtime.data.value.Fields;
import org.auspex.runtime.data.value.Finding;
import org.auspex.runtime.data.value.ListValue;
import org.auspex.runtime.data.value.Note;
import org.auspex.runtime.data.value.Table;
import org.auspex.runtime.data.value.Value;
import org.auspex.runtime.numerics.Matrices;
import org.auspex.runtime.numerics.Rows;
import org.auspex.runtime.numerics.Seed;
import org.auspex.runtime.numerics.Statistics;

/**
 * Perturbations of the starting state that grow fastest over an interval, in the energy norm: the root of the sum of
 * (perturbation / error)². Inside this class vectors are in units of the errors, so that the norm is the plain one.
 *
 * @param vectors orthonormal in the energy norm, by vector, then state, in the states' own units
 * @param growth the factor by which each grows
 * @param settled false if breeding was stopped before its growth had settled
 */
public record GrowingVectors(List<String> names, double[][] vectors, double[] growth, boolean settled) {
    private static final int MOST_CYCLES = 200;
    private static final double SETTLED = 1e-9;

    public static GrowingVectors singular(Evolution flow, double[] errors, double interval, int count) {
        SingularValueDecomposition parts = new SingularValueDecomposition(propagator(flow, errors, interval, count));
        return of(
                flow,
                errors,
                Arrays.copyOf(parts.getVT().getData(), count),
                Arrays.copyOf(parts.getSingularValues(), count),
                true);
    }

    /** A complex pair gives its real and imaginary parts. Later vectors are made orthogonal to earlier ones. */
    public static GrowingVectors eigenvectors(Evolution flow, double[] errors, double interval, int count) {
        EigenDecomposition parts = new EigenDecomposition(propagator(flow, errors, interval, count));
        double[] moduli = Statistics.tabulate(
                flow.size(), i -> StrictMath.hypot(parts.getRealEigenvalue(i), parts.getImagEigenvalue(i)));
        List<Integer> order = IntStream.range(0, moduli.length)
                .boxed()
                .sorted(Comparator.comparingDouble(i -> -moduli[i]))
                .limit(count)
                .toList();
        double[][] vectors =
                order.stream().map(i -> parts.getEigenvector(i).toArray()).toArray(double[][]::new);
        orthonormalise(vectors);
        return of(
                flow,
                errors,
                vectors,
                order.stream().mapToDouble(i -> moduli[i]).toArray(),
                true);
    }

    /** Pichugin's equations 1 and 2: each cycle carries x + v and x, and rescales their difference to be the next v. With {@code fromStart}, his equation 1a: x is not carried. */
    public static GrowingVectors bred(
            Evolution flow, double[] errors, double interval, int count, boolean fromStart, Seed seed) {
        requireCount(flow, count);
        double[] start = flow.start();
        double amplitude = Math.sqrt(start.length);
        double[][] vectors = new double[count][];
        Arrays.setAll(vectors, k -> seed.child(k).normals(start.length));
        double[] growth = orthonormalise(vectors);
        boolean settled = false;
        for (int cycle = 0; cycle < MOST_CYCLES && !settled; cycle++) {
            double[][] states = new double[count + 1][];
            Arrays.setAll(
                    states,
                    k -> k == count
                            ? start
                            : Statistics.tabulate(start.length, s -> start[s] + amplitude * errors[s] * vectors[k][s]));
            double[][] ends = flow.carryEach(states, interval);
            double[][] previous = vectors.clone();
            Arrays.setAll(
                    vectors,
                    k -> Statistics.tabulate(
                            start.length,
                            s -> (ends[k][s] - (fromStart ? start : ends[count])[s]) / (amplitude * errors[s])));
            double[] before = growth;
            double[] after = orthonormalise(vectors);
            // Keeping its side stops a vector that flips from alternating between two non-linear growths. A difference
            // from the start holds the solution's own motion, so there the side is not free to choose.
            for (int k = 0; k < count && !fromStart; k++) {
                double side = Statistics.dot(vectors[k], previous[k]) < 0 ? -1 : 1;
                vectors[k] = Arrays.stream(vectors[k]).map(x -> side * x).toArray();
            }
            settled = IntStream.range(0, count).allMatch(k -> Math.abs(after[k] - before[k]) <= SETTLED * after[0]);
            growth = after;
        }
        return of(flow, errors, vectors, growth, settled);
    }

    private static RealMatrix propagator(Evolution flow, double[] errors, double interval, int count) {
        requireCount(flow, count);
        double[][] carried = flow.carry(new Evolution.Bundle(flow.start(), Matrices.identity(flow.size()), 0), interval)
                .vectors();
        double[][] matrix = new double[flow.size()][];
        Arrays.setAll(matrix, i -> Statistics.tabulate(matrix.length, j -> carried[j][i] * errors[j] / errors[i]));
        return new Array2DRowRealMatrix(matrix, false);
    }

    private static void requireCount(Evolution flow, int count) {
        if (count > flow.size()) {
            throw Problem.inSpec("a system of " + Wording.count(flow.size(), "state") + " has no " + count
                            + " independent vectors")
                    .failure();
        }
    }

    /** A vector's sign is arbitrary; its largest component is made positive. */
    private static GrowingVectors of(
            Evolution flow, double[] errors, double[][] unit, double[] growth, boolean settled) {
        return new GrowingVectors(
                flow.names(),
                Arrays.stream(unit)
                        .map(vector -> {
                            double sign =
                                    Arrays.stream(vector).max().orElse(0) == Statistics.magnitude(vector) ? 1 : -1;
                            return Statistics.tabulate(vector.length, s -> sign * errors[s] * vector[s]);
                        })
                        .toArray(double[][]::new),
                growth,
                settled);
    }

    /** In place, and twice over for the sake of rounding. Returns the length that each vector had beyond those before it. */
    static double[] orthonormalise(double[][] vectors) {
        Rows.orthogonalise(vectors);
        double[][] triangle = Rows.orthogonalise(vectors);
        double[] lengths = Statistics.tabulate(vectors.length, k -> triangle[k][k]);
        for (int k = 0; k < vectors.length; k++) {
            double[] vector = vectors[k];
            double length = lengths[k];
            Arrays.setAll(vector, s -> length > 0 ? vector[s] / length : 0);
        }
        return lengths;
    }

    public List<Note> notes() {
        return settled
                ? List.of()
                : List.of(
                        Note.of(
                                "The growth of the bred vectors had not settled after " + MOST_CYCLES
                                        + " cycles, as happens when the fastest perturbations rotate. The last cycle's vectors are used."));
    }

    public Finding finding(String title) {
        Table.Builder table = Table.titled(
                title,
                Stream.concat(Stream.of("vector", "growth"), names.stream()).toArray(String[]::new));
        for (int k = 0; k < vectors.length; k++) {
            table.add(k + 1).add(growth[k]).add(vectors[k]);
        }
        Table rows = table.build();
        Fields fields = Fields.builder()
                .put("growth", ListValue.of(growth))
                .put(
                        "vectors",
                        new ListValue(Arrays.stream(vectors)
                                .<Value>map(vector -> Fields.of(names, vector))
                                .toList()))
                .build();
        return Finding.of(fields, List.of(rows)).withRows(rows).withNotes(notes());
    }
}
