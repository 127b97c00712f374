package org.auspex.examples;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import javax.imageio.ImageIO;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.openqa.selenium.WebElement;
import org.openqa.selenium.chrome.ChromeDriver;
import org.openqa.selenium.interactions.Actions;
import org.openqa.selenium.logging.LogEntry;
import org.openqa.selenium.logging.LogType;

/** The page in real browsers. */
@Tag("thorough")
class ReportPageTest {
    private static final Pattern REQUEST = Pattern.compile(
            "\"url\":\"([a-z]+):.*Network\\.requestWillBeSent\"|Network\\.requestWillBeSent\".*\"url\":\"([a-z]+):");
    private static final Map<Browser.Kind, Browser> STARTED = new EnumMap<>(Browser.Kind.class);
    private static final String CHART_BUTTONS = ".chart + .saving";

    @TempDir
    static Path shared;

    @TempDir
    Path folder;

    private Browser browser;

    @AfterAll
    static void stopBrowsers() {
        STARTED.values().forEach(Browser::close);
        STARTED.clear();
    }

    private void use(Browser.Kind kind) throws IOException {
        if (!STARTED.containsKey(kind)) {
            STARTED.put(kind, Browser.start(kind, shared));
        }
        browser = STARTED.get(kind);
    }

    private List<String> keysListed() {
        return browser.texts("#key-table tbody td:first-child");
    }

    private void backTo(String key) {
        browser.driver().navigate().back();
        Browser.await(() -> browser.text("h2.key").equals(key));
    }

    private String hover(String expected) {
        WebElement chart = browser.find(".chart");
        for (int attempt = 0; attempt < 50 && !chart.getText().contains(expected); attempt++) {
            browser.driver().executeScript("arguments[0].scrollIntoView({block: 'center'})", chart);
            new Actions(browser.driver())
                    .moveToElement(chart, chart.getSize().width / 2 - 45 - attempt % 2 * 4, 40)
                    .pause(Duration.ofMillis(200))
                    .perform();
        }
        return chart.getText();
    }

    /** Only Chromium tells its driver of errors and requests. */
    private void assertDrawnQuietlyAndOffline() {
        List<String> charts = browser.texts(".chart");
        assertThat(charts).isNotEmpty();
        String drawn =
                "return [...document.querySelectorAll('.chart')].filter(chart => [...chart.querySelectorAll('svg path')]"
                        + ".some(mark => /1c2430|1f5fa8|8db3de|d55e00/.test(mark.outerHTML) && mark.getBBox().width > 0 && mark.getBBox().y > 25)).length";
        assertThat(browser.driver().executeScript(drawn)).isEqualTo((long) charts.size());
        if (browser.driver() instanceof ChromeDriver chromium) {
            assertThat(chromium.manage().logs().get(LogType.BROWSER).getAll()).isEmpty();
            List<String> schemes = chromium.manage().logs().get(LogType.PERFORMANCE).getAll().stream()
                    .map(LogEntry::getMessage)
                    .flatMap(message -> REQUEST.matcher(message).results())
                    .map(match -> match.group(1) != null ? match.group(1) : match.group(2))
                    .filter(scheme -> !scheme.equals("data"))
                    .toList();
            assertThat(schemes).containsExactly("file");
        }
    }

    @ParameterizedTest
    @MethodSource("org.auspex.examples.ExamplesTest#examples")
    void anExamplesPageIsComplete(Path spec) throws IOException {
        use(Browser.Kind.CHROMIUM);
        browser.open(Run.of(spec, folder).ok());
        browser.driver().executeScript("document.querySelectorAll('details').forEach(fold => fold.open = true)");
        assertDrawnQuietlyAndOffline();
        assertThat(browser.text("#expectations")).contains("holds").doesNotContain("fails");
        assertThat(browser.text("#spec"))
                .contains(Workspace.read(spec).lines().findFirst().orElseThrow());
    }

