package org.auspex.runtime.systems.observed;

import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.auspex.runtime.data.series.Calculus;
import org.auspex.runtime.data.series.Formula;
import org.auspex.runtime.data.value.Scalar;
import org.auspex.runtime.data.value.Table;
import org.auspex.runtime.systems.equations.Equation;
import org.auspex.runtime.systems.estimation.Specification;

/** Says of each coefficient of a system in which equations it stands, and what it multiplies there. */
record CoefficientTerms(Specification recipe) {
    /** Each row of the table begins with a coefficient's name. */
    Table addedTo(Table table) {
        Table.Builder wider = Table.titled(
                table.title(),
                Stream.concat(Stream.of("equation", "term"), table.columns().stream())
                        .toList());
        for (List<Scalar> row : table.rows()) {
            Formula.Param param = new Formula.Param(row.get(0).exact());
            List<Equation> holding = recipe.equationsAsWritten().stream()
                    .filter(equation ->
                            equation.right().find(Formula.Param.class).contains(param))
                    .toList();
            wider.add(holding.stream()
                    .map(equation -> equation.left().text())
                    .distinct()
                    .collect(Collectors.joining(", ")));
            wider.add(holding.stream()
                    .map(equation -> term(equation, param))
                    .distinct()
                    .collect(Collectors.joining(", ")));
            row.forEach(wider::add);
        }
        return wider.build();
    }

    private static String term(Equation equation, Formula.Param param) {
        Formula slope = Calculus.derivative(equation.right(), param);
        if (slope.has(Formula.Param.class) || Calculus.isZero(slope)) {
            return "(not linear)";
        }
        return slope.equals(Calculus.ONE) ? "constant" : slope.text();
    }
}
