package org.auspex.runtime.data.terms;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.LocalDate;
import java.time.ZoneId;
import java.util.List;
import java.util.Optional;
import java.util.stream.LongStream;
import org.auspex.runtime.data.series.CalendarTerm;
import org.auspex.runtime.data.series.TermFamily;
import org.auspex.runtime.data.time.Calendar;
import org.auspex.runtime.data.time.Period;
import org.auspex.runtime.data.time.Repeating;
import org.auspex.runtime.data.time.Timeline;
import org.auspex.runtime.data.time.Unit;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class CalendarTermsTest {
    private static final Calendar DAYS = Calendar.of(Unit.DAY, 1, 0);
    private static final Calendar WEEKDAYS = Calendar.of(Unit.DAY, Repeating.WEEKDAYS);
    private static final Calendar MONTHS = Calendar.of(Unit.MONTH, 1, 0);
    private static final Calendar NEW_YORK =
            Calendar.of(Unit.HOUR, 1, 0).in(Optional.of(ZoneId.of("America/New_York")));
    private static final Window NONE = new Window(0, 0);

    private static Period time(String text) {
        return Period.parse(text).orElseThrow();
    }

    private static double[] values(CalendarTerm term, Calendar calendar, String from, String to) {
        return LongStream.rangeClosed(calendar.firstIndexFrom(time(from)), calendar.lastIndexUpTo(time(to)))
                .mapToDouble(index -> term.at(calendar, index))
                .toArray();
    }

    private static DayCount holidays(String region, Holidays.Moved moved, Window window) {
        return new Holidays(Region.of(region), List.of(), moved, window).term("");
    }

    private static List<String> names(TermFamily family, Calendar calendar) {
        Timeline history = new Timeline(calendar, calendar.firstIndexFrom(time("2019")), 400);
        return family.members().of(history, true).stream()
                .map(CalendarTerm::text)
                .toList();
    }

    @ParameterizedTest
    @CsvSource({
        "1961, 04-02, 04-09",
        "2000, 04-23, 04-30",
        "2008, 03-23, 04-27",
        "2021, 04-04, 05-02",
        "2024, 03-31, 05-05",
        "2025, 04-20, 04-20",
        "2038, 04-25, 04-25"
    })
    void easterSunday(int year, String western, String orthodox) {
        assertThat(Easter.WESTERN.in(year)).hasToString(year + "-" + western);
        assertThat(Easter.ORTHODOX.in(year)).hasToString(year + "-" + orthodox);
    }

    @ParameterizedTest
    @CsvSource({
        "US, 2021, OBSERVED, 01-01 01-18 02-15 05-31 06-18 07-05 09-06 11-11 11-25 12-24 12-31",
        "US, 2021, ACTUAL, 01-01 01-18 02-15 05-31 06-19 07-04 09-06 11-11 11-25 12-25",
        "de, 2017, OBSERVED, 01-01 04-14 04-17 05-01 05-25 06-05 10-03 10-31 12-25 12-26",
        "DE-BY-MU, 2024, OBSERVED, 01-01 01-06 03-29 04-01 05-01 05-09 05-20 05-30 08-15 10-03 11-01 12-25 12-26",
        "GB-ENG, 2022, OBSERVED, 01-03 04-15 04-18 05-02 06-02 06-03 08-29 09-19 12-26 12-27"
    })
    void aYearOfHolidays(String region, int year, Holidays.Moved moved, String days) {
        assertThat(LocalDate.of(year, 1, 1)
                        .datesUntil(LocalDate.of(year + 1, 1, 1))
                        .filter(holidays(region, moved, NONE).counts())
                        .map(day -> day.toString().substring(5)))
                .containsExactly(days.split(" ", -1));
    }

    @Test
    void longerPeriodsCountDaysAndShorterOnesGoByTheLocalDate() {
        DayCount german = holidays("DE", Holidays.Moved.OBSERVED, NONE);
        assertThat(values(german, MONTHS, "2024", "2024")).containsExactly(1, 0, 1, 1, 3, 0, 0, 0, 0, 1, 0, 2);
        // Christmas 2021 fell on a weekend.
        assertThat(values(german, WEEKDAYS, "2021-12", "2021-12")).containsOnly(0);
        assertThat(values(Easter.WESTERN.term("", new Window(3, 1)), MONTHS, "2024-03", "2024-04"))
                .containsExactly(4, 1);
        DayCount american = holidays("US", Holidays.Moved.OBSERVED, NONE);
        assertThat(values(american, NEW_YORK, "2024-07-04T03:00", "2024-07-04T04:00"))
                .containsExactly(0, 1);
        assertThat(values(american, NEW_YORK, "2024-07-05T03:00", "2024-07-05T04:00"))
                .containsExactly(1, 0);
    }

    @Test
    void windowsCrossTheNewYearAndCountADayOnce() {
        assertThat(values(holidays("DE", Holidays.Moved.OBSERVED, new Window(2, 1)), DAYS, "2023-12-22", "2024-01-03"))
                .containsExactly(0, 1, 1, 1, 1, 1, 0, 0, 1, 1, 1, 1, 0);
    }

    @ParameterizedTest
    @CsvSource({
        "STEP, 2024-03-15, months, 0 1 1", "PULSE, 2024-03-15, months, 0 1 0", "RAMP, 2024-03-15, months, 0 0 1",
        "STEP, 2024-03-02, weekdays, 0 0 1 1", "PULSE, 2024-03-02, weekdays, 0 0 0 0",
                "RAMP, 2024-03-02, weekdays, 0 0 1 2",
        "PULSE, 2024-03, weekdays, 0 1 1 1", "STEP, 2024-03-06, weeks, 0 1 1", "PULSE, 2024-03-06, weeks, 0 1 0"
    })
    void anInterventionNeedNotBeOnePeriod(Intervention.Shape shape, String at, String calendar, String expected) {
        Intervention term = new Intervention("", shape, time(at));
        double[] found = switch (calendar) {
            case "months" -> values(term, MONTHS, "2024-02", "2024-04");
            case "weekdays" -> values(term, WEEKDAYS, "2024-02-29", "2024-03-05");
            default -> values(term, Calendar.of(Unit.DAY, 7, time("2024-03-04").tick()), "2024-02-26", "2024-03-11");
        };
        assertThat(found)
                .containsExactly(List.of(expected.split(" ", -1)).stream()
                        .mapToDouble(Double::parseDouble)
                        .toArray());
    }

    @Test
    void dummiesAreNamedAndLeaveOutTheFirstAndTheClosed() {
        TermFamily seasons = Seasons.dummies("", Optional.empty());
        assertThat(names(seasons, WEEKDAYS))
                .containsExactly("tuesday", "wednesday", "thursday", "friday")
                .isEqualTo(names(DatePart.WEEKDAY.each(""), WEEKDAYS));
        assertThat(names(seasons, MONTHS)).hasSize(11).startsWith("february");
        assertThat(names(seasons, Calendar.of(Unit.QUARTER, 1, 0))).containsExactly("q2", "q3", "q4");
        assertThat(names(Seasons.dummies("", Optional.of(168)), NEW_YORK))
                .hasSize(167)
                .startsWith("monday 01:00");
    }

    @Test
    void anHourKeepsItsDummyWhenTheClocksChange() {
        CalendarTerm seven = Seasons.dummies("", Optional.empty())
                .members()
                .of(new Timeline(NEW_YORK, 0, 1), false)
                .get(7);
        assertThat(seven.text()).isEqualTo("07:00");
        assertThat(values(seven, NEW_YORK, "2024-03-09T11:00", "2024-03-09T12:00"))
                .containsExactly(0, 1);
        assertThat(values(seven, NEW_YORK, "2024-03-10T11:00", "2024-03-10T12:00"))
                .containsExactly(1, 0);
    }
}
