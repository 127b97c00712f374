package org.auspex.examples;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Differential equations whose rates are not smooth, against solutions in closed form. */
class SwitchTest {
    @TempDir
    Path folder;

    private Run run(String spec, String... options) {
        return new Workspace(folder).run(spec, options);
    }

    /** The system's state x at time 12, whatever the spacing of the results. */
    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            state x = 1;d(x) = -3 * x * (0.4 <= mod(time, 1) < 0.41) | exp(-0.36)
            state x = 1;d(x) = 1e6 * (7.3 <= time < 7.300001) | 2
            state x;d(x) = (time >= 5) - x | 1 - exp(-7)
            state x;d(x) = (time > 5.5) - x | 1 - exp(-6.5)
            state x;d(x) = 1 + 1e3 * (time == 5) | 12
            state x;d(x) = (t > 4) | 9
            state x;d(x) = (abs(time - 3.33) < 0.001) | 0.002
            state x;d(x) = ((time - 3.33)^2 < 1e-6) | 0.002
            state x;d(x) = (sin(2 * pi * time) > cos(0.001)) | 12 * 0.001 / pi
            state x;d(x) = (time > 3.3 and not time > 3.31 or time > 11.99) | 0.02
            state x;d(x) = floor(time / 0.7) | 0.7 * 136 + 17 * 0.1
            state x;d(x) = ceil(time) - round(time) | 6
            state x;d(x) = floor(time + 0.001) - floor(time) | 0.012
            state x;d(x) = sign(time - 4.21) - sign(time - 4.22) | 0.02
            state x;d(x) = max(0, 1 - 1000 * abs(time - 8.37)) | 0.001
            state x;d(x) = min(1, 1000 * abs(time - 8.37)) | 11.999
            state x;d(x) = sqrt(mod(time, 1)) | 8
            state x;d(x) = sqrt(max(time - 8, 0)) | 16 / 3
            state x;d(x) = time^7 | 12^8 / 8
            state x;d(x) = exp(-((time - 7.37) / 0.001)^2) | 0.001 * sqrt(pi)
            state x;d(x) = tanh(1e4 * (time - 2.3)) - tanh(1e4 * (time - 2.31)) | 0.02
            state x;d(x) = exp(1e6 * (cos(2 * pi * (time - 0.37)) - 1)) | 12 / sqrt(2e6 * pi) * (1 + 1 / 8e6)
            state x, on;on = (2.3 < time < 2.31);d(x) = 100 * on | 1
            state x, y;d(y) = 1;d(x) = (5.3 < y < 5.301) | 0.001
            state x, y;d(y) = 1;d(x) = ((y - 5.3)^2 < 1e-6) | 0.002
            state x, y;d(y) = 1;d(x) = exp(-((y - 7.37) / 0.01)^2) | 0.01 * sqrt(pi)
            state x, y;d(y) = 2 * pi;d(x) = exp(1e6 * (sin(y) - 1)) | 12 / sqrt(2e6 * pi) * (1 + 1 / 8e6)
            state x, y;d(y) = 2;d(x) = (mod(y, 1) < 0.001) | 0.012
            state x, u, v = 1;d(u) = v;d(v) = -u;d(x) = (u > cos(0.1)) | 0.4
            state x = 1;d(x) = x * (x < 2) + (x >= 2) | 14 - log(2)
            state x = 1;d(x) = min(x, 2) | 26 - 2 * log(2)
            state x = 1;d(x) = 1 / floor(x) | 5 + 2 / 5
            state x = -1;d(x) = abs(x) + 1 - max(x, 0) | 12 - log(2)
            state x = 3;d(x) = -(x > 0) | 0
            state x = 3;d(x) = -sign(x) | 0
            state x = 4;d(x) = -sqrt(x) | 0
            state x = 4;d(x) = -sqrt(max(x, 0)) | 0
            state x = 1;d(x) = time / 10 - (x > 0) | 0.2
            state x, n = 40;d(n) = 2 - 5 * (n > 50);d(x) = 5 * (n > 50) | 14
            state x, n = 40;d(n) = 2 - 5 * (n > 50);d(x) = 5 * (n / 100 > 0.5) | 14
            state x, n = 40;d(n) = 2 * (log(n) < log(50)) - 3 * floor(n / 50);d(x) = (2500 > n^2) | 5 + 7 * 0.6
            state x, n = 40;d(n) = 2 * (n < 50) - 3 * (50 <= n);d(x) = (n < 50) | 5 + 7 * 0.6
            state x = 40;d(x) = 2 - 5 * (x > 50 - 10 * (time > 10)) | 44
            state x = 40;d(x) = 2 - 5 * (x > 50 + time / 2) | 56
            state x = 50;d(x) = 2 - 5 * (x > 50) + 8 * (time > 10) | 60
            state x, a = 1, b = 1;d(a) = 1 - 3 * (a > 0);d(b) = 3 * (a > 0) - 2 * (b > 0);d(x) = 2 * (b > 0) | 14
            state x, a, b;d(a) = 1 - 3 * (a > 0 and b > 0);d(b) = 2 - 3 * (a > 0 and b > 0);d(x) = 3 * (a > 0 and b > 0) | 12
            state x, n = 1, y = 2;d(n) = 0.5 - (n + n > 0);d(y) = tanh(min(n * y, n));d(x) = (n + n > 0) | 7
            state x, y = -3;d(y) = 1;d(x) = max(y - 20 * (y > 0), 0) + 1 | 12
            state x = 3.5, v;d(x) = v;d(v) = -x - sign(v) | -0.5
            state x = 1, y = 1;d(x) = 0.1 * max(x, y);d(y) = 0.1 * min(x, y) | exp(1.2)
            state x = 1, y = 2;d(x) = 1 + 9 * max(y - x, 0);d(y) = 1 - 9 * max(y - x, 0) | 13.5
            """)
    void everySwitchIsLocated(String lines, String answer) {
        StringBuilder spec = new StringBuilder("system s {\n" + lines.replace(';', '\n') + "\n}\n");
        String x = lines.substring(0, lines.indexOf(';')).contains(",") ? ".x" : "";
        for (String every : List.of("1", "0.3", "12")) {
            spec.append("expect near(predict(s, to: 12, every: %s)%s.control[12], %s, 1e-12 + 2e-6 * abs(%3$s))\n"
                    .formatted(every, x, answer));
        }
        run(spec.toString()).ok();
    }

    @Test
    void fixedStepsAreSplitAtSwitchesToo() {
        Run run = run("""
                system s { state x = 1, n = 40
                  d(x) = -3 * x * (0.3 <= mod(time, 1) < 0.31)
                  d(n) = 2 - 5 * (n > 50.1)
                  solver: rk4 }
                forecast f = predict(s, to: 12)
                expect near(f.x.control[12], exp(-0.36), 1e-7) and f.n.control[12] == 50.1
                system decay { state y = 1
                  d(y) = -y / 2
                  solver: rk4 }
                expect predict(decay, to: 12, every: 6).control[12] == predict(decay, to: 12).control[12]
                """).ok();
        assertThat(run.err()).isEmpty();
    }

    @Test
    void fixedStepsThatAreTooLongDrawAWarning() {
        assertThat(run("""
                system s { state x
                  d(x) = 100 * exp(-((time - 1.06) / 0.01)^2)
                  solver: rk4 }
                forecast f = predict(s, to: 3)
                """).ok().err()).contains("too long to follow x", "1.772");
    }

    @Test
    void eachMemberHasItsOwnSwitches() {
        // With the start uniform on (1, 3), the time above it by 4 is uniform on (1, 3) too.
        String spec = """
                system s { state x, y, z
                  param start = 2
                  d(x) = (time > start)
                  d(y) = 1 - 2 * (y > start)
                  d(z) = 2 * (y > start) }
                perturbation p { members: 1000
                  ranges: [start: [1, 3]] }
                forecast f = predict(s, to: 4, under: p)
                expect near(f.x.sd[4], 2 / sqrt(12), 0.03) and near(f.x.mean[4] + f.y.mean[4], 4, 1e-9)
                expect near(f.z.sd[4], f.x.sd[4], 1e-9)
                """;
        assertThat(run(spec, "--threads", "1").ok().stableFiles())
                .isEqualTo(run(spec, "--threads", "2").stableFiles());
    }

    @Test
    void aRegressorThatStepsActsFromItsOwnTime() {
        new Workspace(folder)
                .write(
                        "d.csv",
                        "n,y,dose,heat\n1,0,0,1\n2,0,0,2\n3,0,0,4\n4,0,0,3\n5,0,0,0\n6,,10,4\n7,,0,1\n8,,0,2\n");
        String system =
                "data d = read(\"d.csv\", time: \"n\")\nseries y = d.y\nsystem s { d(y) = %s }\nforecast f = predict(s, to: 8)\n";
        Run steps = run(system.formatted("d.dose")).ok();
        assertThat(steps.numbers("f", "control"))
                .usingComparatorWithPrecision(1e-9)
                .containsExactly(0, 10, 10);
        assertThat(steps.notes("s")).contains("dose holds until the next");
        assertThat(run(system.formatted("d.dose\nbetween: lines")).ok().numbers("f", "control"))
                .usingComparatorWithPrecision(1e-9)
                .containsExactly(5, 10, 10);
        assertThat(run(system.formatted("d.heat\nbetween: steps")).ok().numbers("f", "control"))
                .usingComparatorWithPrecision(1e-9)
                .containsExactly(0, 4, 5);
        // The line from 0 to 4 is above 3 for a quarter of a period, and that from 4 to 1 for a third.
        assertThat(run(system.formatted("lag(d.heat > 3)")).ok().numbers("f", "control"))
                .usingComparatorWithPrecision(1e-9)
                .containsExactly(0, 0.25, 0.25 + 1.0 / 3);
    }

    @Test
    void aJumpChangesHowPerturbationsGrow() {
        // A head start of h at speed 1 becomes one of 3 h at speed 3.
        run("""
                system s { state x
                  d(x) = 1 + 2 * (x > 1) }
                expect near(singular_vectors(s, interval: 2).growth[1], 3, 1e-6)
                """).ok();
    }

    @Test
    void aStateThatDiesDownKeepsItsDigitsUnlessTheyAreGivenUp() {
        String spec =
                "system s { state x = 1\nd(x) = 10 * (time - 5) * x\n%s }\nforecast f = predict(s, to: 10, every: 10)";
        assertThat(run(spec.formatted("")).ok().numbers("f", "control")[0]).isBetween(0.99999, 1.00001);
        assertThat(run(spec.formatted("solver: adaptive(absolute: 0.001)")).ok().text("report.html"))
                .contains("absolute 0.001");
    }

    @Test
    void whatCannotBeFollowedIsRefused() {
        run("system s { state x\nd(x) = (mod(time, 1e-6) < 5e-7) }\nforecast f = predict(s, to: 1)")
                .failsWith(3, "switch or swing too often");
        run("system s { state x = 1\nd(x) = x^2 * (time > 0.5) }\nforecast f = predict(s, to: 3)")
                .failsWith(3, "blows up at 2");
    }
}
