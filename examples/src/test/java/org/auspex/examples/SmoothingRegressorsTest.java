package org.auspex.examples;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import java.util.Random;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Regressors in exponential smoothing and Theta, against ARIMA and against planted effects. */
class SmoothingRegressorsTest {
    private static final int LENGTH = 120;
    private static final int HORIZON = 4;

    private Workspace work;

    @BeforeEach
    void open(@TempDir Path folder) {
        work = new Workspace(folder);
    }

    /**
     * Writes y = level + season - 3 price + 8 offer + noise, where the level and the price both wander, so that least squares
     * on the levels is spurious. The price jumps by 6 after the history; {@code all} goes on through that.
     */
    private String shops(int keys, double swing) {
        Random random = new Random(7);
        StringBuilder csv = new StringBuilder("id,t,all,price,offer\n");
        for (int key = 0; key < keys; key++) {
            double level = 300;
            double price = 20;
            for (int t = 1; t <= LENGTH + HORIZON; t++) {
                price += 0.3 * random.nextGaussian() + (t == LENGTH + 1 ? 6 : 0);
                int offer = random.nextInt(6) == 0 ? 1 : 0;
                double error = 2 * random.nextGaussian();
                double y = (level + error) * (1 + swing * (t % 4 - 1.5)) - 3 * (price - 20) + 8 * offer;
                level += 0.5 * error;
                csv.append("k" + key + "," + t + "," + y + "," + price + "," + offer + "\n");
            }
        }
        work.write("d.csv", csv.toString());
        return """
                data d = read("d.csv", time: "t", period: 4%s)
                series y = only(d.all, t <= %s)
                series price = d.price
                series offer = d.offer
                """.formatted(keys > 1 ? ", key: \"id\"" : "", LENGTH);
    }

    @Test
    void aLocalLevelIsARegressionWithMovingAverageErrors() {
        work.run(shops(1, 0) + """
                        model e = ets(y, [price, offer], additive, none, none)
                        model a = arima(y, [price, offer], order: [0, 1, 1], seasonal: [0, 0, 0], constant: false)
                        expect near(e.coef.price, a.coef.price, 0.1 * a.se.price) and near(e.se.price / a.se.price, 1, 0.04)
                        expect near(e.coef.offer, a.coef.offer, 0.1 * a.se.offer) and near(e.se.offer / a.se.offer, 1, 0.04)
                        expect near(e.coef.alpha, 1 + a.coef.ma1, 0.02) and near(e.sigma / a.sigma, 1, 0.01)
                        expect near(last(predict(e, horizon: 4).mean), last(predict(a, horizon: 4).mean), 0.5)
                        """).ok();
    }

    /** At a fixed alpha of 0 the level is an intercept, and the bands are those of the textbook. */
    @Test
    void aLevelThatNeverMovesIsLeastSquares() {
        work.run(shops(1, 0) + """
                        model e = ets(y, [price, offer], additive, none, none, alpha: 0)
                        model r = regress(y, [price, offer])
                        expect near(e.coef.price, r.coef.price, 1e-3) and near(e.se.price / r.se.price, 1, 1e-3)
                        expect near(last(predict(e, horizon: 4).sd) / last(predict(r, horizon: 4).sd), 1, 0.015)
                        """).ok();
    }

    @ParameterizedTest
    @CsvSource({"ets, 0", "ets, 0.1", "theta, 0.1"})
    void plantedEffectsAndTheFutureLieInTheirBands(String method, double swing) {
        int keys = 100;
        Run run = work.run(shops(keys, swing) + """
                        model m = %s(y, [price, offer])
                        forecast f = predict(m, horizon: 4, levels: [80])
                        let z = (m.coef.price + 3) / m.se.price
                        let w = (m.coef.offer - 8) / m.se.offer
                        let inside = mean(d.all > f.lo80 and d.all < f.hi80)
                        let bias = mean(z, by: [])
                        let spread = mean((z^2 + w^2) / 2, by: [])
                        let covered = mean(inside, by: [])
                        """.formatted(method)).ok();
        assertThat(run.number("bias")).isCloseTo(0, within(0.3));
        assertThat(run.number("spread")).isBetween(0.75, 1.35);
        assertThat(run.number("covered")).isBetween(0.72, 0.88);
    }

