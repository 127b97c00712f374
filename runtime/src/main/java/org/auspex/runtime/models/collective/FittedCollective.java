package org.auspex.runtime.models.collective;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;
import org.auspex.runtime.data.Memo;
import org.auspex.runtime.data.problem.Wording;
import org.auspex.runtime.data.series.Series;
import org.auspex.runtime.data.time.Timeline;
import org.auspex.runtime.data.value.Block;
import org.auspex.runtime.data.value.Facts;
import org.auspex.runtime.data.value.Fields;
import org.auspex.runtime.data.value.ListValue;
import org.auspex.runtime.data.value.Note;
import org.auspex.runtime.data.value.Table;
import org.auspex.runtime.models.Fitted;
import org.auspex.runtime.models.Model;
import org.auspex.runtime.models.Request;
import org.auspex.runtime.models.forecast.Forecast;
import org.auspex.runtime.models.forecast.Marginal;
import org.auspex.runtime.models.forecast.Outlook;
import org.auspex.runtime.models.forecast.Sample;
import org.auspex.runtime.numerics.Statistics;

/** A collective whose members are fitted. */
record FittedCollective(List<Model> members, Combiner combiner, List<Series> variables) implements Fitted {
    @Override
    public Series fittedValues(Series variable) {
        List<Series> each = members.stream()
                .map(member -> member.fitted().fittedValues(variable))
                .toList();
        long first = variable.times().first();
        return Series.of("fitted " + variable.label(), variable.times(), Statistics.tabulate(variable.length(), i -> {
            double[] values = each.stream()
                    .mapToDouble(fitted -> fitted.atIndex(first + i))
                    .toArray();
            return Statistics.present(values).length < values.length ? Double.NaN : combiner.combine(values);
        }));
    }

    /** All members get the same seed, so that their paths are driven by the same shocks. */
    @Override
    public Forecast forecast(Request request) {
        List<Forecast> forecasts = members.stream()
                .map(member -> member.fitted().forecast(request))
                .toList();
        List<Note> notes = new ArrayList<>();
        for (int i = 0; i < members.size(); i++) {
            for (Note note : forecasts.get(i).notes()) {
                notes.add(note.about(members.get(i).name()));
            }
        }
        return Forecast.of(
                variables.stream()
                        .map(variable -> combine(
                                variable,
                                forecasts.stream()
                                        .map(forecast -> forecast.outlookOf(variable))
                                        .toList()))
                        .toList(),
                notes);
    }

    private Outlook combine(Series variable, List<Outlook> outlooks) {
        Timeline times = outlooks.get(0).times();
        double[] control = Statistics.tabulate(
                times.length(),
                lead -> combiner.combine(outlooks.stream()
                        .mapToDouble(outlook -> outlook.control()[lead])
                        .toArray()));
        List<Marginal> marginals = IntStream.range(0, times.length())
                .<Marginal>mapToObj(lead -> new CombinedQuantiles(
                        outlooks.stream()
                                .map(outlook -> outlook.marginals().get(lead))
                                .toList(),
                        combiner))
                .toList();
        return new Outlook(variable, times, control, marginals, new Memo<>(() -> paths(outlooks)));
    }

    /**
     * At each time the combined quantiles are handed out in the order of the members' combined paths, so the paths have
     * the collective's distribution and the members' dependence through time.
     */
    private double[][] paths(List<Outlook> outlooks) {
        List<double[][]> all = outlooks.stream()
                .filter(outlook -> !Double.isNaN(outlook.marginals().get(0).quantile(0.9)) || outlooks.size() == 1)
                .map(outlook -> outlook.paths().get())
                .toList();
        double[][] first = all.isEmpty() ? outlooks.get(0).paths().get() : all.get(0);
        double[][] paths = new double[first.length][];
        Arrays.setAll(paths, lead -> {
            int count = first[lead].length;
            double[] guide = Statistics.tabulate(
                    count,
                    member -> combiner.combine(
                            all.stream().mapToDouble(own -> own[lead][member]).toArray()));
            List<Marginal> samples = outlooks.stream()
                    .map(outlook -> Double.isNaN(outlook.marginals().get(lead).quantile(0.9))
                            ? outlook.marginals().get(lead)
                            : new Sample(outlook.paths().get()[lead]))
                    .toList();
            Marginal combined = new CombinedQuantiles(samples, combiner);
            Marginal order = new Sample(guide);
            return Statistics.tabulate(
                    count,
                    member -> Double.isNaN(guide[member])
                            ? Double.NaN
                            : combined.quantile(order.cdf(guide[member]) - 0.5 / count));
        });
        return paths;
    }

    @Override
    public Fields fields() {
        List<String> names = members.stream().map(Model::name).toList();
        Fields.Builder fields = Fields.builder().put("form", form()).put("members", ListValue.ofTexts(names));
        if (combiner == Combiner.AVERAGE) {
            fields.put("weights", Fields.of(names, Statistics.filled(names.size(), 1.0 / names.size())));
        }
        if (variables.size() == 1) {
            Series variable = variables.get(0);
            fields.lazy("fitted", () -> fittedValues(variable)).lazy("residuals", () -> residuals(variable));
        }
        return fields.build();
    }

    private String form() {
        return combiner.name().toLowerCase(Locale.ROOT) + " of " + Wording.count(members.size(), "member");
    }

    @Override
    public List<Block> describe() {
        Table.Builder table = Table.titled("Members", "member", "model", "weight");
        for (Model member : members) {
            table.add(member.name())
                    .add(member.form())
                    .add(combiner == Combiner.AVERAGE ? 1.0 / members.size() : Double.NaN);
        }
        String names = Wording.joined(variables.stream().map(Series::label).toList(), "and");
        return List.of(Facts.titled("").with("Model", form()).with("Of", names), table.build());
    }

    @Override
    public List<Note> notes() {
        return members.stream()
                .flatMap(member -> member.notes().stream().filter(Note::warning).map(note -> note.about(member.name())))
                .toList();
    }
}
