package org.auspex.examples;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Forecasts from a file whose last rows hold only the regressors' future. */
class FutureRowsTest {
    private static final String DATA = """
            data d = read("d.csv", time: "year", key: "shop")
            series y = d.y
            series x = d.x
            model driven = regress(y, [x])
            """;
    private static final String EARLY = "forecast early = predict(driven, horizon: 2)\n";
    private static final String LATE = """
            system walk {
              param a
              y ~ a * lag(y)
            }
            collective both { members: [naive(y), drift(y)] }
            forecast plain = predict(naive(y), horizon: 2)
            forecast assumed = predict(driven, horizon: 2, assume: [x: 5])
            forecast modelled = predict(driven, horizon: 2, assume: [x: naive(x)])
            forecast solved = predict(walk, horizon: 2)
            forecast joined = predict(both, horizon: 2)
            """;
    private static final List<String> LATE_NAMES = List.of("plain", "assumed", "modelled", "solved", "joined");

    @TempDir
    Path folder;

    /** Two shops with values to 2008, and regressors to 2010. */
    private Run run(String spec, String... options) {
        StringBuilder csv = new StringBuilder("shop,year,y,x\n");
        for (int i = 0; i < 20; i++) {
            int year = 2001 + i / 2;
            csv.append("s" + i % 2 + "," + year + "," + (year > 2008 ? "" : 20 + i * i % 7) + "," + i % 5 + "\n");
        }
        Workspace work = new Workspace(folder);
        work.write("d.csv", csv.toString());
        return work.run(spec, options).ok();
    }

    @Test
    void theAdviceToAssumeSaysHowToKeepTheStart() {
        Workspace work = new Workspace(folder);
        work.write("d.csv", "t,y,x\n1,1,2\n2,3,1\n3,2,4\n4,6,3\n5,,1\n");
        work.run("data d = read(\"d.csv\", time: \"t\")\nforecast f = predict(regress(d.y, d.x), horizon: 3)")
                .failsWith(2, "no value at 6", "with `after: last_value` to start at 5");
    }

    @Test
    void forecastsThatStartApartKeepTheirDatesAndAreWarnedOfAlsoFromTheCache() {
        for (int i = 0; i < 2; i++) {
            Run run =
                    run(DATA + EARLY + LATE, "--cache", folder.resolve("cache").toString());
            assertThat(run.column("early", "time")).startsWith("2009");
            for (String name : LATE_NAMES) {
                assertThat(run.column(name, "time")).startsWith("2011");
            }
            assertThat(run.err()).contains("warning: plain and 4 more: 2 keys (s0, s1): It starts later than `early`");
            assertThat(run.err()).contains("`after: last_value`", "`to: 2010`");
        }
    }

    @Test
    void soAreThoseInsideExpressions() {
        assertThat(run(DATA
                                + "let a = sum(predict(driven, horizon: 2).mean)\nlet b = total(predict(naive(y), horizon: 2)).mean")
                        .err())
                .contains("warning: b: 2 keys (s0, s1): It starts later than `a`");
    }

    @Test
    void eitherAdviceMakesThemCoverTheSameTimes() {
        for (String advice : List.of("horizon: 2, after: last_value", "to: 2010")) {
            Run run = run(DATA + EARLY + LATE.replace("horizon: 2", advice));
            assertThat(run.err()).isEmpty();
            LATE_NAMES.forEach(
                    name -> assertThat(run.column(name, "time")).containsExactly("2009", "2010", "2009", "2010"));
        }
    }

    @Test
    void anAssumedModelDoesNotSeeTheRowsThatItForecasts() {
        run(DATA + """
                forecast modelled = predict(driven, horizon: 2, after: last_value, assume: [x: naive(x)])
                forecast held = predict(driven, horizon: 2, after: last_value, assume: [x: x[2008]])
                expect near(modelled.control[2010], held.control[2010], 1e-9)
                """);
    }

    @Test
    void forecastsThatAgreeOrSayWhereTheyStartAreNotWarnedOf() {
        Run agreeing = run(DATA + LATE);
        assertThat(agreeing.err()).isEmpty();
        assertThat(agreeing.notes("plain")).contains("starts after them, at 2011");
        Run told = run(DATA + EARLY + "forecast plain = predict(naive(y), horizon: 2, after: last_row)\n"
                + "forecast price = predict(naive(x), horizon: 2)");
        assertThat(told.err()).isEmpty();
        assertThat(told.column("plain", "time")).startsWith("2011");
    }
}
