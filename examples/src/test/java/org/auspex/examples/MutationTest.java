package org.auspex.examples;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.YearMonth;
import java.util.List;
import java.util.Random;
import java.util.concurrent.TimeUnit;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** Damaged specs and data give a result or a located error. Set {@code -Dmutations=N} for a longer search. */
@Timeout(value = 20, unit = TimeUnit.MINUTES, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class MutationTest {
    private static final int TRIALS = Integer.getInteger("mutations", 250);
    private static final List<String> SPLINTERS = List.of(
            "\"",
            ",",
            ";",
            "\n",
            "\t",
            " ",
            "(",
            ")",
            "[",
            "]",
            "{",
            "}",
            ":",
            "=",
            "~",
            ".",
            "-",
            "0",
            "-1",
            "1e308",
            "99999999999",
            "NA",
            "%",
            "#",
            "\0",
            "\u00a0",
            "é",
            "Q",
            "/",
            "T",
            "^",
            "y",
            "t");
    private static final String SPEC = """
            seed 3
            data d = read("d.csv", time: "month", period: 4)
            series y = fill(d.y)
            model a = regress(log(y), [t, lag(y, 1)])
            system s {
              param k = 0.1, c
              d(y) ~ c + k * y
            }
            perturbation p { members: 50
              noise: normal }
            collective both {
              members: [a, theta(y), drift(y)]
              combine: median
            }
            forecast f = predict(both, horizon: 3, levels: [80])
            forecast g = predict(s, horizon: 2, under: p)
            let exam = backtest([a, naive(y)], horizon: 1, origins: 2)
            expect f.mean["2021-10"] > 0 and not exam.a.mae < 0
            report "R" { show f, g, exam }
            """;

    @TempDir
    Path folder;

    private static String rows(String header, IntFunction<String> row) {
        return IntStream.range(0, 20).mapToObj(row).collect(joining("\n", header + "\n", "\n"));
    }

    private static final List<String> TABLES = List.of(
            rows("month,y", i -> YearMonth.of(2020, 1).plusMonths(i) + "," + (10 + i + i * i % 7)),
            rows(
                            "Title\n\nmonth;y;note",
                            i -> "01." + (i % 12 + 1) + "." + (20 + i / 12) + ";1 " + (100 + i * i) + ",5;\"a;b\"")
                    + "Total;3\n",
            rows("month                    y", i -> "2020-01-01 " + (i + 1) + ":00+01:00   " + (100 + i * i % 7)),
            rows("Year,Jan,Feb,Mar,Apr", i -> (2000 + i) + ",1," + i + ",3,4"));

    private static byte[] mutated(String text, Random random) {
        StringBuilder changed = new StringBuilder(text);
        for (int edits = 1 + random.nextInt(3); edits > 0; edits--) {
            int at = random.nextInt(changed.length());
            int end = Math.min(changed.length() - 1, at + random.nextInt(random.nextBoolean() ? 2 : 12));
            int from = random.nextInt(text.length() - 20);
            changed.replace(
                    at,
                    end,
                    switch (random.nextInt(4)) {
                        case 0 -> "";
                        case 1 -> text.substring(from, from + random.nextInt(20));
                        default -> SPLINTERS.get(random.nextInt(SPLINTERS.size()));
                    });
        }
        byte[] bytes = changed.toString().getBytes(UTF_8);
        if (random.nextInt(10) == 0) {
            bytes[random.nextInt(bytes.length)] = (byte) random.nextInt(256);
        }
        return bytes;
    }

    private void assertResultOrLocatedError(byte[] spec, byte[] table) throws IOException {
        Files.write(folder.resolve("d.csv"), table);
        Run run = Run.of(Files.write(folder.resolve("a.apx"), spec), folder.resolve("out"), "--no-cache");
        String story = new String(spec, UTF_8) + new String(table, UTF_8) + run.err();
        assertThat(run.err()).as(story).doesNotContain("\tat ", "unexpectedly");
        assertThat(run.exit() <= 1 || run.err().contains("-->") || run.err().contains("a.apx"))
                .as(story)
                .isTrue();
    }

    @Test
    void damagedSpecs() throws IOException {
        Random random = new Random(1);
        new Workspace(folder).write("d.csv", TABLES.get(0));
        new Workspace(folder).run(SPEC).ok();
        for (int trial = 0; trial < TRIALS; trial++) {
            assertResultOrLocatedError(mutated(SPEC, random), TABLES.get(0).getBytes(UTF_8));
        }
    }

    @Test
    void damagedTables() throws IOException {
        Random random = new Random(2);
        for (int trial = 0; trial < TRIALS; trial++) {
            int kind = trial % TABLES.size();
            String spec = "forecast f = predict(drift(read(\"d.csv\", "
                    + (kind == 3 ? "value: \"y\"" : "time: \"month\"") + ").y), horizon: 2)";
            assertResultOrLocatedError(spec.getBytes(UTF_8), mutated(TABLES.get(kind), random));
        }
    }
}
