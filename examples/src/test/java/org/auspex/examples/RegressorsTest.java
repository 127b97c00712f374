package org.auspex.examples;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import java.time.LocalDate;
import java.util.function.Predicate;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Calendar terms, spread series and gaps filled with a number, through whole specs. */
class RegressorsTest {
    private Workspace work;

    @BeforeEach
    void open(@TempDir Path folder) {
        work = new Workspace(folder);
    }

    /** Writes some days of 2023 and 2024 up to 20 December, and returns the line that declares them. */
    private String dated(String name, Predicate<LocalDate> open, ToDoubleFunction<LocalDate> value) {
        work.write(
                name + ".csv",
                LocalDate.of(2023, 1, 1)
                        .datesUntil(LocalDate.of(2024, 12, 21))
                        .filter(open)
                        .map(day -> day + "," + value.applyAsDouble(day))
                        .collect(Collectors.joining("\n", "day," + name + "\n", "\n")));
        return "series " + name + " = read(\"" + name + ".csv\", time: \"day\")." + name + "\n";
    }

    /** Open from Monday to Saturday. */
    private String shop() {
        return dated(
                "y",
                day -> day.getDayOfWeek().getValue() < 7,
                day -> 50
                        + 2 * day.getDayOfWeek().getValue()
                        - (day.getMonthValue() == 12 && day.getDayOfMonth() == 25 ? 30 : 0)
                        + (day.isBefore(LocalDate.of(2024, 6, 2)) ? 0 : 7)
                        + 1e-4 * Math.sin(day.toEpochDay() * (double) day.toEpochDay()));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            model m = regress(y, [seasons(), holidays("US", each: true), step("2024-06-02")])
            model m = regress(y, [weekday(each: true), xmas, step("2024-06-02")], intercept: false)
            model m = arima(y, [seasons(), xmas, step("2024-06-02")], order: [1, 0, 0], seasonal: [0, 0, 0])
            model m = stepwise(y, [seasons(), holidays("US", each: true), step("2024-06-02")])
            system m { param a, b, c, e;y ~ a + b * weekday() + c * xmas + e * step("2024-06-02") }
            """)
    void aPlantedCalendarComesBack(String model) {
        Run run = work.run(shop() + "series xmas = holidays(\"US\", only: \"christmas\")\n" + model.replace(';', '\n')
                        + """

                        forecast f = predict(m, horizon: 5)
                        let exam = backtest([m], horizon: 6, origins: 2)
                        expect exam.m.mae < 0.01
                        """)
                .ok();
        assertThat(run.numbers("f", "control")).containsExactly(new double[] {69, 59, 61, 33, 65}, within(0.01));
    }

    @Test
    void aTermThatTheHistoryLacksIsDroppedAloud() {
        Run run = work.run(shop() + """
                        model m = regress(y, [seasons(), step("2024-06-02"), lag(holidays("US"), 1), month() == 1])
                        model plain = regress(y, [seasons(), lag(holidays("US"), 1), month() == 1])
                        let exam = backtest([m, plain], horizon: 10, at: "2024-05-30", known: [holidays("US")])
                        expect near(exam.m.mae, exam.plain.mae, 1e-9) and near(m.coef.saturday, 10, 0.5)
                        """).ok();
        assertThat(run.notes("exam")).contains("step(", "was dropped");
        work.run(shop() + "system s { param a = 50, c = 1\ny ~ a * exp(c * step(2030)) }\nexpect s.coef.a > 0")
                .failsWith(3, "`c`", "its term is zero");
    }

    @Test
    void daysAreCountedInLongerPeriods() {
        work.run(dated(
                                "sales",
                                day -> day.getDayOfMonth() % 10 == 1 && day.getDayOfMonth() < 31,
                                LocalDate::getDayOfYear)
                        + """
                        series y = sales > 0
                        expect (holidays("DE") * y)["2023-12-21"] == 2 and (holidays("DE") * y)["2024-03-21"] == 1
                        expect (working_days() * y)["2024-05-21"] == 9 and (working_days("US") * y)["2024-05-21"] == 8
                        expect (working_days(weekend: [5]) * y)["2024-05-01"] == 8
                        expect (easter(orthodox) * y)["2024-05-01"] == 1 and (month() * y)["2024-05-21"] == 5
                        """)
                .ok();
    }

    @Test
    void aDifferentialEquationHoldsAPulseThroughItsPeriod() {
        Run run = work.run("""
                        system s { state x = 0, z = 0
                          d(x) = pulse(2) + step(3)
                          d(z) = ramp(2) }
                        forecast f = predict(s, horizon: 4)
                        forecast fine = predict(s, to: 4, every: 0.5)
                        expect near(f.x.control[2], 0, 1e-6) and near(f.x.control[3], 1, 1e-6) and near(f.z.control[4], 2, 1e-6)
                        expect near(fine.x.control[4], 2, 1e-6) and near(fine.z.control[4], 2, 1e-6)
                        """);
        run.ok();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            model m = regress(y, [holidays("UK")]) | did you mean `GB`?
            model m = regress(y, [holidays("Germany")]) | did you mean `DE`?
            model m = regress(y, [working_days("DE-Bavaria")]) | did you mean `DE-BY`?
            model m = regress(y, [holidays("DE-XX")]) | choose among BB, BE
            model m = regress(y, [holidays("US", only: "cristmas")]) | did you mean `christmas`?
            model m = regress(y, [weekday()]) | these data are monthly
            model m = regress(read("y.csv").y, [easter()]) | needs dates
            model m = regress(aggregate(y, to: year), [seasons()]) | needs a seasonal period
            system s { param a;y ~ a * seasons() } | stands for several terms
            expect sum(seasons() * y) > 0 | stands for several terms
            series z = spread(y, over: aggregate(y, to: year)) | are no finer
            series z = spread(aggregate(y, to: year), over: y, at: end) | only to `method: linear`
            """)
    void checkRefuses(String line, String phrase) {
        Path spec = work.write("spec.apx", work.monthly(PitfallsTest.ordinary(48)) + line.replace(';', '\n'));
        Run.command(spec.getParent(), "check", spec.toString()).failsWith(2, phrase);
    }

