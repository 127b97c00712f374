package org.auspex.examples;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import java.time.YearMonth;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Attributes, successions, classes and sheets. The expected values are arithmetic on the inputs. */
class ProductsTest {
    private Workspace work;

    @BeforeEach
    void open(@TempDir Path temporary) {
        work = new Workspace(temporary);
    }

    /** A sells 10 in months 1 to 4, B 20 in 5 to 8, C 30 in 9 to 12, and X 100 throughout. */
    private String panel(String products) {
        work.write(
                "s.csv",
                IntStream.range(0, 12)
                        .mapToObj(t -> "%s,%s,%d\nX,%2$s,100\n"
                                .formatted("ABC".charAt(t / 4), YearMonth.of(2020, t + 1), 10 * (1 + t / 4)))
                        .collect(Collectors.joining("", "sku,month,y\n", "")));
        work.write("p.csv", "sku,family,like,times\n" + products);
        return """
     data s = read("s.csv", time: "month", key: "sku", period: 1, ended: keep)
     data p = read("p.csv", key: "sku")
     let of(x, name) = sum(keep(x, p.sku == name), by: [])
     expect sum(of(s.y, "X")) == 1200
     """;
    }

    private static final String CHAIN = "A,01,,\nB,01,A,2\nC,1,B,1.5\nX,1,,\nNEW,1,X,0.5\n";
    private static final String INHERITED = "series h = inherit(s.y, from: p.like, times: p.times)\n";

    @Test
    void attributesFilterAndGroupAsTheyAreWritten() {
        Run run = work.run(panel(CHAIN) + """
     series families = sum(s.y, by: p.family)
     expect sum(sum(keep(s.y, p.family == "01"), by: [])) == 120
     expect sum(sum(keep(families, families.family in ["1"]), by: [])) == 1320
     """).ok();
        assertThat(run.column("families", "family")).containsOnly("01", "1");
    }

    @Test
    void aKeyThatTheMasterLacksFailsAndIsInNoOtherGroup() {
        Run run = work.run(panel("A,a,,\nB,,,\nX,x,,\n") + "series g = grouped(s.y, [family: p.family])")
                .failsWith(4, "C", "`p.csv` has no rows");
        assertThat(run.text("g.csv")).contains("(none),B,").doesNotContain(",C,");
    }

    @Test
    void chainsMultiplyTheirFactorsAndNoSumCountsTwice() {
        work.run(panel(CHAIN) + INHERITED + """
     expect min(of(h, "C")) == 30 and max(of(h, "C")) == 30 and count(of(h, "C")) == 12 and sum(of(h, "NEW")) == 600
     expect sum(sum(h, by: [])) == 1440 and sum(sum(2 * fill(h), by: [])) == 2880 and sum(sum(sum(h, by: p.family), by: [])) == 1440

     expect sum(sum(keep(h, p.sku in ["C", "X"]), by: [])) == 1560
     let ahead = predict(naive(keep(h, p.sku in ["C", "X", "NEW"])), horizon: 1)
     expect first(sum(ahead, by: []).mean) == 180
     """).ok();
    }

    @Test
    void aCoarserPeriodThatIsPartlyInheritedIsNamed() {
        assertThat(work.run(panel(CHAIN) + INHERITED + "series all = sum(aggregate(h, to: quarter, by: sum), by: [])")
                        .ok()
                        .err())
                .contains("Sum the keys first");
    }

    @Test
    void inheritedHistoryIsReconciledAndBacktested() {
        Run run = work.run(panel(CHAIN) + INHERITED + """
     series tree = hierarchy(grouped(h, [family: p.family]), nested: ["family", "sku"])
     forecast f = predict(reconciled(naive(tree), method: bottom_up), horizon: 1)
     expect first(sum(keep(f.mean, f.family == "(all)"), by: [])) == 180
     let exam = backtest([naive(of(h, "C"))], horizon: 1, origins: 10)
     expect exam.naive.n == 10 and exam.naive.mae == 0
     """).ok();
        assertThat(run.err()).contains("only inherited values");
    }

    @Test
    void anHeirIsInEachShopThatHasItsLender() {
        work.write(
                "s.csv",
                "shop,sku,month,y\n1,A,2020-01,5\n1,A,2020-02,6\n2,A,2020-01,7\n2,A,2020-02,8\n3,Z,2020-01,1\n3,Z,2020-02,1\n");
        work.write("p.csv", "sku,like\nN,A\n");
        Run run = work.run("""
     series h = inherit(read("s.csv", time: "month", key: ["shop", "sku"]).y, from: read("p.csv", key: "sku").like)
     series by_sku = sum(h, by: "sku")
     """).ok();
        assertThat(run.text("by_sku.csv")).contains("N,2020-02,14", "A,2020-02,14");
        assertThat(run.text("h.csv")).doesNotContain("3,N");
    }

    @Test
    void aWrongLinkIsNamed() {
        work.run(panel("A,a,B,\nB,a,A,\nX,x,,\n") + INHERITED).failsWith(4, "in a loop: A <- B <- A");
        work.run(panel("NEW,a,Q,\nX,x,,\nA,a,,\nB,a,,\nC,a,,\n") + INHERITED)
                .failsWith(4, "NEW", "neither this key nor any");
        assertThat(work.run(panel("C,a,Q,\nX,x,,\nA,a,,\nB,a,,\n") + INHERITED)
                        .ok()
                        .err())
                .contains("C is to inherit from Q, which has no rows");
    }

    @Test
    void ranksAndRunningSharesGiveClassesOnOneSheet() {
        Run run = work.run(panel(CHAIN) + """
     let share = running_share(sum(s.y))
     let class = if(share <= 0.92, "A", "B")
     let order = sheet([family: text(p.family), times: p.times, rank: rank(sum(s.y)), within: rank(sum(s.y)) > 2, share: share, class: class], by: "share")
     let inside = rank(sum(grouped(s.y, [family: p.family])), within: "family")
     series by_class = sum(grouped(s.y, [class: class]), by: "class")
     expect sum(sum(keep(by_class, by_class.class == "A"), by: [])) == 1320 and max(inside, by: []) == 2
     """, "--xlsx").ok();
        assertThat(run.text("order.csv"))
                .startsWith("sku,family,times,rank,within,share,class\nA,01,,4,true,1,B\nB,01,2,3,true,");
        assertThat(run.numbers("order", "share")[3]).isCloseTo(1200.0 / 1440, within(1e-12));
    }

    @Test
    void keysCountInAPanelsScoresByTheirWeights() {
        work.write("s.csv", "sku,month,y\na,2020-01,8\na,2020-02,10\nb,2020-01,5\nb,2020-02,10\n");
        work.write("p.csv", "sku,price\na,3\nb,1\n");
        Run run = work.run("""
     series y = read("s.csv", time: "month", key: "sku").y
     let exam = backtest([naive(y)], horizon: 1, origins: 1, weights: y * read("p.csv", key: "sku").price)
     """).ok();
        assertThat(run.result("exam").get("mean_over_keys").get("naive.wape").asDouble())
                .isCloseTo(100.0 * (3 * 2 + 5) / (30 + 10), within(1e-9));
    }
}
