package org.auspex.runtime.evaluation;

import java.util.List;
import java.util.stream.Stream;
import org.auspex.runtime.data.series.Series;
import org.auspex.runtime.data.value.Facts;
import org.auspex.runtime.data.value.Fields;
import org.auspex.runtime.data.value.Finding;
import org.auspex.runtime.data.value.ListValue;
import org.auspex.runtime.data.value.Scalar;
import org.auspex.runtime.data.value.Table;
import org.auspex.runtime.evaluation.backtest.Score;
import org.auspex.runtime.evaluation.backtest.Trial;
import org.auspex.runtime.model.Model;

/** The checks of a model that close the book of Rozenberg, Shitikov and Brusilovsky (1994). */
public final class Adequacy {
    private Adequacy() {}

    /** The scores of the fitted values; a backtest gives the same ones on unseen values. */
    public static Finding scores(Model model, Series variable) {
        Fields scores = Score.all(Trial.ofFit(variable, model.fitted().fittedValues(variable)));
        return Finding.of(scores, scores.describe()).withRows(Table.ofScalars(scores.scalars()));
    }

    /** Compares the factors that a modeller put into an equation with those that a search found to matter. */
    public static Finding factors(List<String> assumed, List<String> selected) {
        List<String> missing =
                selected.stream().filter(name -> !assumed.contains(name)).toList();
        List<String> extra =
                assumed.stream().filter(name -> !selected.contains(name)).toList();
        String verdict = verdict(missing, extra);
        Table.Builder table = Table.titled("", "factor", "in the system", "selected from the data");
        Stream.concat(assumed.stream(), missing.stream())
                .forEach(name -> table.add(name)
                        .add(assumed.contains(name) ? "yes" : "no")
                        .add(selected.contains(name) ? "yes" : "no"));
        Table rows = table.build();
        Fields fields = Fields.builder()
                .put("adequate", Scalar.of(missing.isEmpty()))
                .put("verdict", verdict)
                .put("missing", ListValue.ofTexts(missing))
                .put("extra", ListValue.ofTexts(extra))
                .build();
        return Finding.of(fields, List.of(Facts.titled("").with("Verdict", verdict), rows))
                .withRows(rows);
    }

    private static String verdict(List<String> missing, List<String> extra) {
        if (missing.isEmpty()) {
            return extra.isEmpty() ? "the same factors" : "adequate, but more complex than needed";
        }
        return extra.isEmpty()
                ? "too simple: it lacks factors that matter"
                : "it lacks factors that matter, and has others";
    }
}
