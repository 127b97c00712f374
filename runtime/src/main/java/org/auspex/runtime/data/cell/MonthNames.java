package org.auspex.runtime.data.cell;

import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** The months in English, Russian, German, French and Spanish, whole or cut to three letters or more. */
public final class MonthNames {
    private static final List<String> YEARS = List.of(
            "january february march april may june july august september october november december",
            "январь февраль март апрель май июнь июль август сентябрь октябрь ноябрь декабрь",
            "января февраля марта апреля мая июня июля августа сентября октября ноября декабря",
            "januar februar märz april mai juni juli august september oktober november dezember",
            "jänner feber mrz april mai juni juli august september oktober november dezember",
            "janvier février mars avril mai juin juillet août septembre octobre novembre décembre",
            "enero febrero marzo abril mayo junio julio agosto septiembre octubre noviembre diciembre");
    private static final List<String> ROMAN =
            List.of("i", "ii", "iii", "iv", "v", "vi", "vii", "viii", "ix", "x", "xi", "xii");
    private static final Map<String, Integer> NUMBERS = numbers();

    private MonthNames() {}

    private static Map<String, Integer> numbers() {
        Map<String, Integer> numbers = new HashMap<>();
        for (String year : YEARS) {
            String[] names = year.split(" ", -1);
            for (int month = 1; month <= 12; month++) {
                for (int length = 3; length <= names[month - 1].length(); length++) {
                    numbers.merge(names[month - 1].substring(0, length), month, (a, b) -> a.equals(b) ? a : 0);
                }
            }
        }
        return numbers;
    }

    /** From 1; 0 if the word, in lower case, is no month. */
    static int numberOf(String word) {
        return NUMBERS.getOrDefault(word, 0);
    }

    /** The value of a Roman numeral up to twelve, in which field notes give months; otherwise 0. */
    static int roman(String word) {
        return ROMAN.indexOf(word) + 1;
    }
}
