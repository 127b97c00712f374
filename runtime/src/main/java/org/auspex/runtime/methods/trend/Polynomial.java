package org.auspex.runtime.methods.trend;

import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.auspex.runtime.data.Numbers;
import org.auspex.runtime.methods.regression.Column;
import org.auspex.runtime.methods.regression.RegressionFit;
import org.auspex.runtime.methods.univariate.Fit;
import org.auspex.runtime.methods.univariate.Method;
import org.auspex.runtime.model.History;

/** A polynomial in time, in the Chebyshev basis, which keeps high degrees well conditioned. */
public record Polynomial(Optional<Integer> degree, int mostDegree, Sizing sizing) implements Method {
    @Override
    public String title() {
        return "polynomial";
    }

    @Override
    public Uneven uneven() {
        return Uneven.WITH_GAPS;
    }

    @Override
    public Fit fit(History history) {
        history.require(degree.orElse(0) + 1, "a polynomial of degree " + degree.orElse(0));
        double half = Math.max(1, history.length() - 1) / 2.0;
        double centre = history.firstPosition() + half;
        return sizing.choose(
                "degree",
                degree.orElse(0),
                degree.orElse(Math.max(0, Math.min(mostDegree, history.count() - 3))),
                size -> {
                    List<Column> basis = IntStream.rangeClosed(0, size)
                            .mapToObj(k -> Column.ofTime(
                                    history,
                                    "c" + k,
                                    k == 0 ? "" : "T" + k + "(x)",
                                    t -> chebyshev(k, (t - centre) / half)))
                            .toList();
                    RegressionFit fit = RegressionFit.of("polynomial of degree " + size, history, basis)
                            .watched(size > 1)
                            .updatedBy(new Polynomial(Optional.of(size), size, sizing)::fit);
                    return fit.written(List.of(
                            fit.line(),
                            "x = (t - " + Numbers.exact(centre) + ") / " + Numbers.exact(half)
                                    + ",   Tk is Chebyshev's polynomial of degree k"));
                });
    }

    private static double chebyshev(int degree, double x) {
        double previous = x;
        double current = 1;
        for (int k = 0; k < degree; k++) {
            double next = 2 * x * current - previous;
            previous = current;
            current = next;
        }
        return current;
    }
}