    @ParameterizedTest
    @EnumSource
    void usersTextStaysTextOnThePageInItsAddressAndInItsFiles(Browser.Kind kind) throws IOException {
        use(kind);
        String markup = "=../</script><img src=x onerror=alert(1)>{{title}}&sort=%#";
        Workspace work = new Workspace(folder);
        work.write(
                "d.csv", "id," + markup + "\n" + "a,1\na,3\na,2\n" + (markup + ",70\n").repeat(2) + markup + ",77\n");
        browser.open(work.run(
                        "forecast f = predict(naive(read(\"d.csv\", key: \"id\")[\"M\"]), horizon: 2)\nreport \"M\" { text \"M\"\nshow f }"
                                .replace("M", markup))
                .ok());
        assertThat(browser.driver().getTitle()).isEqualTo(markup);
        browser.press("#key-table", "a");
        assertThat(browser.text("#picked")).contains("for time 5 is 2").doesNotContain("77");
        browser.press("#key-table", markup);
        browser.open(browser.driver().getCurrentUrl());
        assertThat(browser.text("#picked")).startsWith(markup).contains(markup + ": The forecast for time 5 is 77");
        assertThat(hover("median: 77")).contains("median: 77");
        assertThat(browser.texts("img")).isEmpty();
        assertDrawnQuietlyAndOffline();
        assertThat(browser.save(CHART_BUTTONS, "SVG", "spec-f-script-img-src-x-onerror-alert-1-title-sort-chart.svg"))
                .content()
                .contains("&lt;img src=x")
                .doesNotContain("<img", "</script");
        assertThat(browser.save("#key-list", "CSV", "spec-keys.csv")).content().contains("\"'" + markup + "\",77,");
    }

    /** Two regions of two shops, each of which sells two things; the sums by region make a panel of their own. */
    private Run shops(String more) {
        Workspace work = new Workspace(folder);
        work.write(
                "d.csv",
                "t,region,shop,item,y\n"
                        + IntStream.range(0, 24)
                                .mapToObj(i -> (1 + i % 3) + "," + (i < 12 ? "N," : "S,") + "abcd".charAt(i / 6)
                                        + (i / 3 % 2 == 0 ? ",tea," : ",jam,") + (i + 1) + "\n")
                                .collect(Collectors.joining()));
        return work.run("""
                series y = read("d.csv", time: "t", key: ["region", "shop", "item"]).y
                series regions = sum(y, by: "region")
                series all = hierarchy(y, nested: ["region", "shop"], crossed: "item")
                forecast f = predict(drift(all), horizon: 3)
                """ + more).ok();
    }

    @ParameterizedTest
    @EnumSource
    void aHierarchyIsDrilledALevelAtATimeAndItsAddressHoldsTheView(Browser.Kind kind) throws IOException {
        use(kind);
        browser.open(shops(""));
        // The last values are 3, 6, ..., 24, and each rises by 1 a period.
        assertThat(browser.text("main"))
                .startsWith("all, in total: The forecast for time 6 is 132")
                .containsOnlyOnce("The forecast for");
        assertThat(keysListed()).containsExactly("N", "S", "jam", "tea");
        browser.press("#key-table", "tea");
        assertThat(keysListed()).containsExactly("N", "S");
        browser.press("#key-table", "S");
        browser.press("#key-table", "last value");
        browser.press("#key-table", "last value");
        browser.press("#key-table", "c");
        assertThat(browser.isOnScreen(browser.find("h2.key"))).isTrue();
        String sent = browser.driver().getCurrentUrl();
        assertThat(sent).endsWith("#key.item=tea&key.region=S&key.shop=c&sort=-last");
        backTo("S / tea");
        backTo("tea");
        assertThat(keysListed()).containsExactly("N", "S");
        backTo("Total");
        browser.press("#key-table", "N");
        assertThat(keysListed()).containsExactly("a", "b", "jam", "tea");
        assertThat(browser.texts("#picked section h2")).contains("f forecast", "regions series");

        browser.open(sent);
        assertThat(keysListed()).containsExactly("d", "c");
        assertThat(browser.text("#key-trail")).isEqualTo("Total › tea › S / tea");
        assertThat(browser.text("#picked")).startsWith("S / c / tea").contains("for time 6 is 18");
        assertThat(browser.isOnScreen(browser.find("h2.key"))).isTrue();
        browser.press("nav", "spec");
        assertThat(browser.isOnScreen(browser.find("#spec pre"))).isTrue();
        assertThat(browser.text("h2.key")).isEqualTo("S / c / tea");

        browser.find("#key-search").sendKeys("ç jam");
        browser.open(browser.driver().getCurrentUrl());
        assertThat(keysListed()).containsExactly("S / c / jam");
        assertThat(browser.save("#key-list", "CSV", "spec-keys-ç-jam.csv"))
                .content()
                .contains("\"S / c / jam\",18,19,21,+17%");
        browser.open(sent.replace("shop=c", "shop=z"));
        assertThat(browser.text("#picked")).contains("a key that this page does not list");
        assertDrawnQuietlyAndOffline();
    }

