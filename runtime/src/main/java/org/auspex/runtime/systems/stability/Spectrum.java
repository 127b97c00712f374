package org.auspex.runtime.systems.stability;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.commons.math3.linear.Array2DRowRealMatrix;
import org.apache.commons.math3.linear.EigenDecomposition;
import org.auspex.runtime.data.Numbers;
import org.auspex.runtime.numerics.Matrices;
import org.auspex.runtime.numerics.Statistics;

/**
 * The eigenvalues at one equilibrium, the dominant first: by real part for a flow, and by modulus for a difference system.
 *
 * @param structure the dominant eigenvector as shares that add up to 1; NaN unless it is real, and of one sign
 */
record Spectrum(double[] real, double[] imaginary, double[] structure, boolean stepwise) {
    /** Relative to the largest eigenvalue, a real part below this is zero. */
    private static final double NEUTRAL = 1e-8;

    /** For a difference system, the Jacobian is that of the changes, so the roots are 1 more than its eigenvalues. */
    static Spectrum of(double[][] jacobian, boolean stepwise) {
        // The decomposition's thresholds are absolute, so it is given a matrix of size 1.
        double size = Math.max(
                Double.MIN_NORMAL,
                Arrays.stream(jacobian).mapToDouble(Statistics::magnitude).max().orElse(0));
        EigenDecomposition parts =
                new EigenDecomposition(new Array2DRowRealMatrix(Matrices.scaled(jacobian, 1 / size), false));
        IntToDoubleFunction realPart =
                i -> stepwise ? 1 + size * parts.getRealEigenvalue(i) : size * parts.getRealEigenvalue(i);
        // Of roots with one modulus, as in a cycle of age classes, the positive one comes first.
        List<Integer> order = IntStream.range(0, jacobian.length)
                .boxed()
                .sorted(Comparator.comparingDouble(i -> stepwise
                        ? -StrictMath.hypot(realPart.applyAsDouble(i), size * parts.getImagEigenvalue(i))
                                - NEUTRAL * realPart.applyAsDouble(i)
                        : -parts.getRealEigenvalue(i)))
                .toList();
        double[] real = order.stream().mapToDouble(realPart::applyAsDouble).toArray();
        double[] imaginary = order.stream()
                .mapToDouble(i -> size * parts.getImagEigenvalue(i))
                .toArray();
        double zero = NEUTRAL * Math.max(Statistics.magnitude(real), Statistics.magnitude(imaginary));
        double[] vector = parts.getEigenvector(order.get(0)).toArray();
        double sum = Statistics.sum(vector);
        boolean shares = imaginary[0] == 0 && Arrays.stream(vector).allMatch(x -> x / sum > -NEUTRAL);
        return new Spectrum(
                Arrays.stream(real).map(x -> Math.abs(x) <= zero ? 0 : x).toArray(),
                imaginary,
                Arrays.stream(vector).map(x -> shares ? x / sum : Double.NaN).toArray(),
                stepwise);
    }

    /** Of a small departure: the rate for a flow, and the factor a period for a difference system. */
    double growth() {
        return stepwise ? StrictMath.hypot(real[0], imaginary[0]) : real[0];
    }

    /** Positive where a departure grows, and negative where it dies away. */
    double excess() {
        if (!stepwise) {
            return real[0];
        }
        return Math.abs(growth() - 1) < NEUTRAL ? 0 : growth() - 1;
    }

    String stability() {
        if (excess() < 0) {
            return "stable";
        }
        return excess() > 0 ? "unstable" : "neutral";
    }

    String text() {
        return IntStream.range(0, real.length)
                .filter(i -> imaginary[i] >= 0)
                .mapToObj(i ->
                        Numbers.brief(real[i]) + (imaginary[i] > 0 ? " ± " + Numbers.brief(imaginary[i]) + "i" : ""))
                .collect(Collectors.joining(", "));
    }
}
