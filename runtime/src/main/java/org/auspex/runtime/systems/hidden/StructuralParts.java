package org.auspex.runtime.systems.hidden;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.IntFunction;
import org.auspex.runtime.data.problem.Wording;
import org.auspex.runtime.forecast.Parts;
import org.auspex.runtime.numerics.Statistics;

/** The parts of a structural model's forecast, which are its states and its regressors' effects. */
record StructuralParts(HiddenFit fit, HiddenOptions.ReadyMade readyMade) {
    static Optional<StructuralParts> of(HiddenFit fit) {
        return fit.model
                .options
                .readyMade()
                .filter(made -> made.method().equals("structural"))
                .map(made -> new StructuralParts(fit, made));
    }

    /** {@code control} has each variable's values, by step and then lane; the forecast has some of those steps. */
    Parts along(double[][][] control, int[] steps) {
        HiddenModel model = fit.model;
        IntFunction<double[]> path = v -> Statistics.tabulate(steps.length, lead -> control[v][steps[lead]][0]);
        double[] mean = path.apply(model.firstOf(0));
        double[] rest = mean.clone();
        Map<String, double[]> effects = new LinkedHashMap<>();
        for (int v = 0; v < model.shownStates(); v++) {
            String name = model.nameOf(v);
            if (Set.of("level", Parts.SEASON, "cycle").contains(name)) {
                double[] own = path.apply(v);
                double start = control[v][steps[0] - 1][0];
                Arrays.setAll(rest, lead -> rest[lead] - own[lead]);
                effects.put(
                        name.equals("level") ? Parts.TREND : name,
                        name.equals("level") ? Statistics.tabulate(own.length, lead -> own[lead] - start) : own);
            }
        }
        Map<String, Double> means = readyMade.regressors();
        if (!means.isEmpty()) {
            double usual = means.entrySet().stream()
                    .mapToDouble(
                            one -> one.getValue() * fit.inference.point[model.unknowns.names.indexOf(one.getKey())])
                    .sum();
            effects.put(
                    Wording.joined(List.copyOf(means.keySet()), "with") + (usual == 0 ? "" : Parts.FROM_MEAN),
                    Statistics.tabulate(rest.length, lead -> rest[lead] - usual));
        }
        return Parts.of(
                steps.length,
                effects,
                (lead, amount) -> model.observations.get(0).undo(mean[lead] - amount));
    }
}