    @Test
    void aPanelTooLargeToDrawOpensOnItsLargestKey() throws IOException {
        use(Browser.Kind.CHROMIUM);
        Workspace work = new Workspace(folder);
        work.write(
                "d.csv",
                "id,t,y\n"
                        + IntStream.range(0, 2200)
                                .mapToObj(i -> "k" + i / 2 + "," + (1 + i % 2) + "," + i + "\n")
                                .collect(Collectors.joining()));
        browser.open(work.run("forecast f = predict(naive(read(\"d.csv\", time: \"t\", key: \"id\").y), horizon: 1)")
                .ok());
        assertThat(browser.text("#key-table tbody td")).isEqualTo("k1099");
        assertThat(browser.text("#picked")).startsWith("k1099").contains("The forecast for time 3 is 2,199");
        browser.open(browser.driver().getCurrentUrl() + "#key.id=k0");
        assertThat(browser.text("#picked")).startsWith("k0").contains("no room");
    }

    private Run scenarios() {
        Workspace work = new Workspace(folder);
        work.write(
                "d.csv",
                "t,x,y\n"
                        + IntStream.rangeClosed(1, 60)
                                .mapToObj(t -> t + "," + t % 7 + "," + (100 + 10 * (t % 7) + t % 3) + "\n")
                                .collect(Collectors.joining()));
        return work.run("""
                data d = read("d.csv", time: "t")
                model m = regress(d.y, [d.x])
                forecast low = predict(m, horizon: 4, assume: [x: 1])
                forecast a_scenario_whose_name_is_wider_than_any_phone_is = predict(m, horizon: 4, assume: [x: 5])
                report "Prices" { show [low, a_scenario_whose_name_is_wider_than_any_phone_is] as "Two ways" }
                """).ok();
    }

    @ParameterizedTest
    @EnumSource
    void aChartIsSavedWithItsTitlesAndAllItsNumbers(Browser.Kind kind) throws IOException {
        use(kind);
        Run run = scenarios();
        browser.open(run);
        String name = "spec-Two-ways-Medians-each-with-its-80-band-chart.";
        List<String> lines = Files.readAllLines(browser.save(CHART_BUTTONS, "CSV", name + "csv"));
        assertThat(lines.get(0)).contains("\"time\",\"y, so far\",\"low\",\"a_scenario", "\"low from\",\"low to\"");
        assertThat(lines).hasSize(1 + 64).contains("1,111,,,,,,", "60,140,,,,,,");
        String[] last = lines.get(lines.size() - 1).split(",", -1);
        assertThat(last[0]).isEqualTo("64");
        assertThat(Double.parseDouble(last[2])).isCloseTo(run.numbers("low", "median")[3], within(1e-3));
        assertThat(Double.parseDouble(last[5])).isCloseTo(run.numbers("low", "hi80")[3], within(1e-3));
        assertThat(browser.save(CHART_BUTTONS, "SVG", name + "svg"))
                .content()
                .contains(
                        ">Two ways: Medians, each with its 80% band<",
                        ">Prices<", ">low<", ">y, so far<", "wider_than_any_phone_is<");
        assertThat(ImageIO.read(browser.save(CHART_BUTTONS, "PNG", name + "png").toFile())
                        .getWidth())
                .isEqualTo(1800);
    }