    @Test
    void aYearlyPlanIsSpreadOverMonths() {
        work.write("plan.csv", "year,p\n2000,12\n2001,36\n2002,24\n2003,60\n2004,48\n");
        work.run(work.monthly(PitfallsTest.ordinary(48)) + """
                        series p = read("plan.csv", time: "year").p
                        series flat = spread(p, over: y)
                        expect flat["2001-12"] == 36 and spread(p, over: y, method: share)["2004-01"] == 4
                        expect spread(p, over: y, method: linear)["2001-01"] == 25
                        expect spread(p, over: y, method: linear, at: end)["2001-01"] == 14
                        expect near(aggregate(spread(p, over: y, method: smooth), to: year, by: mean)[2002], 24, 1e-9)

                        model m = regress(y, [flat])
                        expect near(last(predict(m, horizon: 12).mean), m.coef.intercept + 48 * m.coef.flat, 1e-9)
                        expect backtest([m], horizon: 6, origins: 2, known: [flat]).m.mae > 0
                        model carried = regress(y, [spread(p, over: y, extend: true)])
                        expect near(last(predict(carried, horizon: 40).mean), last(predict(m, horizon: 1).mean), 1e-9)
                        """).ok();
    }

    @Test
    void aWeekThatIsStillRunningIsNotSeenAtAnOrigin() {
        String daily = dated("y", day -> true, day -> day.getDayOfYear() + Math.sin(day.getDayOfYear()));
        double[] errors = new double[2];
        for (int run = 0; run < 2; run++) {
            int shock = 1000 * run;
            String weekly = dated(
                    "w",
                    day -> day.getDayOfWeek().getValue() == 1,
                    day -> day.getDayOfYear() + (day.equals(LocalDate.of(2024, 6, 3)) ? shock : 0));
            errors[run] = work.run(daily + weekly + """
                            model m = regress(y, [spread(hamming(w), over: y, method: smooth, extend: true)])
                            let exam = backtest([m], horizon: 3, at: "2024-06-04")
                            """).ok().number("exam.m.mae");
        }
        assertThat(errors[1]).isEqualTo(errors[0]);
    }

    @Test
    void aNumberFillsAnyShareOfGapsAndIsScored() {
        work.write("y.csv", "t,y\n1,4\n2,\n3,\n4,\n5,\n6,\n7,\n8,2\n");
        work.run("""
                        series y = read("y.csv", time: "t").y
                        series whole = fill(y, 0)
                        expect mean(whole) == 0.75 and sum(fill(y, method: zero)) == 6 and sum(fill(y, -1)) == 0
                        expect near(backtest([naive(whole)], horizon: 2, origins: 1).naive.mae, 1, 1e-9)
                        """).ok();
    }
}
