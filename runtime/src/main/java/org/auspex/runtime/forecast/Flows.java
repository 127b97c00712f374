package org.auspex.runtime.forecast;

import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.regex.Pattern;
import org.auspex.runtime.data.series.Formula;
import org.auspex.runtime.data.series.Operator;
import org.auspex.runtime.data.series.Series;

/**
 * Tells a flow, such as sales, whose values add up over time, from a level, such as a price or a stock. The numbers cannot tell, so it goes by
 * how the series was made and by its names. In doubt it is no flow, since a sum of levels would pass for an answer.
 */
final class Flows {
    private static final Set<String> FLOWS = words(
            "sales sold revenue revenues takings receipts donations payments spend expenditure exports imports orders shipments deliveries bookings"
                    + " reservations purchases transactions spending expenses passengers visitors visits arrivals trips rides rentals tickets calls clicks views pageviews"
                    + " downloads signups requests admissions cases infections births deaths accidents claims rainfall precipitation demand"
                    + " umsatz absatz ventes ventas продажи выручка заказы пассажиры посетители");

    /** These may count a stock as well, as in "occupied units", so they pass only alone or beside a flow's word. */
    private static final Set<String> COUNTS = words("units quantity qty");

    /** Any of these makes a level of it, as in "average sales" or "stock units". */
    private static final Set<String> LEVELS = words(
            "average avg mean median max min peak log ln index rate ratio share percent pct per price"
                    + " growth change occupied hospitalised hospitalized current cumulative cum ytd rolling moving annualised annualized saar active open pending outstanding backlog stock inventory balance level");

    /** These may follow the noun, as in "sales (USD, thousands)". */
    private static final Set<String> MEASURES =
            words("total count amount value usd eur gbp rub k m thousand thousands million millions in of mm руб");

    private static final Pattern BREAK = Pattern.compile("[^\\p{L}%]+|(?<=\\p{Ll})(?=\\p{Lu})");

    /** A running total falls only where it is corrected, by less than this share of its rises. */
    private static final double CORRECTED = 0.02;

    private Flows() {}

    private static Set<String> words(String text) {
        return Set.of(text.split(" ", -1));
    }

    static boolean addsUp(Series series) {
        Series observed = series.observations();
        if (observed.calendar().isUneven() || observed.hundredPercent().isPresent() || isRescaled(observed)) {
            return false;
        }
        boolean named = false;
        for (Series alias : List.of(series, observed)) {
            for (String name : alias.names()) {
                String noun = "";
                boolean plain = true;
                for (String part : BREAK.split(name, -1)) {
                    String word = part.toLowerCase(Locale.ROOT);
                    if (LEVELS.contains(word) || word.contains("%")) {
                        return false;
                    }
                    plain &= word.isEmpty() || MEASURES.contains(word) || COUNTS.contains(word) || FLOWS.contains(word);
                    noun = word.isEmpty() || MEASURES.contains(word) ? noun : word;
                }
                // Demand by the hour is mostly power, and not energy.
                named |= (FLOWS.contains(noun) || (plain && COUNTS.contains(noun)))
                        && !(noun.equals("demand") && series.calendar().unit().isTimeOfDay());
            }
        }
        return observed.summed().orElse(named && risesAndFalls(observed));
    }

    /** Whether a function or a ratio of series stands behind its name. */
    private static boolean isRescaled(Series series) {
        Formula formula = series.formula();
        while (formula instanceof Formula.Variable alias) {
            formula = alias.series().formula();
        }
        return formula instanceof Formula.Unary
                || (formula instanceof Formula.Binary binary
                        && (binary.operator() == Operator.POWER
                                || (binary.operator() == Operator.DIVIDE
                                        && !binary.right().isTimeless())));
    }

    /** A running total does not, and nor does a series that has values only at some steps of its forecast's calendar. */
    private static boolean risesAndFalls(Series series) {
        double rises = 0;
        double falls = 0;
        for (int t = 1; t < series.length(); t++) {
            double change = series.get(t) - series.get(t - 1);
            rises += change > 0 ? change : 0;
            falls -= change < 0 ? change : 0;
        }
        return falls > CORRECTED * rises;
    }
}
