package org.auspex.runtime.methods.univariate;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.auspex.runtime.data.series.Formula;
import org.auspex.runtime.forecast.Parts;
import org.auspex.runtime.model.History;
import org.auspex.runtime.numerics.Interpolation;
import org.auspex.runtime.numerics.Statistics;

/** Splits the control path of a fit into its {@link Parts}. */
public final class ForecastParts {

    private ForecastParts() {}

    /** Nothing where the model is of changes, whose parts would pile up from step to step. */
    static Optional<Parts> of(UnivariateFitted fitted, Target target, Trajectory control, int leads) {
        if (!fitted.undoesEachValueAlone()) {
            return Optional.empty();
        }
        Fit fit = fitted.fit;
        int steps = control.length();
        Parts working =
                Parts.of(steps, ofRegressors(fitted, control), (step, amount) -> fit.without(control, step, amount));
        for (Map.Entry<String, double[]> effect : fit.effects(control).entrySet()) {
            working = working.with(effect.getKey(), effect.getValue());
        }
        Target plain = target.withoutSeasons();
        Parts own = Parts.of(
                        steps,
                        working.effects(),
                        (step, amount) -> control.undo(plain, step, control.get(step) - amount))
                .with(
                        Parts.SEASON,
                        Statistics.tabulate(
                                steps,
                                step -> control.undo(step, control.get(step))
                                        - control.undo(plain, step, control.get(step))));
        return Optional.of(own.at(IntStream.range(steps - leads, steps).toArray()));
    }

    private static Map<String, double[]> ofRegressors(UnivariateFitted fitted, Trajectory control) {
        double[] slopes = fitted.fit.slopes();
        Map<String, double[]> effects = new LinkedHashMap<>();
        for (int j = 0; j < slopes.length; j++) {
            if (slopes[j] != 0) {
                String name = nameOf(fitted.recipe.terms().get(j).formula());
                double[] past = Statistics.present(fitted.history.regressors()[j]);
                double usual = usual(name, past);
                boolean plain = usual == 0
                        || name.equals(Parts.TREND)
                        || name.equals(Parts.SEASON)
                        || fitted.recipe.terms().get(j).formula().readsTime();
                double[] sum = effects.computeIfAbsent(
                        plain ? name : name + Parts.FROM_MEAN, unused -> new double[control.length()]);
                for (int step = 0; step < sum.length; step++) {
                    sum[step] += slopes[j] * (control.regressor(j, step) - usual);
                }
            }
        }
        return effects;
    }

    /** What an effect is measured from: a trend's latest value, an event's absence, and otherwise the mean. */
    private static double usual(String name, double[] past) {
        if (name.equals(Parts.TREND)) {
            return past[past.length - 1];
        }
        boolean event = !name.equals(Parts.SEASON)
                && 2 * Arrays.stream(past).filter(value -> value == 0).count() > past.length;
        return event ? 0 : Statistics.mean(past);
    }

    /** That of the part which a regressor belongs to, whether or not its own season was taken out of it. */
    public static String nameOf(Formula regressor) {
        if (regressor instanceof Formula.Titled titled
                && (titled.has(Formula.Cycle.class)
                        || titled.text().equals(titled.operand().text()))) {
            return nameOf(titled.operand());
        } else if (regressor instanceof Formula.Binary binary && binary.right() instanceof Formula.Cycle) {
            return nameOf(binary.left());
        }
        String kind = Components.kindOf(regressor);
        if (kind.startsWith(Components.SEASON)) {
            return Parts.SEASON;
        }
        return kind.equals(Components.TREND) ? Parts.TREND : kind;
    }

    /**
     * The {@linkplain #season season} of a fit in which that is no term of its own, with the regressors' effects taken out first. */
    public static Map<String, double[]> seasonIn(History history, double[] slopes, Trajectory control, int period) {
        double[] past = history.values().clone();
        double[] ahead = Statistics.tabulate(control.length(), control::get);
        for (int j = 0; j < slopes.length; j++) {
            int own = j;
            if (slopes[j] != 0) {
                Arrays.setAll(past, t -> past[t] - slopes[own] * history.regressors()[own][t]);
                Arrays.setAll(ahead, step -> ahead[step] - slopes[own] * control.regressor(own, step));
            }
        }
        return Map.of(Parts.SEASON, season(past, ahead, period));
    }

    /** How far each step of a path lies from the mean of the cycle around it. The last cycle is carried on as it has grown. */
    public static double[] season(double[] past, double[] ahead, int period) {
        int known = Math.min(past.length, 2 * period);
        if (period < 2 || known < period) {
            return new double[ahead.length];
        }
        int end = known + ahead.length;
        double[] path = Statistics.tabulate(end, t -> t < known ? past[past.length - known + t] : ahead[t - known]);
        double[] all = Arrays.copyOf(Interpolation.linear(path), end + period);
        int compared = Math.min(period, end - period);
        double growth =
                Statistics.mean(Statistics.tabulate(compared, k -> all[end - 1 - k] - all[end - 1 - k - period]));
        for (int t = end; t < all.length; t++) {
            all[t] = all[t - period] + growth;
        }
        int half = period / 2;
        return Statistics.tabulate(ahead.length, step -> {
            int t = known + step;
            double sum = period % 2 == 0 ? -(all[t - half] + all[t + half]) / 2 : 0;
            for (int near = t - half; near <= t + half; near++) {
                sum += all[near];
            }
            return all[t] - sum / period;
        });
    }
}
