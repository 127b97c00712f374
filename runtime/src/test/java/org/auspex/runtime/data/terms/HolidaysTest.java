package org.auspex.runtime.data.terms;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.LocalDate;
import java.util.List;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.auspex.runtime.data.Resources;
import org.auspex.runtime.data.value.Note;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class HolidaysTest {
    private static DayCount term(String region, Holidays.Moved moved, String... only) {
        return new Holidays(Region.of(region), List.of(only), moved, new Window(0, 0)).term("");
    }

    private static Stream<String> days(Predicate<LocalDate> counts, LocalDate first, LocalDate end) {
        return first.datesUntil(end).filter(counts).map(day -> day.toString().substring(5));
    }

    private static Stream<String> daysIn(int year, DayCount term) {
        return days(term.counts(), LocalDate.of(year, 1, 1), LocalDate.of(year + 1, 1, 1));
    }

    @ParameterizedTest
    @CsvSource({
        "JP, 2024, 01-01 01-08 02-12 02-23 03-20 04-29 05-03 05-04 05-06 07-15 08-12 09-16 09-23 10-14 11-04 11-23",
        "TR, 2025, 01-01 03-30 03-31 04-01 04-23 05-01 05-19 06-06 06-07 06-08 06-09 07-15 08-30 10-29",
        "SG, 2025, 01-01 01-29 01-30 03-31 04-18 05-01 05-03 05-12 06-07 08-09 10-20 12-25",
        "NYSE, 2021, 01-01 01-18 02-15 04-02 05-31 07-05 09-06 11-25 12-24",
        "LME, 2024, 01-01 03-29 03-31 04-01 05-06 05-27 08-26 12-24 12-25 12-26 12-31",
        "CN, 2024, 01-01 02-10 02-11 02-12 02-13 02-14 02-15 02-16 04-04 04-05 05-01 05-02 05-03 06-10 09-16 09-17"
                + " 10-01 10-02 10-03 10-04 10-07"
    })
    void aCorrectedYear(String region, int year, String days) {
        assertThat(daysIn(year, term(region, Holidays.Moved.OBSERVED))).containsExactly(days.split(" ", -1));
    }

    @ParameterizedTest
    @CsvSource({
        "JP, emperors_birthday, 2018, ACTUAL, 12-23",
        "JP, emperors_birthday, 2025, ACTUAL, 02-23",
        "JP, emperors_birthday, 2025, OBSERVED, 02-24",
        "JP, emperors_birthday, 2025, BOTH, 02-23 02-24",
        "HK, lunar_new_years_day, 2026, OBSERVED, 02-17",
        "HK, second_day_of_lunar_new_year, 2027, BOTH, 02-07 02-09",
        "HK, tuen_ng_festival, 2026, OBSERVED, 06-19",
        "MU, chinese_spring_festival, 2025, OBSERVED, 01-29",
        "IN, diwali, 2024, OBSERVED, 10-31",
        "IN-KA, holi, 2025, OBSERVED, 03-14",
        "CY, good_friday, 2024, OBSERVED, 05-03",
        "CY-01, pentecost, 2024, OBSERVED, 06-23",
        "US-CA, day_after_thanksgiving, 2024, OBSERVED, 11-29",
        "US-MN, day_after_thanksgiving, 2024, OBSERVED, 11-29",
        "KZ, spring_day, 2025, ACTUAL, 03-21 03-22 03-23",
        "RU, new_year, 2025, OBSERVED, 01-01 01-02 01-03 01-04 01-05 01-06 01-08",
        "NYSE, new_year, 2022, OBSERVED, 01-01",
        "AU, national_day, 2025, OBSERVED, 01-27",
        "IS, beer_day, 2024, OBSERVED, 03-01",
        "VE, immaculate_conception, 2024, OBSERVED, 12-08"
    })
    void aHolidayByItsName(String region, String name, int year, Holidays.Moved moved, String days) {
        assertThat(daysIn(year, term(region, moved, name))).containsExactly(days.split(" ", -1));
    }

    @ParameterizedTest
    @CsvSource({
        "IS, 2024-03-01, false", "IS, 2025-04-18, true", "VE, 2025-12-25, true", "NYSE, 2018-12-05, true",
        "AU, 2024-03-30, false", "AU-VIC, 2024-03-30, true", "PT-11-LSB, 2014-06-19, false",
                "PT-11-LSB, 2014-06-13, true",
        "US, 2024-10-14, false", "BR, 2024-02-13, true"
    })
    void whetherADayIsOff(String region, LocalDate day, boolean off) {
        assertThat(term(region, Holidays.Moved.OBSERVED).counts().test(day)).isEqualTo(off);
    }

    @ParameterizedTest
    @CsvSource({
        "CN, 2024-02-03, 2024-02-20, 02-04 02-05 02-06 02-07 02-08 02-09 02-18 02-19",
        "CO, 2026-01-05, 2026-01-14, 01-05 01-06 01-07 01-08 01-09 01-13"
    })
    void workingDaysFollowExchangesAndMoves(String region, LocalDate first, LocalDate end, String days) {
        assertThat(days(WorkingDays.term("", List.of(6, 7), Region.of(region)).counts(), first, end))
                .containsExactly(days.split(" ", -1));
    }

    @ParameterizedTest
    @CsvSource({
        "SG, 2000, 2040, ''",
        "SG, 2000, 2041, after 2040",
        "JP, 1999, 2020, before 2000",
        "IN-KL, 2020, 2036, after 2035",
        "DE-BY-MU, 1991, 2060, ''",
        "CN, 2020, 2030, bridge days"
    })
    void yearsBeyondATableAreNamed(String region, int first, int last, String phrase) {
        assertThat(term(region, Holidays.Moved.OBSERVED)
                        .warnings()
                        .apply(LocalDate.of(first, 1, 1), LocalDate.of(last, 12, 31)))
                .hasSize(phrase.isEmpty() ? 0 : 1)
                .allMatch(Note::warning)
                .allMatch(note -> note.text().contains(phrase));
    }

    @Test
    void bridgeDaysAreNotMissedWhereTheyDoNotCount() {
        LocalDate day = LocalDate.of(2030, 1, 1);
        assertThat(term("CN", Holidays.Moved.OBSERVED, "national_day")
                        .warnings()
                        .apply(day, day))
                .isEmpty();
    }

    @Test
    void everySectionOfTheTableIsARegionThatCoversThePresent() {
        assertThat(Pattern.compile("(?m)^\\[(.*)]$")
                        .matcher(Resources.text(Corrections.class, "holidays.txt"))
                        .results()
                        .map(section -> section.group(1)))
                .hasSizeGreaterThan(300)
                .allSatisfy(code ->
                        assertThat(Region.of(code).warnings(2019, 2021, true)).isEmpty());
    }
}
