package org.auspex.examples;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.time.LocalDate;
import java.util.Random;
import java.util.Set;
import java.util.stream.Collectors;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Models that meet the ends of a table of holidays. */
class HolidayYearsTest {
    private static final Set<String> CHINESE_NEW_YEAR = Set.of("2023-01-23", "2023-01-24", "2024-02-10", "2024-02-12");

    private Workspace work;

    @BeforeEach
    void open(@TempDir Path folder) {
        work = new Workspace(folder);
    }

    private String daily(String first, String end) {
        Random noise = new Random(1);
        work.write(
                "d.csv",
                LocalDate.parse(first)
                        .datesUntil(LocalDate.parse(end))
                        .map(day -> day + ","
                                + ((CHINESE_NEW_YEAR.contains(day.toString()) ? 20 : 100) + noise.nextGaussian()) + ","
                                + noise.nextGaussian())
                        .collect(Collectors.joining("\n", "day,y,x\n", "\n")));
        return "data d = read(\"d.csv\", time: \"day\")\nseries y = d.y\n";
    }

    @Test
    void aLunarHolidayIsForecastOnItsNextDate() {
        Run run = work.run(daily("2023-01-01", "2025-01-01") + """
                        forecast f = predict(regress(y, [holidays("SG", each: true)]), to: "2025-02-28")
                        expect f.mean["2025-01-29"] < 25 and f.mean["2025-01-28"] > 95
                        """).ok();
        assertThat(run.notes("f")).doesNotContain("are known for");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "model m = regress(y, [holidays(\"SG\", each: true)])",
                "model m = arima(y, [lag(off)], order: [1, 0, 0], seasonal: [0, 0, 0])",
                "model m = ets(y, [working_days(\"SG\")])",
                "collective m { members: [naive(y), regress(y, [off])]\ncombine: average }",
                "model m = auto(y, [off])",
                "model m = var([y, d.x], [off], order: 1)",
                "system m { param a, b\ny ~ a + b * off }"
            })
    void everyKindOfModelWarnsAtBothEnds(String model) {
        String spec = "series off = holidays(\"SG\")\n" + model + "\nforecast f = predict(m, horizon: 20)";
        Run early = work.run(daily("1999-12-01", "2000-03-01") + spec).ok();
        assertThat(early.notes("m")).contains("SG are known for 2000 to 2040", "before 2000");
        Run late = work.run(daily("2040-09-20", "2040-12-28") + spec).ok();
        assertThat(late.notes("m")).doesNotContain("are known for");
        assertThat(late.notes("f")).contains("after 2040");
    }

    @Test
    void soDoASeriesABacktestAndAFamilyWithoutMembers() {
        Run run = work.run(daily("2045-01-01", "2045-03-01") + """
                        series marked = y * holidays("JP")
                        model m = regress(y, [holidays("CN", each: true)])
                        let exam = backtest([m], horizon: 3, origins: 2)
                        """).ok();
        assertThat(run.notes("marked")).contains("after 2040");
        assertThat(run.notes("m")).contains("after 2040");
        assertThat(run.notes("exam")).contains("after 2040");
    }
}
