package org.auspex.examples;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Systems: what is refused, and what happens when members blow up. */
class SystemTest {
    private static final String DATA = """
            data ussr = read("ussr.csv", time: "year")
            series Y = ussr.Y
            series K = ussr.K
            series L = ussr.L
            """;

    private static final String VOLTERRA = DATA + """
            system s {
              param k0, kk, kl, l0, lk, ll
              d(K) / K ~ k0 + kk * K + kl * L
              d(L) / L ~ l0 + lk * K + ll * L
            }
            """;

    @TempDir
    Path folder;

    private Run run(String spec) {
        return new Workspace(folder).withData().run(spec);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            Y ~ floor(a) * K + b | not smooth in `a`
            a * Y ~ b * K | the left side holds the param `a`
            sin(Y) ~ a + b * K | cannot solve `sin(Y)` for `Y`
            lag(Y) ~ a + b * K | no variable to solve for
            Y ~ a * K; Y ~ b * L | `Y` already has an equation
            Y ~ a * K + b * Y | depends on itself
            Y = a * K; K ~ b * L | nothing determines `a`
            Y ~ a + b * K; given a != b | made of comparisons
            Y ~ a + b * K; given a * b == 1 | not linear in the params
            Y ~ a + b * K; given a == K | about params and numbers only
            Y ~ a + b * K; given a == b == 1; given a + b == 3 | contradicts
            d(Y) ~ a + b * Y; solver: rk4(step: 0.3) | does not divide
            """)
    void aWrongSystemIsRefusedAtItsLine(String lines, String cause) {
        run(DATA + "system s {\nparam a, b\n" + lines.replace(';', '\n') + "\n}")
                .failsWith(2, cause, "spec.apx:");
    }

    @Test
    void divergedMembersAreCountedAndTooManyFailTheRun() {
        String forecast = "forecast f = predict(s, to: 2120, under: p)\nperturbation p {\nparameters: normal\n";
        run(VOLTERRA + forecast + "max_diverged: 0.0001 }")
                .failsWith(3, "of 4,000 members", "diverged by 2120", "max_diverged");
        Run run = run(VOLTERRA + forecast + "max_diverged: 0.5 }").ok();
        assertThat(run.number("f.diverged")).isBetween(1.0, 2000.0);
        assertThat(run.notes("f")).contains((int) run.number("f.diverged") + " of 4,000 members");
        assertThat(run.column("f", "mean")).doesNotContain("");
    }

    @ParameterizedTest
    @ValueSource(ints = {4000, 40_000})
    void aFewMembersThatDominateTheMomentsDrawAWarning(int members) {
        assertThat(
                        run("system s { state u\nparam a = 1\nd(u) = 1 / a^2 }\nperturbation p { ranges: [a: [0.0001, 5]]\nmembers: "
                                        + members + " }\nforecast f = predict(s, to: 1, under: p)")
                                .ok()
                                .notes("f"))
                .contains("mean and sd are unreliable");
    }

    @Test
    void aControlThatBlowsUpIsAnError() {
        run(DATA + "system s { d(Y) = Y^2 }\nforecast f = predict(s, horizon: 9)")
                .failsWith(3, "blows up at 199");
    }

    @Test
    void noiseInARateIsMeasuredOverOnePeriod() {
        Random random = new Random(3);
        double[] walk = new double[2000];
        Arrays.setAll(walk, i -> i == 0 ? 0 : walk[i - 1] + random.nextGaussian());
        Workspace work = new Workspace(folder);
        Run run = work.run(work.monthly(walk) + "system s { param a\nd(y) ~ a }\nforecast f = predict(s, horizon: 9)")
                .ok();
        assertThat(run.numbers("f", "sd")[8]).isCloseTo(3, withinPercentage(6));
    }

    @Test
    void aSystemGoesWhereverAModelGoes() {
        Run run = run(VOLTERRA + """
                collective c { members: [s, drift(K)] }
                forecast both = predict(c, horizon: 1)
                forecast own = predict(s, horizon: 1)
                forecast other = predict(drift(K), horizon: 1)
                let exam = backtest([s], horizon: 2, origins: 3)
                expect near(both.control[1991], (own.K.control[1991] + other.control[1991]) / 2, 1e-9)
                expect exam.s.K.mape < 2 and exam.s.L.n == 6
                """).ok();
        assertThat(run.column("both", "variable")).containsExactly("K");
    }
}
