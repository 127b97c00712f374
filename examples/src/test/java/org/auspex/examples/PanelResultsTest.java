package org.auspex.examples;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import org.auspex.runtime.numerics.Statistics;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What is computed for each key reaches the files, in the unit that was asked for. */
class PanelResultsTest {
    private static final String READ = """
            data d = read("sales.csv", time: "year", key: "sku")
            data m = read("master.csv", key: "sku")
            """;

    @TempDir
    Path folder;

    private Workspace work;

    @BeforeEach
    void writeData() {
        work = new Workspace(folder);
        work.write("sales.csv", """
                sku,year,units
                A,2001,3
                A,2002,5
                A,2003,4
                A,2004,8
                B,2001,30
                B,2002,20
                B,2003,60
                B,2004,40
                """);
        work.write("master.csv", "sku,price\nA,2.5\nB,1\n");
    }

    @Test
    void aBacktestsForecastsAreWrittenBesideWhatHappened() {
        Run run = work.run(READ + "let past = backtest(naive(d.units), horizon: 2, origins: 1).naive.forecasts")
                .ok();
        assertThat(run.text("past.csv")).isEqualTo("""
                sku,origin,time,forecast,actual
                A,2002,2003,5,4
                A,2002,2004,5,8
                B,2002,2003,20,60
                B,2002,2004,20,40
                """);
    }

    @Test
    void listsAndRecordsAreWrittenWhole() {
        String spec = READ + """
                let ends = [first(d.units), last(d.units)]
                let parts = [up: d.units + 1, down: d.units - 1]
                let mixed = [most: max(d.units), twice: 2 * d.units, inner: [ends: ends]]
                let leads = backtest(naive(d.units), horizon: 2, origins: 1).naive.by_lead
                """;
        String cache = folder.resolve("cache").toString();
        Run run = work.run(spec, "--cache", cache).ok();
        assertThat(run.text("ends.csv")).isEqualTo("sku,field,value\nA,[1],3\nA,[2],8\nB,[1],30\nB,[2],40\n");
        assertThat(run.text("parts.csv"))
                .startsWith("sku,field,time,value\nA,up,2001,4\n")
                .endsWith("B,down,2004,39\n");
        assertThat(run.text("mixed.csv")).contains("A,most,8\n", "B,twice[2003],120\n", "B,inner.ends[2],40\n");
        assertThat(run.text("leads.csv")).contains("A,[2].mae,3\n");
        assertThat(work.run(spec, "--cache", cache).ok().stableFiles()).isEqualTo(run.stableFiles());
    }

    @Test
    void theDriversOfEachKeyAddUpToItsMedian() {
        Run run = Shops.in(folder, 2, 40)
                .run(Shops.READ + "forecast f = predict(boosted(d.sales), horizon: 1)\nlet why = f.drivers")
                .ok();
        assertThat(run.column("why", "field")).contains("level");
        assertThat(Statistics.sum(run.numbers("why", "value")))
                .isCloseTo(Statistics.sum(run.numbers("f", "median")), within(1e-6));
    }

    @Test
    void aResultThatCannotHaveItsFileIsWarnedOf() {
        assertThat(work.run(READ + "let failures = sum(d.units)").ok().err()).contains("`failures` gets no CSV file");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            d.units * m.price            | units * price         | 20  | 40
            m.price * d.units / 10       | price * units / 10    | 2   | 4
            d.units / (2 * m.price)      | units / (2 * price)   | 1.6 | 20
            d.units - m.price            | units - price         | 5.5 | 39
            """)
    void aKeysFactIsNoTransformation(String written, String variable, double first, double second) {
        Run run = work.run(READ + "forecast f = predict(naive(" + written + "), horizon: 1)")
                .ok();
        assertThat(run.numbers("f", "mean")).containsExactly(new double[] {first, second}, within(1e-12));
        assertThat(run.column("f", "variable")).containsOnly(variable);
        assertThat(run.err()).doesNotContain("undone");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            naive(d.units / 12)               | true
            naive(first(m.price) * d.units)   | true
            naive(log(d.units * m.price))     | true
            auto(2.5 * d.units)               | true
            naive(log(d.units / 12))          | false
            naive(d.units + 1)                | false
            """)
    void aMereScalingIsUndoneWithAWarning(String model, boolean warned) {
        Run run = work.run(READ + "forecast f = predict(" + model + ", horizon: 1)")
                .ok();
        assertThat(run.column("f", "variable")).containsOnly("units");
        assertThat(run.err().contains("name it first with `series`"))
                .as(run.err())
                .isEqualTo(warned);
    }
}
