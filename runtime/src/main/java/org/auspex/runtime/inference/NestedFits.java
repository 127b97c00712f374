package org.auspex.runtime.inference;

import java.util.stream.Stream;
import org.auspex.runtime.numerics.LeastSquares;
import org.auspex.runtime.numerics.Rows;
import org.auspex.runtime.numerics.Statistics;
import org.auspex.runtime.numerics.Tails;

/** Two least-squares fits of one response, of which the first has some of the second's columns. */
public record NestedFits(double fewerSquares, double moreSquares, int added, int df) {

    public static NestedFits of(double[] response, double[][] columns, double[][] more) {
        LeastSquares small = new LeastSquares(columns);
        double[][] all = joined(columns, more);
        LeastSquares large = new LeastSquares(all);
        return new NestedFits(
                squares(residuals(response, columns, small)),
                squares(residuals(response, all, large)),
                large.rank() - small.rank(),
                response.length - large.rank());
    }

    public static double[][] joined(double[][] columns, double[][] more) {
        return Stream.of(columns, more).flatMap(Stream::of).toArray(double[][]::new);
    }

    public static double[] residuals(double[] response, double[][] columns) {
        return residuals(response, columns, new LeastSquares(columns));
    }

    private static double[] residuals(double[] response, double[][] columns, LeastSquares factored) {
        double[] left = response.clone();
        Rows.add(left, -1, factored.solve(response), columns);
        return left;
    }

    private static double squares(double[] values) {
        return Statistics.dot(values, values);
    }

    /** NaN if nothing was added, or nothing is left. */
    public double f() {
        return added > 0 && df > 0 ? Math.max(0, fewerSquares - moreSquares) / added / (moreSquares / df) : Double.NaN;
    }

    public double p() {
        return Double.isNaN(f()) ? Double.NaN : Tails.fisher(f(), added, df);
    }

    /** The share of the first fit's squares that the second explains. */
    public double gain() {
        return 1 - moreSquares / fewerSquares;
    }
}
