package org.auspex.examples;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Stiffness, delays, jumps, roots and sensitivities, against solutions in closed form. */
class DelaysAndJumpsTest {
    @TempDir
    Path folder;

    private Run run(String spec) {
        return new Workspace(folder).run(spec);
    }

    /** The system's state x at time 3, whatever the spacing of the results. */
    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            state x = 1, y;d(y) = 0;d(x) = -lag(x) | -1 / 6
            state x = 1, y;d(y) = 0;d(x) = lag(x, 1.5) | 4 + 1.5^2 / 2
            param tau = 0.75;state x, y;d(y) = 1;d(x) = lag(y, 2 * tau) | 1.5^2 / 2
            state x, y, born;d(y) = 1;born = y^2;d(x) = born - lag(born, 0.5) | 9 - 2.5^3 / 3
            param tau = 0;state x = 1, y;d(y) = 0;d(x) = -lag(x, tau) | exp(-3)
            state x, y;d(y) = 0;jump(y, at: 0.3) = 1;d(x) = lag(y, 1.1) | 1.6
            state x, y;d(y) = 0;d(x) = -x;jump(x, at: [0, 0.25, 3]) = 2 | 2 * (exp(-3) + exp(-2.75) + 1)
            state y = 8, x;d(y) = 0;d(x) = 0;jump(y, at: [1, 2.2]) = -y / 2;jump(x, at: [1, 2.2]) = y / 2 | 6
            param x0 = 2;state y = 5, x = x0 * y;d(y) = 0;d(x) = -x;start: 0.4 | 10 * exp(-2.6)
            state x = 1, y;d(y) = 0;d(x) = -1e9 * (x - cos(time)) - sin(time) | cos(3)
            state x, y = 1;d(y) = -y;d(x) = 1e7 * (y * (time > 1.3) - x) | exp(-3) / (1 - 1e-7)
            state x, y = 1;d(y) = -y;d(x) = 1e8 * (lag(y, 0.7) - x) | exp(-2.3)
            """)
    void theSolutionIsExact(String lines, String exact) {
        run("system s {\n" + lines.replace(";", "\n") + "\n}\n"
                        + Stream.of("0.5", "1", "3")
                                .map(every -> "expect near(predict(s, to: 3, every: %s).x.control[3], %s, 2e-6)\n"
                                        .formatted(every, exact))
                                .collect(Collectors.joining()))
                .ok();
    }

    @Test
    void aDelayReadsTheDataBeforeTheStartAndTheSolutionAfterIt() {
        new Workspace(folder).write("d.csv", "t,x\n-2,1\n0,1\n");
        run("series x = read(\"d.csv\", time: \"t\").x\nsystem s { d(x) = lag(x) }\nexpect near(predict(s, to: 6).control[6], 1 + 6 + 4^2 / 2 + 2^3 / 6, 1e-6)")
                .ok();
    }

    @Test
    void aSeriesGivesTheJumpsOfASystemWithoutObservations() {
        new Workspace(folder).write("d.csv", "day,dose\n2024-01-01,4\n2024-01-02,0\n2024-01-03,2\n2024-01-04,0\n");
        run("""
                system s {
                  state x
                  d(x) = -x
                  jump(x) = read("d.csv", time: "day").dose
                }
                expect near(predict(s, horizon: 3).control["2024-01-04"], 4 * exp(-3) + 2 * exp(-1), 1e-7)
                """).ok();
    }

    @Test
    void aDifferenceSystemHasRootsAndAStableStructure() {
        Run run = run("""
                system rabbits {
                  state n = line(2, values: [1, 0])
                  param young = line(2, values: [1, 2])
                  n[1] = sum(young * lag(n))
                  n[i] = 0.5 * lag(n[i - 1])
                }
                let rest = equilibria(rabbits).points[1]
                let golden = (1 + sqrt(5)) / 2
                expect near(rest.growth, golden, 1e-9) and near(rest.structure.n_1, golden / (golden + 0.5), 1e-9) and rest.stability == "unstable"
                system swing {
                  state y
                  y = 3 + lag(y) - 0.5 * lag(y, 2)
                }
                let settled = equilibria(swing).points[1]
                expect near(settled.state.y, 6, 1e-9) and near(settled.growth, sqrt(0.5), 1e-9) and settled.stability == "stable"
                """).ok();
        assertThat(run.number("golden")).isGreaterThan(1);
    }

    @Test
    void sharesAndDerivativesAreThoseOfTheFormula() {
        run("""
                system s {
                  param a = 1, b = 2
                  state x = a
                  d(x) = b
                }
                perturbation unsure { ranges: [a: [0, 2], b: [1.5, 2.5]] }
                let blame = sensitivity(predict(s, to: 4, under: unsure))
                expect near(blame.by_time.a[1], 4 / 5, 0.03) and near(blame.by_time.b[4], 16 / 20, 0.03) and near(blame.share.a, 16 / 46, 0.03)
                expect near(blame.derivative.a[4], 1, 1e-6) and near(blame.derivative.b[4], 4, 1e-6) and blame.rest < 0.05
                """).ok();
    }
}
