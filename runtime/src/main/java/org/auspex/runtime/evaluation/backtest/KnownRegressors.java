package org.auspex.runtime.evaluation.backtest;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import org.auspex.runtime.data.problem.Problem;
import org.auspex.runtime.data.series.Series;
import org.auspex.runtime.data.table.FileColumn;
import org.auspex.runtime.data.value.Note;
import org.auspex.runtime.model.Assumptions;
import org.auspex.runtime.model.Regressors;

/**
 * The regressors whose future a backtest may see.
 *
 * @param columns gives those that a known series is made from
 */
public record KnownRegressors(List<Series> known, Function<Series, Set<FileColumn>> columns) {
    /**
     * Refuses known series that give away a series to be forecast. Those that give away only some of what it is made from may be
     * honest, as a fixed price is for a revenue, and get a warning.
     */
    public List<Note> vet(Series target, Set<FileColumn> ofTarget) {
        List<FileColumn> seen =
                ofTarget.stream().filter(column -> madeFrom(column).isPresent()).toList();
        List<Note> warnings = new ArrayList<>();
        for (FileColumn column : seen) {
            String name = madeFrom(column).orElseThrow().label();
            if (seen.size() == ofTarget.size() || column.holds(target)) {
                throw Problem.inSpec("`" + name + "` cannot be known in advance: it is made from the column `"
                                + column.series().label() + "`, so it would show the models the values of `"
                                + target.label() + "` that they are to forecast")
                        .hint(
                                "take it out of `known:`; a model carries lags of its own series forward by itself, and `assume:` can give any other regressor a model")
                        .about("known")
                        .failure();
            }
            warnings.add(
                    Note.warn(
                            target.label() + " is made in part from the column "
                                    + column.series().label() + ", as is the known " + name
                                    + ". The scores are too good unless that column is really fixed in advance. If it is not, take it out of `known:`."));
        }
        return warnings;
    }

    private Optional<Series> madeFrom(FileColumn column) {
        return known.stream()
                .filter(series -> columns.apply(series).stream().anyMatch(column::isSameAs))
                .findFirst();
    }

    /**
     * Adds the known futures to what is assumed at an origin. A series that no model reads stands for the regressor of its name.
     *
     * @param cut the known series as they were at the origin; empty if they did not exist yet
     */
    public Assumptions addTo(Assumptions assumed, List<Series> cut, Regressors regressors) {
        Assumptions all = assumed;
        for (int i = 0; i < known.size(); i++) {
            Series whole = known.get(i);
            all = cut.size() == known.size() && regressors.reads(whole)
                    ? all.continuing(cut.get(i), whole)
                    : all.with(whole.label(), whole);
        }
        return all;
    }
}
