package org.auspex.runtime.systems.estimation;

import java.util.ArrayList;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.auspex.runtime.data.problem.Problem;
import org.auspex.runtime.data.series.Calculus;
import org.auspex.runtime.data.series.Formula;
import org.auspex.runtime.data.series.Series;
import org.auspex.runtime.data.value.Note;
import org.auspex.runtime.inference.ErrorModel;
import org.auspex.runtime.numerics.Matrices;
import org.auspex.runtime.numerics.Rows;
import org.auspex.runtime.numerics.Statistics;
import org.auspex.runtime.systems.equations.Equation;
import org.auspex.runtime.systems.equations.Role;
import org.auspex.runtime.systems.simulation.Dynamics;

/**
 * The autoregressive errors of a system's equations. Their coefficients are params, which are estimated with the others from
 * left = right + a lag(left - right) + e. A forecast solves the equations as written, under noise that goes on from the last errors.
 */
public record Persistence(List<Role> roles, ErrorModel errors) {

    public Persistence {
        for (Series named : errors.autoregressions().stream()
                .flatMap(one -> one.of().stream())
                .toList()) {
            if (roles.stream()
                    .noneMatch(
                            role -> role.equation().estimated() && role.series().isSameAs(named))) {
                throw Problem.inSpec("`errors:` names `" + named.label() + "`, which has no equation with `~`")
                        .about("errors")
                        .failure();
            }
        }
    }

    List<String> paramsOf(Role role) {
        return IntStream.rangeClosed(1, role.equation().estimated() ? errors.orderOf(role.series()) : 0)
                .mapToObj(k -> "ar" + k + "_" + role.variable().name())
                .toList();
    }

    List<String> params() {
        return roles.stream().flatMap(role -> paramsOf(role).stream()).toList();
    }

    /** An equation with what its earlier errors predict of this one. */
    public Role filtered(Role role) {
        Equation written = role.equation();
        Formula right = written.right();
        List<String> names = paramsOf(role);
        for (int k = 0; k < names.size(); k++) {
            right = Calculus.plus(
                    right, Calculus.times(new Formula.Param(names.get(k)), Dynamics.lagged(written.residual(), k + 1)));
        }
        return new Role(
                new Equation(written.left(), right, written.estimated(), written.place()),
                role.variable(),
                role.unknown());
    }

    /** For the params of a member, turns its shocks into its errors, from those at an index on. */
    public BiConsumer<double[], double[]> after(long start, Specification recipe, double[] estimates) {
        List<BiConsumer<double[], double[]>> each = new ArrayList<>();
        for (int i = 0; i < roles.size(); i++) {
            int equation = i;
            int[] places = paramsOf(roles.get(i)).stream()
                    .mapToInt(recipe.params()::indexOf)
                    .toArray();
            if (places.length > 0) {
                // The last errors are linear in the member's params, to first order.
                Formula error = SystemNoise.errorOf(roles.get(i), recipe.times().calendar());
                Function<Formula, double[]> last = formula -> {
                    Series all = Series.evaluate(recipe.withValues(formula, estimates), recipe.times());
                    return IntStream.range(0, places.length)
                            .mapToDouble(k -> all.atIndex(start - k))
                            .map(value -> Double.isNaN(value) ? 0 : value)
                            .toArray();
                };
                double[] centre = last.apply(error);
                double[][] slopes = recipe.params().stream()
                        .map(name -> last.apply(Calculus.derivative(error, new Formula.Param(name))))
                        .toArray(double[][]::new);
                each.add((drawn, shocks) -> {
                    double[] own = centre.clone();
                    Rows.add(own, 1, Statistics.tabulate(estimates.length, j -> drawn[j] - estimates[j]), slopes);
                    ErrorModel.accumulate(
                            ErrorModel.stationary(Matrices.select(drawn, places), Matrices.select(estimates, places)),
                            own,
                            shocks,
                            equation,
                            roles.size());
                });
            }
        }
        return (drawn, shocks) -> each.forEach(one -> one.accept(drawn, shocks));
    }

    public List<Note> notes(List<String> params, double[] estimates) {
        return roles.stream()
                .filter(role -> !ErrorModel.isStationary(Matrices.select(
                        estimates,
                        paramsOf(role).stream().mapToInt(params::indexOf).toArray())))
                .map(role -> ErrorModel.unitRoot(role.variable().name()))
                .toList();
    }
}
