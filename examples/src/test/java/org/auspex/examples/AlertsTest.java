package org.auspex.examples;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.Random;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Alerts on simulated weeks, each year of which ends with a Christmas that doubles sales. */
class AlertsTest {
    private Workspace work;

    @BeforeEach
    void open(@TempDir Path temporary) {
        work = new Workspace(temporary);
    }

    @Test
    void christmasIsNoAlertAndAChristmasThatFailedIs() {
        Random random = new Random(5);
        StringBuilder rows = new StringBuilder("sku,week,y\n");
        for (int key = 0; key < 100; key++) {
            for (int week = 1; week <= 4 * 52; week++) {
                boolean christmas = week % 52 == 0 && !(key == 0 && week == 4 * 52);
                double slide = key == 1 && week > 4 * 52 - 8 ? -9 : 0;
                rows.append(
                        key + "," + week + "," + ((christmas ? 200 : 100) + slide + 5 * random.nextGaussian()) + "\n");
            }
        }
        work.write("d.csv", rows + "young,208,5\n");
        Run run = work.run("""
     series y = read("d.csv", time: "week", key: "sku", period: 1).y
     let found = alerts(regress(y, [mod(time, 52) == 0]))
     expect found.judged == 100 and found.keys <= 2 + 4
     """).ok();
        assertThat(run.text("found.csv"))
                .startsWith("sku,alert,from,to,actual,expected,difference,p\n0,low,208,208,")
                .contains("\n1,running low,201,208,");
        assertThat(run.err()).contains("No alert could be looked for in 1 key (young)");
    }
}
