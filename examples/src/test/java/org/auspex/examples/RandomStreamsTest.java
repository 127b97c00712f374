package org.auspex.examples;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import java.util.Random;
import org.auspex.runtime.numerics.Seed;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What is independent draws from its own stream, and what is one thing draws once. */
class RandomStreamsTest {
    @TempDir
    Path folder;

    /** Two random walks of unit steps, and y is nearly their difference. */
    private Run run(String spec) {
        Random random = new Random(1);
        StringBuilder csv = new StringBuilder("t,y,a,b,state\n");
        double a = 0;
        double b = 0;
        for (int t = 1; t <= 200; t++) {
            a += random.nextBoolean() ? 1 : -1;
            b += random.nextBoolean() ? 1 : -1;
            csv.append(t + "," + (a - b + 0.01 * random.nextGaussian()) + "," + a + "," + b + "," + t % 2 + "\n");
        }
        Workspace work = new Workspace(folder);
        work.write("d.csv", csv.toString());
        return work.run("data d = read(\"d.csv\", time: \"t\")\nmodel m = regress(d.y, [d.a, d.b])\n" + spec)
                .ok();
    }

    @Test
    void calibrationLeavesTheUncertaintyOfAnAssumedModelAlone() {
        // The errors were ten times as large in the first half, so calibration narrows them; the walk's steps are still
        // 1.
        Random random = new Random(2);
        StringBuilder csv = new StringBuilder("t,y,a\n");
        for (int t = 1, a = 0; t <= 200; t++) {
            a += random.nextBoolean() ? 1 : -1;
            csv.append(t + "," + (a + (t <= 100 ? 1 : 0.1) * random.nextGaussian()) + "," + a + "\n");
        }
        new Workspace(folder).write("e.csv", csv.toString());
        Run run = run("""
                data e = read("e.csv", time: "t")
                forecast f = predict(calibrated(regress(e.y, e.a)), horizon: 4, assume: [a: naive(e.a)])
                """);
        assertThat(run.numbers("f", "sd")[0]).isCloseTo(1, within(0.06));
        assertThat(run.numbers("f", "sd")[3]).isCloseTo(2, within(0.1));
    }

    @Test
    void anAssumedModelSeesTheOtherAssumedValues() {
        run("""
                model follower = regress(d.b, d.a)
                forecast f = predict(m, horizon: 1, assume: [a: 50, b: follower])
                expect near(f.control[201], 50 - predict(follower, horizon: 1, assume: [a: 50]).control[201], 0.1)
                """);
    }

    @Test
    void twoAssumedModelsAreIndependentAndOneAssumedTwiceIsOnePath() {
        Run run = run("""
                model walk = naive(d.a)
                forecast two = predict(m, horizon: 9, assume: [a: naive(d.a), b: naive(d.b)])
                forecast inline = predict(m, horizon: 9, assume: [a: naive(d.a), b: naive(d.a)])
                forecast named = predict(m, horizon: 9, assume: [a: walk, b: walk])
                """);
        assertThat(run.numbers("two", "sd")[8]).isCloseTo(Math.sqrt(18), within(0.15));
        assertThat(run.numbers("inline", "sd")[8]).isLessThan(0.02);
        assertThat(run.numbers("named", "sd")[8]).isLessThan(0.02);
    }

    @Test
    void thePredictorsOfTwoStatesSeeOnePathOfARegressor() {
        Run run = run("""
                model mixed = by_state(d.y, automaton(d.state, mutations: 300), [m, m])
                let sum = total(predict(mixed, horizon: 2, assume: [a: naive(d.a), b: 0]))
                """);
        // The sum holds the first step twice and the second once.
        assertThat(run.number("sum.sd")).isCloseTo(Math.sqrt(5), within(0.1));
    }

    @Test
    void aMixtureInsideAnotherChoosesItsOwnSource() {
        Run run = run("""
                model low = bounded(naive(d.a), upper: -1000)
                model high = bounded(naive(d.a), lower: 1000)
                model middle = naive(d.a)
                collective inner {
                  members: [low, high]
                  combine: ranked
                }
                collective outer {
                  members: [inner, middle]
                  combine: ranked
                }
                let sum = total(predict(outer, horizon: 1))
                let chance = probability(sum > 500)
                """);
        assertThat(run.number("chance")).isCloseTo(0.25, within(0.03));
    }

    @Test
    void aCoarserForecastIsTheSameForEveryFinerKey() {
        Workspace work = new Workspace(folder);
        work.write("regions.csv", "region,t,x\nN,1,3\nN,2,5\nN,3,4\nN,4,8\n");
        work.write("shops.csv", "region,shop,t,y\nN,a,1,0\nN,a,2,0\nN,b,1,0\nN,b,2,0\n");
        Run run = work.run("""
                series x = read("regions.csv", time: "t", key: "region").x
                series y = read("shops.csv", time: "t", key: ["region", "shop"]).y
                let spread = total(predict(naive(x), horizon: 3)).sd
                let seen = spread + y[1]
                """).ok();
        double own = run.numbers("spread", "value")[0];
        assertThat(run.numbers("seen", "value")).containsExactly(own, own);
    }

    @Test
    void aFitThatDrawsFollowsTheSeedOnlyIfItsEntryIsRandom() {
        Workspace own = new Workspace(folder);
        String spec = own.monthly(new Seed(3).normals(80)) + """
                forecast trees = predict(boosted(y), horizon: 2)
                model machine = automaton(binarize(y, by: 0))
                """;
        Run first = own.run("seed 1\n" + spec, "--threads", "1").ok();
        assertThat(own.run("seed 1\n" + spec, "--threads", "3").ok().stableFiles())
                .isEqualTo(first.stableFiles());
        Run second = own.run("seed 2\n" + spec).ok();
        assertThat(second.column("trees", "median")).isEqualTo(first.column("trees", "median"));
        assertThat(second.result("machine")).isNotEqualTo(first.result("machine"));
    }
}
