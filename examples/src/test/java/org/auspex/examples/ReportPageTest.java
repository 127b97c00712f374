package org.auspex.examples;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.File;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.logging.Level;
import java.util.regex.Pattern;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.openqa.selenium.By;
import org.openqa.selenium.WebElement;
import org.openqa.selenium.chrome.ChromeDriver;
import org.openqa.selenium.chrome.ChromeDriverService;
import org.openqa.selenium.chrome.ChromeOptions;
import org.openqa.selenium.interactions.Actions;
import org.openqa.selenium.logging.LogEntry;
import org.openqa.selenium.logging.LogType;
import org.openqa.selenium.logging.LoggingPreferences;

/** The page in a real browser. Skipped where Chromium and its driver are not installed, except in CI. */
@Tag("thorough")
class ReportPageTest {
    private static final Pattern REQUEST = Pattern.compile(
            "\"url\":\"([a-z]+):.*Network\\.requestWillBeSent\"|Network\\.requestWillBeSent\".*\"url\":\"([a-z]+):");
    private static ChromeDriver browser;

    @TempDir
    Path folder;

    @BeforeAll
    static void startBrowser() {
        Optional<File> chromium = Launch.onPath("chromium", "chromium-browser");
        Optional<File> driver = Launch.onPath("chromedriver");
        assumeTrue(
                (chromium.isPresent() && driver.isPresent()) || System.getenv("CI") != null,
                "needs chromium and chromedriver");
        ChromeOptions options = new ChromeOptions().setBinary(chromium.orElseThrow());
        options.addArguments(
                "--headless",
                "--disable-gpu",
                "--disable-quic",
                "--no-first-run",
                "--disable-background-networking",
                "--disable-component-update",
                "--disable-sync",
                "--disable-dev-shm-usage",
                "--window-size=1100,900");
        if (System.getProperty("user.name").equals("root")) {
            options.addArguments("--no-sandbox");
        }
        LoggingPreferences logs = new LoggingPreferences();
        logs.enable(LogType.BROWSER, Level.ALL);
        logs.enable(LogType.PERFORMANCE, Level.ALL);
        options.setCapability(ChromeOptions.LOGGING_PREFS, logs);
        browser = new ChromeDriver(
                new ChromeDriverService.Builder()
                        .usingDriverExecutable(driver.orElseThrow())
                        .build(),
                options);
    }

    @AfterAll
    static void stopBrowser() {
        if (browser != null) {
            browser.quit();
        }
    }

    private static void open(Run run) {
        browser.get("about:blank");
        browser.manage().logs().get(LogType.PERFORMANCE);
        browser.get(run.folder().resolve("report.html").toUri().toString());
    }

    private static void unfold() {
        browser.executeScript("document.querySelectorAll('details').forEach(fold => fold.open = true)");
    }

    private static List<String> keysListed() {
        return browser.findElements(By.cssSelector("#key-table td:first-child")).stream()
                .map(WebElement::getText)
                .toList();
    }

    private static void press(String label) {
        browser.findElement(By.xpath("//*[@id='key-table']//button[.='" + label + "']"))
                .click();
    }

    private static void assertDrawnQuietlyAndOffline() {
        List<WebElement> charts = browser.findElements(By.className("chart"));
        assertThat(charts).isNotEmpty();
        String drawn =
                "return [...document.querySelectorAll('.chart')].filter(chart => [...chart.querySelectorAll('svg path')]"
                        + ".some(mark => /1c2430|1f5fa8|8db3de/.test(mark.outerHTML) && mark.getBBox().width > 0 && mark.getBBox().y > 25)).length";
        assertThat(browser.executeScript(drawn)).isEqualTo((long) charts.size());
        assertThat(browser.manage().logs().get(LogType.BROWSER).getAll()).isEmpty();
        List<String> schemes = browser.manage().logs().get(LogType.PERFORMANCE).getAll().stream()
                .map(LogEntry::getMessage)
                .flatMap(message -> REQUEST.matcher(message).results())
                .map(match -> match.group(1) != null ? match.group(1) : match.group(2))
                .filter(scheme -> !scheme.equals("data"))
                .toList();
        assertThat(schemes).containsExactly("file");
    }

    @ParameterizedTest
    @MethodSource("org.auspex.examples.ExamplesTest#examples")
    void anExamplesPageIsComplete(Path spec) {
        open(Run.of(spec, folder).ok());
        unfold();
        assertDrawnQuietlyAndOffline();
        assertThat(browser.findElement(By.id("expectations")).getText())
                .contains("holds")
                .doesNotContain("fails");
        assertThat(browser.findElement(By.id("spec")).getText())
                .contains(Workspace.read(spec).lines().findFirst().orElseThrow());
    }

    @Test
    void theReaderPicksAKeyAndUsersTextStaysText() {
        String markup = "</script><img src=x onerror=alert(1)>{{title}}";
        Workspace work = new Workspace(folder);
        work.write(
                "d.csv", "id," + markup + "\n" + "a,1\na,3\na,2\n" + (markup + ",70\n").repeat(2) + markup + ",77\n");
        open(work.run(
                        "forecast f = predict(naive(read(\"d.csv\", key: \"id\")[\"M\"]), horizon: 2)\nreport \"M\" { text \"M\"\nshow f }"
                                .replace("M", markup))
                .ok());
        assertThat(browser.findElement(By.id("picked")).getText()).contains(markup + ": The forecast for time 5 is 77");
        WebElement chart = browser.findElement(By.className("chart"));
        for (int attempt = 0; attempt < 50 && !chart.getText().contains(": 77"); attempt++) {
            browser.executeScript("arguments[0].scrollIntoView({block: 'center'})", chart);
            new Actions(browser)
                    .moveToElement(chart, attempt % 2 * 4, 0)
                    .pause(Duration.ofMillis(200))
                    .perform();
        }
        assertThat(chart.getText()).contains("so far: 77");
        press("a");
        assertThat(browser.findElement(By.id("picked")).getText())
                .contains("for time 5 is 2")
                .doesNotContain("77");
        assertThat(browser.getTitle()).isEqualTo(markup);
        assertThat(browser.findElements(By.tagName("img"))).isEmpty();
        assertDrawnQuietlyAndOffline();
    }

    @Test
    void aHierarchyOpensWithItsTotalAndItsKeysCanBeDrilledSortedAndSearched() {
        Workspace work = new Workspace(folder);
        work.write(
                "d.csv",
                "t,region,shop,y\n1,N,a,1\n2,N,a,3\n1,N,b,20\n2,N,b,10\n1,S,c,4\n2,S,c,5\n1,S,=d,1\n2,S,=d,2\n");
        open(work.run("""
          series y = read("d.csv", time: "t", key: ["region", "shop"]).y
          forecast f = predict(naive(hierarchy(y, nested: ["region", "shop"])), horizon: 1)
          """).ok());
        assertThat(browser.findElement(By.tagName("main")).getText())
                .startsWith("y, in total: The forecast for time 3 is 20")
                .containsOnlyOnce("The forecast for");
        assertThat(browser.findElement(By.id("total")).getText()).startsWith("Total");
        press("N");
        assertThat(keysListed()).containsExactly("N / a", "N / b");
        press("last value");
        press("last value");
        assertThat(keysListed()).containsExactly("N / b", "N / a");
        browser.findElement(By.id("key-search")).sendKeys("ç s");
        assertThat(keysListed()).containsExactly("S / c");
        assertThat((String) browser.executeScript("return csvOf(document.getElementById('key-table'))"))
                .contains("\"S / c\",5,5,0.0%");
        assertDrawnQuietlyAndOffline();
    }
}
