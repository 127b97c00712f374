package org.auspex.compiler.syntax;

import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;

/** What to write here for the names that people bring from R and Python. */
public final class Habits {
    static final String CONDITIONAL = "to choose between two values, write `if(condition, a, b)`";

    private static final String ARIMA = "`arima(y)` chooses its orders by itself";

    /** By the name in lower case, without dots and underscores. */
    private static final Map<String, String> FUNCTIONS = byName(Map.ofEntries(
            Map.entry("forecast getforecast", "write `predict(model, horizon: 12)`"),
            Map.entry("autoarima sarima sarimax", ARIMA),
            Map.entry("autoets exponentialsmoothing", "`ets(y)` chooses its form by itself"),
            Map.entry("lm ols tslm", "write `regress(y, [x, z])`"),
            Map.entry("fit", "a model is fitted when it is needed; forecast with `predict(model, horizon: 12)`"),
            Map.entry("prophet", "write `auto(y)`, or `auto(y, [holidays(\"US\")])`"),
            Map.entry("snaive", "write `seasonal_naive(y)`"),
            Map.entry("rwf", "write `naive(y)` or `drift(y)`"),
            Map.entry("tscv accuracy crossvalidation", "write `backtest([a, b], horizon: 12, origins: 5)`"),
            Map.entry("readcsv readexcel", "write `read(\"file.csv\", time: \"date\")`"),
            Map.entry("c list", "a list is written `[1, 2]`"),
            Map.entry("seq range", "a list of whole numbers is written `1..5`"),
            Map.entry("lapply sapply map", "write `[f(x) for x in list]`"),
            Map.entry("ifelse where", CONDITIONAL),
            Map.entry("len length", "write `count(x)`"),
            Map.entry("shift", "write `lag(x, 1)`")));

    private static final Map<String, String> OPTIONS = byName(Map.of(
            "h steps nahead nperiods", "horizon",
            "xreg exog x", "regressors",
            "frequency m seasonlength seasonalperiods", "period",
            "seasonalorder", "seasonal",
            "newdata newxreg", "assume"));

    private Habits() {}

    private static Map<String, String> byName(Map<String, String> byNames) {
        Map<String, String> all = new HashMap<>();
        byNames.forEach((names, advice) -> List.of(names.split(" ", -1)).forEach(name -> all.put(name, advice)));
        return all;
    }

    private static String plain(String name) {
        return name.toLowerCase(Locale.ROOT).replaceAll("[._]", "");
    }

    public static Optional<String> forFunction(String name) {
        return Optional.ofNullable(FUNCTIONS.get(plain(name)));
    }

    /** Our name for an option. */
    public static Optional<String> optionFor(String name) {
        return Optional.ofNullable(OPTIONS.get(plain(name)));
    }
}