    @Test
    void aForecastHasRoomAndItsTooltipFitsAPhone() throws IOException {
        use(Browser.Kind.CHROMIUM);
        ChromeDriver chromium = (ChromeDriver) browser.driver();
        chromium.executeCdpCommand(
                "Emulation.setDeviceMetricsOverride",
                Map.of("width", 360, "height", 700, "deviceScaleFactor", 1, "mobile", false));
        try {
            browser.open(scenarios());
            assertThat(hover("low: ")).contains("low: 111");
            assertThat(browser.isOnScreen(browser.find(".chart > div > div + div")))
                    .isTrue();
            String times =
                    "return echarts.getInstanceByDom(document.querySelector('.chart > div')).getOption().xAxis[0].data.length";
            assertThat(chromium.executeScript(times)).isEqualTo(16L);
            browser.find(".history").click();
            assertThat(chromium.executeScript(times)).isEqualTo(64L);
        } finally {
            chromium.executeCdpCommand("Emulation.clearDeviceMetricsOverride", Map.of());
        }
    }

    @Test
    void noTwoLinesOfAChartShareAStyle() throws IOException {
        use(Browser.Kind.CHROMIUM);
        browser.open(scenarios());
        assertThat(browser.driver().executeScript("""
                const layers = ["history", "dashed", "line"].flatMap((mark) => Array.from({ length: 20 }, (unused, i) => ({ mark, name: mark + i, offset: 0, values: [] })));
                return new Set(layers.map(stylesOf({ labels: [], layers })).map((style) => `${style.color} ${style.dashes}`)).size
                """)).isEqualTo(60L);
    }

    @ParameterizedTest
    @EnumSource
    void whatASpecShowsOfTheChosenKeyIsInViewAndIsPrinted(Browser.Kind kind) throws IOException, InterruptedException {
        use(kind);
        browser.open(shops("""
                series bake = 2 * f.median
                report "Plan" { show f, bake, all }
                """));
        browser.press("#key-table", "N");
        browser.press("#key-table", "a");
        browser.press("#key-table", "jam");
        String sentence = "bake: For 4 to 6 it is, in turn, 14, 16 and 18.";
        WebElement told = browser.find(".lead p:last-child");
        assertThat(told.getText()).isEqualTo(sentence);
        assertThat(browser.isOnScreen(told)).isTrue();
        browser.driver().executeScript("document.querySelector('#picked section:last-of-type').scrollIntoView()");
        assertThat(browser.isOnScreen(browser.find("h2.key"))).isTrue();
        assertThat(browser.printed())
                .contains("N / a / jam", sentence, "so far", "S / d / jam 50 52 54")
                .doesNotContain("Save as", "Search the keys");
    }

    @ParameterizedTest
    @EnumSource
    void aResultsFoldedTableIsPrinted(Browser.Kind kind) throws IOException, InterruptedException {
        use(kind);
        Workspace work = new Workspace(folder);
        work.write(
                "d.csv",
                "t,y\n"
                        + IntStream.rangeClosed(1, 30)
                                .mapToObj(t -> t + "," + t + "\n")
                                .collect(Collectors.joining()));
        browser.open(
                work.run("series more = read(\"d.csv\", time: \"t\").y * 11").ok());
        assertThat(browser.printed()).contains("7 77 8 88", "29 319").doesNotContain("series more = read");
        Browser.await(() -> !browser.text("main").contains("319"));
    }
}
