package org.auspex.examples;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What {@code known:} may show a backtest. */
class KnownRegressorsTest {
    @TempDir
    Path folder;

    private Run run(String spec) {
        Random random = new Random(4);
        StringBuilder csv = new StringBuilder("t,y,x\n");
        StringBuilder other = new StringBuilder("t,y,x\n");
        for (int t = 1; t <= 60; t++) {
            double x = 5 + 20 * random.nextDouble();
            double z = random.nextGaussian();
            csv.append(t + "," + (50 + 10 * Math.log(x) + 3 * z + 0.01 * random.nextGaussian()) + "," + x + "\n");
            other.append(t + "," + z + "," + z + "\n");
        }
        Workspace work = new Workspace(folder);
        work.write("d.csv", csv.toString());
        work.write("copy.csv", csv.toString());
        work.write("other.csv", other.toString());
        return work.run(
                "data d = read(\"d.csv\", time: \"t\")\ndata other = read(\"other.csv\", time: \"t\")\n" + spec);
    }

    private Run exam(String target, String known) {
        return run("""
                series target = %s
                series k = %s
                let exam = backtest([regress(target, [k])], horizon: 4, origins: 2, known: [k])
                """.formatted(target, known));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            d.y | lag(target)
            d.y | moving_average(d.y, 3) + d.x
            d.y | fill(lag(d.y, 2))
            d.y | lag(read("./d.csv", time: "t", from: 3).Y)
            d.y | read("copy.csv", time: "t").y
            d.y | naive(d.y).fitted
            d.y | d.x - mean(d.y)
            fill(log(d.y)) | d.y
            only(d.y, d.x > 6) | lag(d.y)
            """)
    void aSeriesMadeFromTheTargetIsRefused(String target, String known) {
        exam(target, known).failsWith(2, "`k` cannot be known in advance", "spec.apx:5:", "take it out of `known:`");
    }

    @Test
    void aVariableOfASystemIsRefused() {
        run("""
                series y = d.y
                series x = d.x
                series before = lag(x)
                system both {
                  param a, b
                  y ~ a * before
                  x ~ b * lag(y)
                }
                let exam = backtest([both], horizon: 4, origins: 2, known: [before])
                """).failsWith(2, "`before` cannot be known in advance");
    }

    @ParameterizedTest
    @ValueSource(strings = {"d.x", "hamming(lag(d.x))", "other.y", "[d.y, d.x][2]"})
    void anotherColumnIsTaken(String known) {
        assertThat(exam("d.y", known).ok().notes("exam")).isEmpty();
    }

    @Test
    void aPartOfTheTargetIsTakenWithAWarning() {
        assertThat(exam("d.y * d.x", "hamming(d.x)").ok().err()).contains("made in part from the column x");
    }

    @Test
    void regressorsOfOneNameEachGetTheirOwnFuture() {
        Run run = run("""
                series x = log(d.x)
                model m = regress(d.y, [x, other.x])
                let exam = backtest([m], horizon: 4, origins: 3, known: [d.x, other.x])
                collective both {
                  members: [m, naive(d.y)]
                  combine: inverse_error
                }
                """).ok();
        assertThat(run.number("exam.m.mae")).isLessThan(0.03);
        assertThat(run.number("both.weights.m")).isGreaterThan(0.99);
    }

    @Test
    void modelsChosenOnAllTheDataAreScoredWithAWarning() {
        Run run = run("let exam = backtest(pareto([naive(d.y), drift(d.y)]), horizon: 1, origins: 2)");
        assertThat(run.ok().err()).contains("chosen on all the data");
    }
}
