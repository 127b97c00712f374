package org.auspex.runtime.methods.arima;

import java.util.ArrayList;
import java.util.List;
import org.auspex.runtime.numerics.Polynomials;

/** Starting points for a thorough fit of one order, whose likelihood may have several peaks. */
final class Starts {
    private Starts() {}

    /**
     * The given point and white noise; and for mixed models, points at which the two sides nearly cancel, since the other
     * peaks lie along those ridges.
     */
    static List<double[]> around(Order order, double[] point) {
        List<double[]> starts = new ArrayList<>(List.of(point, new double[order.size()]));
        List<Order.Part> parts = order.parts();
        for (int side = 0; side < parts.size(); side += 2) {
            Order.Part ar = parts.get(side);
            Order.Part ma = parts.get(side + 1);
            int shared = Math.min(ar.order(), ma.order());
            List<double[]> ridges = new ArrayList<>();
            if (shared >= 1) {
                ridges.addAll(List.of(new double[] {0.85}, new double[] {-0.85}));
            }
            if (shared >= 2) {
                for (double cosine : new double[] {0.87, 0.5, 0, -0.5, -0.87}) {
                    ridges.add(new double[] {cosine, -0.85});
                }
            }
            ridges.forEach(partials -> starts.add(cancelling(point, ar, ma, partials)));
            if (ma.order() > 0) {
                starts.add(shrunk(point, ma));
            }
        }
        return starts;
    }

    private static double[] cancelling(double[] point, Order.Part ar, Order.Part ma, double[] partials) {
        double[] start = point.clone();
        double[] common = partials.clone();
        Polynomials.fromPartials(common, 0, common.length);
        for (int i = 0; i < ar.order(); i++) {
            start[ar.offset() + i] = i < partials.length ? 0.5 * Math.log((1 + partials[i]) / (1 - partials[i])) : 0;
        }
        for (int i = 0; i < ma.order(); i++) {
            start[ma.offset() + i] = i < common.length ? -common[i] : 0;
        }
        return start;
    }

    /** The unit circle is always a stationary point for a moving average, so a search that ended there is tried inside. */
    private static double[] shrunk(double[] point, Order.Part ma) {
        double[] start = point.clone();
        for (int i = 0; i < ma.order(); i++) {
            start[ma.offset() + i] *= Math.pow(0.8, i + 1.0);
        }
        return start;
    }
}
