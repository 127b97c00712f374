package org.auspex.examples;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.auspex.runtime.numerics.Matrices;
import org.auspex.runtime.numerics.Statistics;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Weights, classes, given automata and the criteria of GMDH, where no outside program has the answer, and what they refuse. */
class ClassesTest {
    private static final String DATA = "data d = read(\""
            + Workspace.RESOURCES
                    .resolve("data/simulated-classes.csv")
                    .toString()
                    .replace('\\', '/') + "\", time: \"t\")\n";

    @TempDir
    Path folder;

    private Run run(String symbols, String spec) {
        Workspace work = new Workspace(folder);
        work.write(
                "s.csv",
                IntStream.range(0, symbols.length())
                        .mapToObj(t -> (t + 1) + "," + symbols.charAt(t) + "\n")
                        .collect(Collectors.joining("", "t,s\n", "")));
        return work.run("series s = read(\"s.csv\", time: \"t\").s\n" + spec);
    }

    /** Table 5.1 of Rozenberg, Shitikov and Brusilovsky (1994) has five errors in eight predictions. */
    @Test
    void aGivenMachineRunsAsInTheBookAndChangesOnlyAsItsChancesAllow() {
        run("001111011", """
                let grown(chances, mutations) = automaton(s, machines: 1, checking: 0, chances: chances, mutations: mutations,
                  start: mealy(next: [3, 1, 3, 2, 2, 1], predicts: [0, 1, 0, 0, 0, 1]))
                model still = grown([1, 1, 1, 1, 1], 1)
                model relabelled = grown([0, 0, 0, 0, 1], 5000)
                model pruned = grown([0, 1, 0, 0, 0], 5000)
                expect still.checking_errors[1] == 5 / 8 and still.states[1] == 3
                expect relabelled.checking_errors[1] == 1 / 8 and relabelled.states[1] == 3
                expect pruned.states[1] < 3
                """).ok();
    }

    /** The one state predicts what it reads, so the vote is a Markov chain by the rule of succession. */
    @Test
    void aVoteOnThreeStatesIsTheChainOfItsCounts() {
        String symbols = "1155919155599111951599";
        double[][] chain = {{1, 1, 1}, {1, 1, 1}, {1, 1, 1}};
        IntStream.range(1, symbols.length())
                .forEach(t -> chain["159".indexOf(symbols.charAt(t - 1))]["159".indexOf(symbols.charAt(t))]++);
        Arrays.setAll(chain, i -> Statistics.tabulate(3, j -> chain[i][j] / Statistics.sum(chain[i])));
        Run run = run(symbols, """
                model a = automaton(s, classes: [1, 5, 9], machines: 1, checking: 0, mutations: 1, start: mealy([1, 1, 1], [1, 5, 9]))
                forecast f = predict(a, horizon: 2)
                expect near(probability(f == 5)[23], %s, 1e-12) and near(probability(f == 5)[24], %s, 1e-12)
                """.formatted(chain[2][1], Matrices.times(chain, chain)[2][1]));
        run.ok();
    }

    @Test
    void evolutionFindsACycleOfStatesAndACollectiveFollowsIt() {
        run("13213".repeat(20), """
                model a = automaton(s, classes: [1, 2, 3], mutations: 500)
                model shares = regress(s, [], family: multinomial)
                collective both {
                  members: [a, shares]
                  combine: best
                  train: rolling(horizon: 1, origins: 4)
                }
                forecast f = predict(both, horizon: 3)
                expect a.error_rate == 0 and both.winner == "a" and f.control[102] == 3 and probability(f == 2)[103] > 0.7
                """).ok();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            regress(d.mean, [d.x], weights: d.x)|a weight must be a number above 0
            regress(d.mean, [d.x], weights: lag(d.size))|is missing at 1
            regress(d.mean, [d.x], weights: 152 - t)|is 0 at 152, within the forecast
            regress(d.mean, [d.x], weights: d.size, errors: ar)|no autoregressive errors
            regress(d.state, [d.x], weights: d.size, family: poisson)|takes no `family:`
            regress(d.mean, [d.x], weights: d.size, pooled: true)|takes no `weights:`
            regress(d.mean, [d.x], family: ordered)|whole numbers
            regress(d.size, [t], family: ordered)|2 to 20 classes
            regress(d.grade, [d.x], family: ordered, errors: hc)|takes no `errors:`
            regress(d.grade, [d.x], family: ordered, intercept: false)|needs its constants
            regress((t > 50) + (t > 100) + 0 * d.state * d.x, [t], family: ordered)|separate some classes
            regress(d.state, [d.x, t == 9], family: multinomial)|separate some classes
            regress(d.state - 1, [d.x], family: multinomial)|take no arithmetic
            calibrated(regress(d.state, [d.x], family: multinomial))|no bands to calibrate
            automaton(d.state)|or `classes:`
            automaton(d.state, classes: [1, 2])|was given the classes
            automaton(d.state, classes: [3, 1, 2])|in rising order
            automaton(d.state > 1, chances: [1, 2])|five numbers
            automaton(d.state > 1, start: mealy([1, 2], [0, 1]))|no state 2
            automaton(d.state > 1, start: mealy([1, 1], [0, 2]))|only the classes
            automaton(d.state > 1, start: mealy([1, 1, 1], [0, 1, 1]))|2 numbers for every state
            gmdh(d.level, [d.x], criterion: integration, search: multilayer)|needs `search: combinatorial`
            gmdh(d.level, [d.x], criterion: integration, split: interleaved)|follow one another
            gmdh(d.level, [d.x], criterion: balance(at: 100, value: 1))|after the history
            gmdh(d.level, [d.x], criterion: balance(at: 160, value: 1))|has no value at 153
            """)
    void refuses(String model, String reason) {
        Run run = new Workspace(folder).run(DATA + "model m = " + model + "\nforecast f = predict(m, horizon: 2)\n");
        assertThat(run.err()).contains("error").contains(reason);
    }
}
