package org.auspex.runtime.methods.arima;

import java.util.List;
import java.util.stream.IntStream;
import org.auspex.runtime.numerics.Polynomials;
import org.auspex.runtime.statespace.arma.ArmaProcess;

/**
 * The shape of an ARIMA(p,d,q)(P,D,Q) model. Its coefficients are laid out as ar, ma, seasonal ar, seasonal ma.
 *
 * @param constant a mean when nothing is differenced, a drift after one difference
 */
record Order(int p, int d, int q, int seasonalP, int seasonalD, int seasonalQ, int period, boolean constant) {
    /** One of the four polynomials. */
    record Part(String name, int offset, int order, boolean autoregressive, int spacing) {}

    int size() {
        return p + q + seasonalP + seasonalQ;
    }

    List<Part> parts() {
        return List.of(
                new Part("ar", 0, p, true, 1),
                new Part("ma", p, q, false, 1),
                new Part("sar", p + q, seasonalP, true, period),
                new Part("sma", p + q + seasonalP, seasonalQ, false, period));
    }

    List<String> names() {
        return parts().stream()
                .flatMap(part -> IntStream.rangeClosed(1, part.order).mapToObj(lag -> part.name + lag))
                .toList();
    }

    Order with(int ar, int ma, int seasonalAr, int seasonalMa, boolean withConstant) {
        return new Order(ar, d, ma, seasonalAr, seasonalD, seasonalMa, period, withConstant);
    }

    double[] differencing() {
        return Polynomials.differencing(d, seasonalD, period);
    }

    ArmaProcess newProcess() {
        return new ArmaProcess(p + period * seasonalP, q + period * seasonalQ);
    }

    /** Gives a process these coefficients; false if it is then not stationary. */
    boolean load(double[] coefficients, ArmaProcess process) {
        Polynomials.expand(coefficients, 0, p, p + q, seasonalP, period, -1, process.ar());
        Polynomials.expand(coefficients, p, q, p + q + seasonalP, seasonalQ, period, 1, process.ma());
        return process.prepare();
    }

    /** Whether every root of every polynomial, as a polynomial in B, lies outside a circle. */
    boolean rootsBeyond(double[] coefficients, double radius) {
        return parts().stream()
                .allMatch(part -> Polynomials.rootsBeyond(
                        coefficients,
                        part.offset,
                        part.order,
                        part.autoregressive ? -1 : 1,
                        Math.pow(radius, part.spacing)));
    }

    /** The values of another order's point that this order has a place for, and zeros elsewhere. */
    double[] carriedFrom(Order other, double[] point) {
        double[] carried = new double[size()];
        List<Part> theirs = other.parts();
        List<Part> own = parts();
        for (int i = 0; i < own.size(); i++) {
            System.arraycopy(
                    point,
                    theirs.get(i).offset,
                    carried,
                    own.get(i).offset,
                    Math.min(own.get(i).order, theirs.get(i).order));
        }
        return carried;
    }

    @Override
    public String toString() {
        String constantTerm = d + seasonalD == 0 ? " with mean" : " with drift";
        return "ARIMA(" + p + "," + d + "," + q + ")"
                + (seasonalP + seasonalD + seasonalQ > 0
                        ? "(" + seasonalP + "," + seasonalD + "," + seasonalQ + ")[" + period + "]"
                        : "")
                + (constant ? constantTerm : "");
    }
}
