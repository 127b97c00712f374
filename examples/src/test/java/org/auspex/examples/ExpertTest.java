package org.auspex.examples;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import org.auspex.runtime.numerics.Statistics;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Experts, and collectives ranked by judgement. */
class ExpertTest {
    private static final String DATA = "data nile = read(\"nile.csv\", time: \"year\")\nseries y = nile.flow\n";
    private static final String MIXED = DATA + """
            expert a { about: y
              at: [1973, 1975]
              edges: [[0, 100], [0, 100, 300]]
              probabilities: [[1], [0.5, 0.5]] }
            expert b { about: y
              at: [1974, 1975]
              edges: [450, 550, 650, 750]
              param low, middle, high
              given low < middle > high }
            model m = naive(y)
            collective c { members: [m, a, b]
              combine: ranked
              given m < a < b }
            """;

    @TempDir
    Path folder;

    private Run run(String spec) {
        return new Workspace(folder).withData().run(spec);
    }

    @Test
    void givesThePapersCountsAndAnExactMixture() {
        Run run = run(MIXED + """
                forecast f = predict(c, to: 1975)
                forecast own = predict(m, to: 1975)
                expect b.vectors == 1700 and c.vectors == 833 and near(b.coef.middle, 0.6172, 5e-5) and near(c.weights.m, 0.1061, 5e-5)
                expect c.outweighs.b.m == 1 and c.outweighs.m.a == 0
                expect near(f.mean[1975], c.weights.m * 740 + c.weights.a * 125 + c.weights.b * 600, 1e-9)
                expect near(probability(f < 200)[1975], c.weights.a * 0.75 + c.weights.m * probability(own < 200)[1975], 1e-9)
                expect near(probability(f < f.hi80[1975])[1975], 0.9, 1e-9)
                expect near(f.least_mean[1975], 0.49 * 125 + 0.51 * 600, 1e-9) and near(f.greatest_mean[1975], 0.01 * 125 + 0.99 * 600, 1e-9)
                """).ok();
        assertThat(run.column("f", "time")).containsExactly("1975");
        assertThat(run.result("f.mean")).hasSize(1);
    }

    @Test
    void anExpertCanJoinAnAverage() {
        Run run = run(MIXED
                        + "collective plain { members: [m, b] }\nforecast f = predict(plain, to: 1975)\nexpect near(f.median[1974], 670, 1e-9)")
                .ok();
        assertThat(run.column("f", "time")).containsExactly("1974", "1975");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            forecast f = predict(c, to: 1974) | `a` says nothing about 1974
            let x = predict(c, to: 1975).mean[1973] | `b` says nothing about 1973
            let x = total(predict(b, to: 1975)) | `b` says nothing about 1971
            collective k { members: [m, a];given m < a } | only with `combine: ranked`
            collective k { members: [m, a];combine: ranked;given m < b } | `b` is not one of the members
            """)
    void aMixtureRefusesWhatItCannotSay(String lines, String cause) {
        run(MIXED + lines.replace(';', '\n')).failsWith(2, cause, "spec.apx:");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            at: 1975;edges: [1, 2, 3];probabilities: [0.5, 0.4] | sum to 0.9
            at: 1975;edges: [1, 3, 2];probabilities: [0.5, 0.5] | 2 follows 3
            at: 1960;edges: [1, 2];probabilities: [1] | inside the history
            at: 1975;edges: [1, 2, 3];param p, q, r | 3 params for 2 intervals
            at: 1975;edges: [1, 2, 3] | either `probabilities:` or
            at: 1975;edges: [1, 2, 3];param p, q;given p * q < 0.1 | not linear
            at: 1975;edges: [1, 2, 3];param p, q;given p + q < 1 | can meet `p + q < 1`
            at: 1975;edges: [1, 2, 3, 4];param p, q, r;given p == q == r | try `step: 1 / 300`
            at: 1975;edges: [1, 2, 3, 4];param p, q, r;given p < q;given q < r;given r < p;given q <= p | other: `p < q` (line 8) and `q <= p` (line 11)
            """)
    void aWrongViewIsRefused(String lines, String cause) {
        run(DATA + "expert e {\nabout: y\n" + lines.replace(';', '\n') + "\n}").failsWith(2, cause, "spec.apx:");
    }

    @Test
    void twelveOutcomesAreSampled() {
        run(DATA + """
                expert e { about: y
                  at: 1975
                  edges: [0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12]
                  param a, b, c, f, g, h, j, k, l, m, n, o
                  given a + b + c + f == 0.4 }
                expect 0 < e.sampling_error.a < 0.001 and near(e.coef.a, 0.1, 4 * e.sampling_error.a) and near(e.coef.o, 0.075, 4 * e.sampling_error.o)
                """).ok();
    }

    @Test
    void eachTimeMayHaveItsOwnUnknowns() {
        run(DATA + """
                expert e { about: y
                  at: [1975, 1980]
                  edges: [0, 1, 2]
                  step: 1 / 2
                  param low, high, later_low, later_high
                  given later_low < low }
                expect e.vectors == 3 and near(predict(e, to: 1980).mean[1980], 1.5 - 1 / 6, 1e-12)
                """).ok();
    }

    @Test
    void anExplosiveAutoregressionDrawsAWarning() {
        Workspace work = new Workspace(folder);
        assertThat(work.run(work.monthly(Statistics.tabulate(30, i -> Math.pow(1.2, i) + i % 3))
                                + "model m = optimal_ar(y)")
                        .ok()
                        .notes("m"))
                .contains("explosive");
    }
}
