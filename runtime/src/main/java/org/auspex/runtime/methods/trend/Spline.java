package org.auspex.runtime.methods.trend;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.auspex.runtime.data.problem.Wording;
import org.auspex.runtime.methods.regression.Column;
import org.auspex.runtime.methods.regression.RegressionFit;
import org.auspex.runtime.methods.univariate.Fit;
import org.auspex.runtime.methods.univariate.Method;
import org.auspex.runtime.model.History;

/**
 * A cubic regression spline with evenly spaced knots.
 *
 * @param straightBeyond whether it goes on along its tangent after the last value, rather than along its last cubic
 */
public record Spline(Optional<Integer> knots, int mostKnots, Sizing sizing, boolean straightBeyond) implements Method {
    private static final int CUBIC_TERMS = 4;

    @Override
    public String title() {
        return "spline";
    }

    @Override
    public Uneven uneven() {
        return Uneven.WITH_GAPS;
    }

    @Override
    public Fit fit(History history) {
        history.require(knots.orElse(0) + CUBIC_TERMS, "a spline with " + Wording.count(knots.orElse(0), "knot"));
        int most = Math.max(0, Math.min(mostKnots, history.count() / 2 - CUBIC_TERMS));
        return sizing.choose("knots", knots.orElse(0), knots.orElse(most), size -> {
            List<Column> basis = new ArrayList<>();
            for (int power = 0; power < CUBIC_TERMS; power++) {
                basis.add(piece(
                        history, "c" + power, List.of("", "x", "x^2", "x^3").get(power), 0, power));
            }
            for (int k = 1; k <= size; k++) {
                basis.add(piece(
                        history, "knot" + k, "max(x - " + k + " / " + (size + 1) + ", 0)^3", k / (size + 1.0), 3));
            }
            RegressionFit fit = RegressionFit.of("spline with " + Wording.count(size, "knot"), history, basis)
                    .watched(true)
                    .updatedBy(new Spline(Optional.of(size), size, sizing, straightBeyond)::fit);
            return fit.written(List.of(
                    fit.line(),
                    "x = (t - " + history.firstPosition() + ") / " + (history.length() - 1)
                            + (straightBeyond ? ",   and a straight line beyond x = 1" : "")));
        });
    }

    private Column piece(History history, String name, String label, double knot, int power) {
        return Column.ofTime(history, name, label, t -> {
            double x = (t - history.firstPosition()) / (history.length() - 1.0);
            return x > 1 && straightBeyond
                    ? Math.pow(1 - knot, power) + power * Math.pow(1 - knot, power - 1.0) * (x - 1)
                    : Math.pow(Math.max(0, x - knot), power);
        });
    }
}
