package org.auspex.runtime.systems.hidden;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.auspex.runtime.data.Memo;
import org.auspex.runtime.distribution.Family;
import org.auspex.runtime.inference.likelihood.Scoring;

/**
 * Turns a point into a table by variable and step. It has the states, and for each observation the two arguments of the
 * distribution that it has before it is seen. A table is NaN where the point is impossible.
 */
interface Predictor {
    /** Central differences step by this share of a coordinate's size. */
    double NUDGE = 1e-4;

    /** The readings that the likelihood counts. */
    List<HiddenModel.Reading> readings();

    /** That of an observation's arguments in a table. */
    Family familyOf(int observation);

    List<double[][]> tables(List<double[]> points);

    default double[][] table(double[] point) {
        return tables(List.<double[]>of(point)).get(0);
    }

    /** Of some readings, at each point. */
    default double[] logLikelihoods(List<double[]> points, List<HiddenModel.Reading> some) {
        return tables(points).stream()
                .mapToDouble(table -> logLikelihood(table, some))
                .toArray();
    }

    default double logLikelihood(double[][] table, List<HiddenModel.Reading> some) {
        double sum = 0;
        for (HiddenModel.Reading reading : some) {
            int first = model().firstOf(reading.observation());
            sum += familyOf(reading.observation())
                    .logDensity(
                            reading.value(),
                            table[first][reading.step()],
                            table[first + 1][reading.step()],
                            table[first + model().text.arguments() - 1][reading.step()]);
        }
        return sum;
    }

    HiddenModel model();

    /** The derivatives of the table by each of some coordinates. */
    List<double[][]> slopes(double[] point, int[] coordinates);

    /** The same by central differences, which are one-sided beside an impossible point. */
    default List<double[][]> differences(double[] point, int[] coordinates, Scoring sizes) {
        List<double[]> points = new ArrayList<>();
        for (int j : coordinates) {
            for (int side : new int[] {1, -1}) {
                double[] moved = point.clone();
                moved[j] += side * NUDGE * sizes.sizeOf(j, point);
                points.add(moved);
            }
        }
        List<double[][]> tables = tables(points);
        Memo<double[][]> centre = new Memo<>(() -> table(point));
        return IntStream.range(0, coordinates.length)
                .mapToObj(k -> {
                    double nudge = NUDGE * sizes.sizeOf(coordinates[k], point);
                    double[][] up = tables.get(2 * k);
                    double[][] down = tables.get(2 * k + 1);
                    double[][] slopes = new double[up.length][up[0].length];
                    for (int v = 0; v < up.length; v++) {
                        for (int step = 0; step < up[v].length; step++) {
                            slopes[v][step] = (up[v][step] - down[v][step]) / (2 * nudge);
                            if (Double.isNaN(slopes[v][step])) {
                                double middle = centre.get()[v][step];
                                slopes[v][step] =
                                        (Double.isNaN(up[v][step]) ? middle - down[v][step] : up[v][step] - middle)
                                                / nudge;
                            }
                        }
                    }
                    return slopes;
                })
                .toList();
    }
}
