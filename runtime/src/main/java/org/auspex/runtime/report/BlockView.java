package org.auspex.runtime.report;

import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;
import org.auspex.runtime.data.problem.Wording;
import org.auspex.runtime.data.value.Block;
import org.auspex.runtime.data.value.Chart;
import org.auspex.runtime.data.value.Diagram;
import org.auspex.runtime.data.value.Equations;
import org.auspex.runtime.data.value.Facts;
import org.auspex.runtime.data.value.Fields;
import org.auspex.runtime.data.value.ListValue;
import org.auspex.runtime.data.value.Note;
import org.auspex.runtime.data.value.NumberValue;
import org.auspex.runtime.data.value.Plane;
import org.auspex.runtime.data.value.Rounding;
import org.auspex.runtime.data.value.Scalar;
import org.auspex.runtime.data.value.Sentence;
import org.auspex.runtime.data.value.Table;
import org.auspex.runtime.data.value.Value;
import org.auspex.runtime.numerics.Statistics;
import org.jspecify.annotations.Nullable;

/** A {@link Block} in the shape that the page's template reads; exactly one part is set. */
record BlockView(
        @Nullable FactsView facts,
        @Nullable TableView table,
        @Nullable Equations equations,
        @Nullable ChartView chart,
        @Nullable DiagramView diagram,
        @Nullable PlaneView plane,
        @Nullable Note note,
        @Nullable Sentence sentence) {

    private static final int MOST_ROWS = 500;
    private static final int CHART_DIGITS = 7;

    record Cell(String label, String text, boolean numeric) {}

    record Row(List<Cell> cells) {}

    record FactsView(String title, List<Cell> cells) {}

    record TableView(String title, boolean folded, List<Cell> header, List<Row> rows, String more) {}

    record ChartView(String title, String json, boolean small) {}

    static BlockView of(Block block) {
        return new BlockView(
                block instanceof Facts facts ? facts(facts) : null,
                block instanceof Table table ? table(table) : null,
                block instanceof Equations equations ? equations : null,
                block instanceof Chart chart ? chart(chart) : null,
                block instanceof Diagram diagram ? DiagramView.of(diagram) : null,
                block instanceof Plane plane ? PlaneView.of(plane) : null,
                block instanceof Note note ? note : null,
                block instanceof Sentence sentence ? sentence : null);
    }

    private static Cell cell(String label, Scalar value) {
        String text = Rounding.shown(label, value);
        return new Cell(label, text, value instanceof NumberValue || Rounding.isNumber(text));
    }

    private static FactsView facts(Facts facts) {
        return new FactsView(
                facts.title(),
                facts.facts().stream()
                        .map(fact -> cell(fact.label(), fact.value()))
                        .toList());
    }

    private static TableView table(Table table) {
        List<Row> rows = table.rows().stream()
                .limit(MOST_ROWS)
                .map(row -> new Row(IntStream.range(0, row.size())
                        .mapToObj(i -> cell(table.columns().get(i), row.get(i)))
                        .toList()))
                .toList();
        List<Cell> header = IntStream.range(0, table.columns().size())
                .mapToObj(i -> new Cell(
                        "",
                        table.columns().get(i),
                        !rows.isEmpty() && rows.get(0).cells().get(i).numeric()))
                .toList();
        int hidden = table.rows().size() - rows.size();
        return new TableView(
                table.title(),
                table.detail(),
                header,
                rows,
                hidden > 0 ? "and " + Wording.count(hidden, "more row") : "");
    }

    private static ChartView chart(Chart chart) {
        List<Value> layers = chart.layers().stream()
                .<Value>map(layer -> Fields.builder()
                        .put("mark", layer.mark().name().toLowerCase(Locale.ROOT))
                        .put("name", layer.name())
                        .put("offset", layer.offset())
                        .put("values", rounded(layer.values()))
                        .put("upper", rounded(layer.upper()))
                        .build())
                .toList();
        Fields content = Fields.builder()
                .put("axis", chart.axis())
                .put("labels", ListValue.ofTexts(chart.labels()))
                .put("layers", new ListValue(layers))
                .build();
        return new ChartView(chart.title(), inScript(content), !chart.axis().isEmpty());
    }

    /** JSON to stand inside a script element, which only "&lt;" could end. */
    static String inScript(Value content) {
        return Json.compact(content).replace("<", "\\u003c");
    }

    /** Seven digits are more than a screen shows, and half the bytes. */
    private static ListValue rounded(double[] values) {
        return ListValue.of(Statistics.tabulate(values.length, i -> {
            double scale = Math.pow(10, CHART_DIGITS - Math.ceil(Math.log10(Math.abs(values[i]))));
            return scale >= 1 && scale < 1e22 ? Math.rint(values[i] * scale) / scale : values[i];
        }));
    }
}
