package org.auspex.runtime.systems.estimation;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.auspex.runtime.data.Numbers;
import org.auspex.runtime.data.problem.Wording;
import org.auspex.runtime.data.value.Fields;
import org.auspex.runtime.data.value.Note;
import org.auspex.runtime.data.value.Rounding;
import org.auspex.runtime.data.value.Table;
import org.auspex.runtime.inference.NestedFits;
import org.auspex.runtime.model.estimate.LinearEquation;
import org.auspex.runtime.numerics.LeastSquares;
import org.auspex.runtime.numerics.Rows;
import org.auspex.runtime.numerics.Statistics;
import org.auspex.runtime.numerics.Tails;

/**
 * Tests of the instruments of one equation, fitted by itself.
 *
 * @param firstStage for each param whose term is endogenous, the F of the instruments that the equation leaves out
 * @param sargan n R² of the two-stage residuals on all instruments; NaN if there is none to spare
 * @param hausman Wu's form: whether the first stages' residuals add anything to least squares
 */
public record InstrumentTests(
        String variable, Map<String, Double> firstStage, double sargan, int spare, NestedFits hausman) {
    /** Staiger and Stock's (1997) rule. */
    private static final double WEAK = 10;

    static InstrumentTests of(LinearEquation equation, double[][] instruments, List<String> params) {
        double[][] columns = equation.columns();
        double[][] left = Arrays.stream(columns)
                .map(column -> NestedFits.residuals(column, instruments))
                .toArray(double[][]::new);
        IntPredicate endogenous =
                j -> Statistics.dot(left[j], left[j]) > 1e-16 * Statistics.dot(columns[j], columns[j]);
        double[][] exogenous = IntStream.range(0, columns.length)
                .filter(endogenous.negate())
                .mapToObj(j -> columns[j])
                .toArray(double[][]::new);
        Map<String, Double> firstStage = new LinkedHashMap<>();
        IntStream.range(0, columns.length)
                .filter(endogenous)
                .forEach(j -> firstStage.put(
                        params.get(equation.coefficients()[j]),
                        NestedFits.of(columns[j], exogenous, instruments).f()));
        double[] response = equation.residuals(new double[params.size()]);
        LeastSquares second = new LeastSquares(IntStream.range(0, columns.length)
                .mapToObj(j -> Statistics.tabulate(response.length, i -> columns[j][i] - left[j][i]))
                .toArray(double[][]::new));
        double[] errors = response.clone();
        Rows.add(errors, -1, second.solve(response), columns);
        int spare = new LeastSquares(instruments).rank() - second.rank();
        return new InstrumentTests(
                equation.variable(),
                firstStage,
                spare > 0
                        ? errors.length
                                * NestedFits.of(errors, new double[0][], instruments)
                                        .gain()
                        : Double.NaN,
                spare,
                NestedFits.of(
                        response,
                        columns,
                        IntStream.range(0, columns.length)
                                .filter(endogenous)
                                .mapToObj(j -> left[j])
                                .toArray(double[][]::new)));
    }

    private double sarganP() {
        return spare > 0 ? Tails.chiSquared(sargan, spare) : Double.NaN;
    }

    private double weakest() {
        return firstStage.values().stream().mapToDouble(f -> f).min().orElse(Double.NaN);
    }

    public Fields fields() {
        return Fields.builder()
                .put(
                        "first_stage",
                        Fields.of(
                                List.copyOf(firstStage.keySet()),
                                firstStage.values().stream().mapToDouble(f -> f).toArray()))
                .put("sargan", sargan)
                .put("sargan_p", sarganP())
                .put("hausman", hausman.f())
                .put("hausman_p", hausman.p())
                .build();
    }

    public static Table table(List<InstrumentTests> all) {
        Table.Builder table = Table.titled(
                "Tests of the instruments",
                "equation for",
                "least first-stage F (weak under 10)",
                "Sargan p (small: not all valid)",
                "Hausman p (small: they are needed)");
        all.forEach(one -> table.add(one.variable)
                .add(Rounding.toDecimals(1), one.weakest())
                .add(Rounding.p(one.sarganP()))
                .add(Rounding.p(one.hausman.p())));
        return table.build();
    }

    public static List<Note> notes(List<InstrumentTests> all) {
        List<String> weak = all.stream()
                .filter(one -> one.weakest() < WEAK)
                .map(one -> one.variable + " (first-stage F " + Numbers.rounded(one.weakest(), 2) + ")")
                .toList();
        List<String> invalid = all.stream()
                .filter(one -> one.sarganP() < 0.01)
                .map(one -> one.variable)
                .toList();
        List<Note> notes = new ArrayList<>();
        if (!weak.isEmpty()) {
            notes.add(Note.warn(
                    "The instruments are weak for " + Wording.joined(weak, "and")
                            + ", so the estimates lean toward those of least squares, and their standard errors mislead.",
                    "Add a regressor that moves the terms but not the errors."));
        }
        if (!invalid.isEmpty()) {
            notes.add(Note.warn(
                    "Sargan's test rejects the instruments for the equation of " + Wording.joined(invalid, "and")
                            + " at 1%.",
                    "Some of them may belong in it: try each as a term."));
        }
        return notes;
    }
}
