package org.auspex.examples;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.Random;
import java.util.stream.IntStream;
import org.auspex.runtime.numerics.Statistics;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A lead counts from the last observation. */
class EmptyRowsTest {
    @TempDir
    Path folder;

    /** A naive forecast of white noise is far too wide at later leads, so a wrong lead shows. */
    private static double[] noise(int length, int empty) {
        Random random = new Random(3);
        return Statistics.tabulate(length + empty, t -> t < length ? 100 + random.nextGaussian() : Double.NaN);
    }

    private double[] upperEdge(String model, double[] values, int horizon) {
        Workspace work = new Workspace(folder);
        return work.run(work.monthly(values) + "forecast f = predict(" + model + ", horizon: " + horizon + ")")
                .ok()
                .numbers("f", "hi95");
    }

    @ParameterizedTest
    @ValueSource(strings = {"calibrated(naive(y))", "calibrated(bounded(drift(log(y)), lower: 0))", "auto(y)"})
    void emptyLastRowsLeaveEachTimesBandAlone(String model) {
        assertThat(upperEdge(model, noise(22, 6), 3))
                .containsExactly(Arrays.copyOfRange(upperEdge(model, noise(22, 0), 9), 6, 9));
    }

    @Test
    void anOriginInsideAGapGivesNoErrorAtTooShortALead() {
        double[] values = noise(600, 0);
        IntStream.range(0, 600).filter(t -> t % 12 < 10).forEach(t -> values[t] = Double.NaN);
        Workspace work = new Workspace(folder);
        Run run = work.run(work.monthly(values) + """
                        forecast f = predict(calibrated(naive(y), origins: 300), horizon: 1, levels: 50)
                        """).ok();
        // The quartile of a difference of two standard normal values.
        assertThat(run.numbers("f", "hi50")[0] - run.numbers("f", "median")[0]).isCloseTo(0.95, within(0.3));
    }

    @Test
    void aPanelsPoolIsReadAtEachKeysOwnLead() {
        double[] values = noise(20 * 8, 0);
        StringBuilder csv = new StringBuilder("id,t,y\n");
        IntStream.range(0, values.length)
                .forEach(i -> csv.append(i / 20 + "," + (i % 20 + 1) + "," + values[i] + "\n"));
        String spec = "forecast f = predict(calibrated(naive(read(\"p.csv\", time: \"t\", key: \"id\").y)), to: 25)";
        Workspace work = new Workspace(folder);
        work.write("p.csv", csv.toString());
        double full = work.run(spec).ok().numbers("f", "hi95")[4];
        work.write("p.csv", csv + "0,21,\n0,22,\n0,23,\n0,24,\n");
        assertThat(work.run(spec).ok().numbers("f", "hi95")[0]).isEqualTo(full);
    }

    @Test
    void aFillWrittenInsideAModelIsNotScoredAgainstItsOwnGuesses() {
        Workspace work = new Workspace(folder);
        Run run = work.run(work.monthly(1, 2, 3, 4, Double.NaN, 10)
                + "let exam = backtest([naive(fill(y))], horizon: 2, origins: 1)");
        assertThat(run.ok().number("exam.naive.mae")).isEqualTo(6);
    }

    @Test
    void aForecastFromFilledValuesSaysSo() {
        Workspace work = new Workspace(folder);
        Run run = work.run(work.monthly(noise(30, 4)) + "forecast f = predict(naive(fill(y)), horizon: 1)");
        assertThat(run.ok().err()).contains("ends in 4 filled values");
    }
}
