package org.auspex.examples;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A test does not depend on how its restriction is spelt. */
class HypothesisTest {
    private static final String MODEL = """
            data d = read("d.csv", time: "n")
            system m {
              param c, a, b
              d.y ~ c + a * d.x + b * d.z
            }
            """;

    private final double[][] rows = new double[30][];
    private Workspace work;

    @BeforeEach
    void write(@TempDir Path folder) {
        work = new Workspace(folder);
        Random random = new Random(3);
        StringBuilder csv = new StringBuilder("n,x,z,y\n");
        for (int n = 0; n < rows.length; n++) {
            double x = random.nextGaussian();
            double z = random.nextGaussian();
            rows[n] = new double[] {x, z, 1 + 0.9 * x + 0.5 * z + random.nextGaussian()};
            csv.append(n + 1 + "," + x + "," + z + "," + rows[n][2] + "\n");
        }
        work.write("d.csv", csv.toString());
    }

    @Test
    void spellingsOfOneRestrictionAgree() {
        List<List<String>> restrictions = List.of(
                List.of("a == 6 * b", "a / b == 6", "b / a == 1 / 6", "log(a) == log(6 * b)", "(a - 6 * b)^3 == 0"),
                List.of("a == 6 * b", "a == 6 * b and a / b == 6"),
                List.of("a == -50 * b", "a / b == -50"),
                List.of("a > 6 * b", "a / b > 6", "b / a < 1 / 6"),
                List.of("a > 0.1 * b", "a / b > 0.1", "exp(a) > exp(0.1 * b)"),
                List.of("8 * b < a < 9 * b", "8 < a / b < 9"),
                List.of("c == 5", "1 / c == 0.2", "log(c - 4) == 0"),
                List.of("a == 1 and b == 2 * c", "a^3 == 1 and b / c == 2"),
                List.of("a == 1 and c < 0", "log(a) == 0 and exp(c) < 1"));
        StringBuilder spec = new StringBuilder(MODEL);
        for (int r = 0; r < restrictions.size(); r++) {
            for (int s = 0; s < restrictions.get(r).size(); s++) {
                spec.append("let h" + r + "_" + s + " = hypothesis(m, "
                        + restrictions.get(r).get(s) + ")\n");
            }
        }
        Run run = work.run(spec.toString()).ok();
        for (int r = 0; r < restrictions.size(); r++) {
            for (int s = 1; s < restrictions.get(r).size(); s++) {
                for (String field : List.of(".statistic", ".df", ".p", ".p_opposite", ".confidence")) {
                    assertThat(run.number("h" + r + "_" + s + field))
                            .as(restrictions.get(r).get(s) + field)
                            .isCloseTo(run.number("h" + r + "_0" + field), within(1e-6));
                }
                assertThat(run.notes("h" + r + "_" + s)).isEmpty();
            }
        }
    }

    /** Of the fit with given slopes and a free intercept. */
    private double squares(double a, double b) {
        double sum = 0;
        double squares = 0;
        for (double[] row : rows) {
            double error = row[2] - a * row[0] - b * row[1];
            sum += error;
            squares += error * error;
        }
        return squares - sum * sum / rows.length;
    }

    @Test
    void aCurvedRestrictionGivesTheFOfTheRestrictedFit() {
        Run run = work.run(MODEL + "let product = hypothesis(m, a * b == 1)\nlet ratio = hypothesis(m, a == 1 / b)")
                .ok();
        double restricted = Double.POSITIVE_INFINITY;
        for (int step = 1; step < 50_000; step++) {
            restricted = Math.min(restricted, squares(step / 1e4, 1e4 / step));
        }
        double free = squares(run.number("m.coef.a"), run.number("m.coef.b"));
        double f = (restricted - free) / (free / (rows.length - 3));
        assertThat(run.number("product.f")).isCloseTo(f, within(1e-5));
        assertThat(run.number("ratio.f")).isCloseTo(f, within(1e-5));
    }

    @Test
    void whatCannotBeCountedOrMetIsSaid() {
        assertThat(work.run(MODEL + "let h = hypothesis(m, a^2 + b^2 == 0)")
                        .ok()
                        .notes("h"))
                .contains("counted as one restriction");
        work.run(MODEL + "let h = hypothesis(m, a^2 == -1)").failsWith(2, "no values of the coefficients");
    }
}
