package org.auspex.runtime.library.forecast;

import java.util.Optional;
import java.util.Set;
import org.auspex.runtime.data.table.Frame;
import org.auspex.runtime.data.value.TextValue;
import org.auspex.runtime.data.value.Value;
import org.auspex.runtime.forecast.Provenance;
import org.auspex.runtime.library.model.ForecastTypes;
import org.auspex.runtime.library.model.ModelTypes;
import org.auspex.runtime.library.table.Builtin;
import org.auspex.runtime.library.table.Call;
import org.auspex.runtime.library.table.Environment;
import org.auspex.runtime.library.table.Parameter;
import org.auspex.runtime.library.table.Range;
import org.auspex.runtime.library.table.Rule;
import org.auspex.runtime.library.table.Type;
import org.auspex.runtime.planning.Archive;
import org.auspex.runtime.planning.StoredColumns;
import org.auspex.runtime.planning.StoredForecast;

/** The table's entry for {@code stored}. */
final class StoredEntry {
    private static final Type FIGURES = Type.result("track record")
            .withNumber("n", "with `origin:`, how many of its means have an outcome")
            .withNumber("mae", "their mean absolute error")
            .withNumber("bias", "the mean of actual minus forecast")
            .withNumber("wape", "the absolute errors in percent of the actual values")
            .withNumber("change", "the absolute changes from one run to the next, in percent of the earlier forecasts");

    private static final Type MODEL = ModelTypes.ANY_MODEL
            .withNumber("runs", "the number of origins")
            .withFieldsOf(FIGURES)
            .with("by_lead", Type.listOf(FIGURES), "the same figures at each lead")
            .with("rows", Type.RECORD, "to show: every forecast with its outcome and its change");

    private StoredEntry() {}

    static Builtin entry() {
        return Builtin.function(
                        "stored",
                        "A forecast that an earlier run or another tool wrote, scored against the values that have arrived since. With `origin:` it is a model, to be backtested, blended or reconciled; that has `.mae`, `.bias`, `.wape` and `.change`, also `.by_lead`, and `.rows`.")
                .is(Builtin.Trait.LABELS_ROWS)
                .takes(
                        Parameter.required(
                                "table",
                                Type.DATA,
                                "its file or its folder in an archive, read with `time:`, with its key columns, and with `where:` if it has several variables"),
                        Parameter.required("of", Type.SERIES, "the series that was forecast, as it is now"),
                        Parameter.optional("mean", Type.TEXT, "for another tool's file: the column of the forecast"),
                        Parameter.optional("median", Type.TEXT, "the same, if it is a median"),
                        Parameter.optional(
                                "band", Type.listOf(Type.TEXT), "the columns of a band's lower and upper edge"),
                        Parameter.optional("level", Type.NUMBER, "that band's level in percent; by default 80")
                                .within(new Range(1, 100, true, false, false)),
                        Parameter.optional(
                                "origin",
                                Type.TEXT,
                                "the column of the last period that each forecast could see; `\"origin\"` in an archive"),
                        Parameter.optional(
                                "quantile",
                                Type.TEXT,
                                "for a file with a row for each quantile: the column of their probabilities"),
                        Parameter.optional("value", Type.TEXT, "that of their values; by default `\"value\"`"))
                .checks(
                        Rule.onlyWith("level", "band"),
                        Rule.onlyWith("value", "quantile"),
                        Rule.atMostOne("quantile", "mean"),
                        Rule.atMostOne("quantile", "median"),
                        Rule.that(
                                call -> !call.has("band") || call.has("mean") || call.has("median"),
                                "band",
                                "`band` needs `mean:` or `median:` too"),
                        Rule.that(
                                call -> !call.has("band")
                                        || call.list("band", TextValue.class).size() == 2,
                                "band",
                                "`band` has two columns, the lower edge first"))
                .asksFor("table")
                .example(
                        "forecast promised = stored(read(\"plan-1959.csv\", time: \"time\"), of: y)\nexpect promised.scores.n == 12")
                .returnsFor(arguments -> arguments.containsKey("origin") ? MODEL : ForecastTypes.SCORED)
                .runs(StoredEntry::stored);
    }

    /** An archive's rows lie after their origins, so it is cut by those and not by its times. */
    private static Value stored(Call call) {
        Environment environment = call.environment();
        Value table = call.has("origin") ? environment.uncut("table") : environment.argument("table");
        StoredColumns columns = new StoredColumns(call.with("table", table).as("table", Frame.class), foreign(call));
        return call.has("origin")
                ? environment.model(new Archive(columns, call.text("origin"), call.series("of"), environment.origin()))
                : StoredForecast.of(columns, call.series("of"))
                        .drawnAs(Provenance.of(environment.identity(), Set.of()));
    }

    private static Optional<StoredColumns.Foreign> foreign(Call call) {
        Optional<String> mean = call.optional("mean", call::text);
        Optional<String> quantile = call.optional("quantile", call::text);
        return call.optional("median", call::text)
                .or(() -> mean)
                .or(() -> quantile.map(
                        unused -> call.optional("value", call::text).orElse("value")))
                .map(point -> new StoredColumns.Foreign(
                        point,
                        mean,
                        call.list("band", TextValue.class).stream()
                                .map(TextValue::text)
                                .toList(),
                        call.optional("level", call::number).orElse(80.0),
                        quantile));
    }
}
