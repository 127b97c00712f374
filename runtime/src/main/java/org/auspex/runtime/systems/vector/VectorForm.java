package org.auspex.runtime.systems.vector;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.auspex.runtime.data.series.Calculus;
import org.auspex.runtime.data.series.Formula;
import org.auspex.runtime.data.value.Block;
import org.auspex.runtime.data.value.Fields;
import org.auspex.runtime.data.value.Note;
import org.auspex.runtime.data.value.NumberValue;
import org.auspex.runtime.inference.ErrorModel;
import org.auspex.runtime.methods.univariate.Charts;
import org.auspex.runtime.model.Model;
import org.auspex.runtime.numerics.Rows;
import org.auspex.runtime.systems.equations.Equation;
import org.auspex.runtime.systems.equations.SystemText;
import org.auspex.runtime.systems.equations.Unknown;
import org.auspex.runtime.systems.estimation.Specification;

/**
 * A vector model with its structure chosen: the terms that every one of its equations has.
 *
 * @param inChanges whether the left sides are changes, as in an error-correction model
 * @param fields what the choice adds to the result, and {@code blocks} to the report
 */
public record VectorForm(
        String title,
        VectorData data,
        int order,
        boolean inChanges,
        List<Regressor> terms,
        Fields fields,
        List<Block> blocks,
        List<Note> notes,
        double[][] relations) {

    /**
     * One term.
     *
     * @param weights how it reads the series, by lag from 1 and then by series; none if it does not
     */
    record Regressor(String name, Formula formula, double[][] weights) {}

    public static VectorForm autoregression(VectorData data, LagOrder lags, boolean intercept) {
        Map<String, Formula> fixed = new LinkedHashMap<>(intercept ? Map.of("intercept", Calculus.ONE) : Map.of());
        fixed.putAll(data.terms());
        double[] compared = lags.compared(data, List.copyOf(fixed.values()));
        int order = lags.chosen(compared);
        List<Regressor> terms = outside(fixed);
        for (int k = 1; k <= order; k++) {
            for (int j = 0; j < data.size(); j++) {
                double[][] weights = new double[k][data.size()];
                weights[k - 1][j] = 1;
                terms.add(new Regressor(data.names().get(j) + "_" + k, new Formula.Lag(data.side(j), k), weights));
            }
        }
        return new VectorForm(
                "VAR(" + order + ")",
                data,
                order,
                false,
                terms,
                Fields.NONE,
                ordersCompared(compared, lags),
                List.of(),
                new double[0][]);
    }

    /** {@code kept} is an earlier form, whose long-run relations are taken over. */
    public static VectorForm errorCorrection(
            VectorData data, Johansen.Options options, Optional<Integer> given, Optional<VectorForm> kept) {
        Johansen test = new Johansen(data, options);
        int rank = given.orElse(test.rank());
        double[][] relations = kept.map(VectorForm::relations).orElseGet(() -> test.relations(rank));
        List<Regressor> terms = outside(test.free);
        for (int r = 0; r < rank; r++) {
            double[] relation = relations[r];
            Formula gap = IntStream.range(0, relation.length)
                    .mapToObj(j -> Calculus.times(Calculus.constant(relation[j]), test.levels.get(j)))
                    .reduce(Calculus.ZERO, Calculus::plus);
            terms.add(
                    new Regressor("gap" + (r + 1), new Formula.Titled("lag(gap" + (r + 1) + ")", gap), new double[][] {
                        Arrays.copyOf(relation, data.size())
                    }));
        }
        for (int k = 1; k < test.order; k++) {
            for (int j = 0; j < data.size(); j++) {
                double[][] weights = new double[k + 1][data.size()];
                weights[k - 1][j] = 1;
                weights[k][j] = -1;
                terms.add(new Regressor(
                        data.names().get(j) + "_" + k, new Formula.Lag(Johansen.change(data.side(j)), k), weights));
            }
        }
        List<Block> blocks =
                new ArrayList<>(rank > 0 ? List.of(test.written(relations), test.table()) : List.of(test.table()));
        blocks.addAll(ordersCompared(test.compared, options.order()));
        String verdict = rank == 0
                ? "no long-run relation, so this is a VAR of the changes."
                : "as many relations as series, so these are stationary and this is a VAR of the levels.";
        return new VectorForm(
                "error-correction model of order " + test.order + " and rank " + rank,
                data,
                test.order,
                true,
                terms,
                Fields.builder()
                        .put("rank", rank)
                        .put("vectors", test.asFields(relations))
                        .build(),
                blocks,
                given.isEmpty() && (rank == 0 || rank == data.size())
                        ? List.of(Note.warn(
                                "The trace test finds " + verdict + " Use `var`, or set `rank:` if you know better."))
                        : List.of(),
                relations);
    }

    private static List<Regressor> outside(Map<String, Formula> terms) {
        return terms.entrySet().stream()
                .map(term -> new Regressor(term.getKey(), term.getValue(), new double[0][]))
                .collect(Collectors.toCollection(ArrayList::new));
    }

    private static List<Block> ordersCompared(double[] compared, LagOrder lags) {
        return compared.length < 2
                ? List.of()
                : List.of(Charts.criterion(
                        "Orders compared by " + lags.criterion(), "order", 1, compared, lags.chosen(compared) - 1));
    }

    /** The number of long-run relations; without differences, that of the series. */
    public int rank() {
        return inChanges ? (int) ((NumberValue) fields.get("rank")).number() : data.size();
    }

    /** The params' names, by equation and then by term. */
    List<String> params() {
        return Model.distinctNames(data.names().stream()
                .flatMap(name -> terms.stream().map(term -> name + "_" + term.name))
                .toList());
    }

    Specification system(ErrorModel errors) {
        List<String> params = params();
        List<Equation> equations = IntStream.range(0, data.size())
                .mapToObj(i -> new Equation(
                        inChanges ? Johansen.change(data.side(i)) : data.side(i),
                        IntStream.range(0, terms.size())
                                .mapToObj(j -> Calculus.times(
                                        new Formula.Param(params.get(i * terms.size() + j)), terms.get(j).formula))
                                .reduce(Calculus.ZERO, Calculus::plus),
                        true,
                        null))
                .toList();
        return new Specification(new SystemText(
                params.stream()
                        .map(name -> new Unknown(name, false, Optional.empty(), Optional.empty()))
                        .toList(),
                equations,
                List.of(),
                SystemText.Options.USUAL.with(errors)));
    }

    /** For some values of the params, the autoregression in levels: by lag from 1, equation and series. */
    double[][][] lags(double[] values) {
        double[][][] lags = new double[order][data.size()][data.size()];
        for (int i = 0; i < data.size(); i++) {
            lags[0][i][i] = inChanges ? 1 : 0;
            for (int j = 0; j < terms.size(); j++) {
                for (int k = 0; k < terms.get(j).weights.length; k++) {
                    Rows.add(lags[k][i], values[i * terms.size() + j], terms.get(j).weights[k]);
                }
            }
        }
        return lags;
    }
}
