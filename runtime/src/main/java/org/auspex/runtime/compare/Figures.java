package org.auspex.runtime.compare;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import org.auspex.runtime.data.time.Period;
import org.auspex.runtime.data.value.Fields;
import org.auspex.runtime.data.value.ListValue;
import org.auspex.runtime.data.value.NumberValue;
import org.auspex.runtime.data.value.Scalar;
import org.auspex.runtime.data.value.Value;

/** Takes a result's entry in {@code results.json} apart into numbers, texts and series, each under its path. */
interface Figures {
    /** Fields that repeat, step by step, what other figures sum up. */
    Set<String> BULK = Set.of("by_lead", "forecasts", "fitted", "residuals");

    /** Diagnostics, which follow from the figures that people act on, or swing far more than those do. */
    Pattern MINOR = Pattern.compile(
            "(.*\\.)?((t|p|lower|upper|ljung_box|innovations|mae_at_lead|calibration|members)[.\\[].*|f_p|\\w+_squares|durbin_watson|correlation|max_error|mape|pinball|s[1-4]|dm|dm_p|\\w+_p)");

    void scalar(String path, Scalar value);

    void series(String path, Map<String, Scalar> byTime);

    default void add(String path, Value value) {
        Fields fields = value.fields();
        List<String> names = fields.names();
        if (value instanceof Scalar scalar) {
            scalar(path.isEmpty() ? "value" : path, scalar);
        } else if (value instanceof ListValue list) {
            for (int i = 0; i < list.items().size(); i++) {
                add(path + "[" + (i + 1) + "]", list.items().get(i));
            }
        } else if (!names.isEmpty()
                && names.stream()
                        .allMatch(name -> fields.get(name) instanceof NumberValue
                                && Period.parse(name).isPresent())) {
            series(path, new LinkedHashMap<>(fields.scalars()));
        } else {
            names.stream()
                    .filter(name -> !BULK.contains(name) || fields.get(name) instanceof Scalar)
                    .forEach(name -> add(
                            name.equals("mean_over_keys") ? "mean over keys" : within(path, name), fields.get(name)));
        }
    }

    static String within(String path, String name) {
        return path.isEmpty() ? name : path + "." + name;
    }
}
