package org.auspex.runtime.library;

import java.nio.file.Path;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.auspex.runtime.data.value.External;
import org.auspex.runtime.library.analysis.AnalysisFunctions;
import org.auspex.runtime.library.analysis.CleaningFunctions;
import org.auspex.runtime.library.analysis.TestFunctions;
import org.auspex.runtime.library.collectives.CollectiveFunctions;
import org.auspex.runtime.library.collectives.ExpertFunctions;
import org.auspex.runtime.library.collectives.PanelFunctions;
import org.auspex.runtime.library.data.CalendarFunctions;
import org.auspex.runtime.library.data.MathFunctions;
import org.auspex.runtime.library.data.SeriesFunctions;
import org.auspex.runtime.library.data.SummaryFunctions;
import org.auspex.runtime.library.data.Syntax;
import org.auspex.runtime.library.forecast.ForecastFunctions;
import org.auspex.runtime.library.forecast.ForecastQuestions;
import org.auspex.runtime.library.methods.CurveModels;
import org.auspex.runtime.library.methods.SeasonalModels;
import org.auspex.runtime.library.methods.SelfOrganisingModels;
import org.auspex.runtime.library.methods.SimpleModels;
import org.auspex.runtime.library.methods.SmoothingModels;
import org.auspex.runtime.library.planning.DecisionEntry;
import org.auspex.runtime.library.planning.PlanningFunctions;
import org.auspex.runtime.library.systems.SystemFunctions;
import org.auspex.runtime.library.systems.VectorFunctions;
import org.auspex.runtime.library.table.Builtin;
import org.auspex.runtime.methods.pretrained.Published;
import org.auspex.runtime.methods.pretrained.weights.Checkpoint;

/** The function table: everything a spec can call, by topic. */
public final class Library {
    private static final Map<String, List<Builtin>> TOPICS = topics();
    private static final Map<Builtin.Form, Map<String, Builtin>> BY_NAME = index();

    private Library() {}

    private static Map<String, List<Builtin>> topics() {
        Map<String, List<Builtin>> topics = new LinkedHashMap<>();
        topics.put("Data and series", SeriesFunctions.all());
        topics.put("Calendar terms", CalendarFunctions.all());
        topics.put("Arithmetic", MathFunctions.all());
        topics.put("Summaries", SummaryFunctions.all());
        topics.put("Cleaning and smoothing series", CleaningFunctions.all());
        topics.put("Looking at series", AnalysisFunctions.all());
        topics.put("Simple models", SimpleModels.all());
        topics.put("Curves in time", CurveModels.all());
        topics.put("Self-organising models", SelfOrganisingModels.all());
        topics.put("Smoothing", SmoothingModels.all());
        topics.put("ARIMA and seasons", SeasonalModels.all());
        topics.put("Systems and perturbations", SystemFunctions.all());
        topics.put("Several series", VectorFunctions.all());
        topics.put("Tests", TestFunctions.all());
        topics.put("Collectives and backtests", CollectiveFunctions.all());
        topics.put("Panels and hierarchies", PanelFunctions.all());
        topics.put("Planning", PlanningFunctions.all());
        topics.put("Decisions", List.of(DecisionEntry.block()));
        topics.put("Experts", ExpertFunctions.all());
        topics.put(
                "Forecasts",
                Stream.concat(ForecastFunctions.all().stream(), ForecastQuestions.all().stream())
                        .toList());
        return Collections.unmodifiableMap(topics);
    }

    private static Map<Builtin.Form, Map<String, Builtin>> index() {
        return Stream.concat(
                        TOPICS.values().stream().flatMap(List::stream),
                        Stream.concat(Syntax.all().stream(), DecisionEntry.syntax().stream()).toList().stream())
                .collect(Collectors.groupingBy(Builtin::form, Collectors.toMap(Builtin::name, entry -> entry)));
    }

    /** The entries that users can name. */
    public static Map<String, List<Builtin>> byTopic() {
        return TOPICS;
    }

    public static Optional<Builtin> find(Builtin.Form form, String name) {
        return Optional.ofNullable(BY_NAME.getOrDefault(form, Map.of()).get(name));
    }

    /** Of each entry that has several, by its name in the graph. */
    public static Map<String, Integer> newestEditions() {
        Map<String, Integer> editions = new TreeMap<>();
        TOPICS.values().forEach(topic -> topic.forEach(entry -> addEditions(entry.name(), entry, editions)));
        return editions;
    }

    private static void addEditions(String operation, Builtin entry, Map<String, Integer> editions) {
        if (entry.newestEdition() > 1) {
            editions.put(operation, entry.newestEdition());
        }
        entry.parameters()
                .forEach(parameter -> parameter
                        .type()
                        .allChoices()
                        .forEach(choice -> addEditions(
                                operation + "." + parameter.name() + "." + choice.name(), choice, editions)));
    }

    public static List<String> names(Builtin.Form form) {
        return BY_NAME.getOrDefault(form, Map.of()).keySet().stream().sorted().toList();
    }

    /** Those that {@code pretrained} uses unless it is told otherwise. */
    public static External usualWeights() {
        return Published.of(Checkpoint.named(Checkpoint.DEFAULT, Path.of("")));
    }
}