    @ParameterizedTest
    @ValueSource(strings = {"price", "only(price, t > 3 and t != 50 and (t < 115 or t > 120))"})
    void pathsAgreeWithTheBandsAcrossGaps(String regressor) {
        Run run = work.run(shops(1, 0) + """
                        series x = %s
                        model m = ets(only(y, t != 70), [x, offer], error: additive)
                        forecast f = predict(m, horizon: 4)
                        perturbation s { members: 4000
                          parameters: normal
                          noise: normal }
                        forecast g = predict(m, horizon: 4, under: s)
                        expect near(first(g.sd) / first(f.sd), 1, 0.04) and near(last(g.sd) / last(f.sd), 1, 0.04)
                        expect near(m.coef.x, -3, 3 * m.se.x) and first(f.sd) > 1.5 * m.sigma
                        """.formatted(regressor)).ok();
        assertThat(run.notes("m").contains("missing in the last 6 periods")).isEqualTo(!regressor.equals("price"));
    }

    @ParameterizedTest
    @ValueSource(strings = {"ets", "theta"})
    void futuresComeFromDataAssumptionsAndModels(String method) {
        work.run(shops(1, 0.1) + """
                        series x = only(price, t <= 120)
                        model m = METHOD(y, [x, offer])
                        forecast low = predict(m, horizon: 4, assume: [x: 20])
                        forecast high = predict(m, horizon: 4, assume: [x: 21])
                        forecast held = predict(m, horizon: 4, assume: [x: x[120]])
                        forecast open = predict(m, horizon: 4, assume: [x: naive(x)])
                        expect near(last(high.mean - low.mean), m.coef.x, 1e-9) and last(open.sd) > last(held.sd)
                        model plain = METHOD(y)
                        let exam = backtest([m, plain], horizon: 2, origins: 12, known: [x, offer], refit: false)
                        expect exam.m.mae < exam.plain.mae
                        """.replace("METHOD", method)).ok();
    }

    @Test
    void whatTheSeasonExplainsIsDroppedOnlyBesideASeason() {
        Run run = work.run(shops(1, 0.1) + """
                        model both = ets(only(y, t != 9), [offer, price, seasons()], season: additive)
                        model terms = ets(y, [offer, price, seasons()], season: none)
                        expect near(both.coef.offer, 8, 1.5) and near(terms.coef.offer, 8, 1.5) and terms.sigma < 3
                        """).ok();
        assertThat(run.notes("both")).contains("was dropped");
        assertThat(run.notes("terms")).doesNotContain("was dropped");
    }

    @Test
    void optionsByPositionKeepTheirMeaning() {
        work.run(shops(1, 0) + """
                        series additive = price
                        let kind = "multiplicative"
                        expect ets(y, additive, none, none).form == "ETS(A,N,N)" and ets(y, kind, none, none).form == "ETS(M,N,N)"
                        expect theta(y, dynamic).sigma == theta(y, variant: dynamic).sigma
                        expect theta(y, price, dynamic).sigma == theta(y, regressors: [additive], variant: dynamic).sigma
                        """).ok();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            ets(y, [lag(y)]) | 2 | is made from `y` itself
            ets(y, aditive) | 2 | did you mean `additive`?
            ets(y, prise) | 2 | did you mean `price`?
            ets(y, [price], regressors: [offer]) | 2 | given twice
            theta(only(y, t < 7), [price]) | 3 | has 6 for 1 regressor
            ets(y, [only(price, t > 120)]) | 3 | no time at which every regressor has a value
            """)
    void refusals(String model, int exit, String phrase) {
        work.run(shops(1, 0) + "expect " + model + ".sigma > 0").failsWith(exit, phrase);
    }
}
