package org.auspex.examples;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.File;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import java.util.logging.Level;
import org.openqa.selenium.By;
import org.openqa.selenium.ImmutableCapabilities;
import org.openqa.selenium.WebElement;
import org.openqa.selenium.chrome.ChromeDriver;
import org.openqa.selenium.chrome.ChromeDriverService;
import org.openqa.selenium.chrome.ChromeOptions;
import org.openqa.selenium.logging.LogType;
import org.openqa.selenium.logging.LoggingPreferences;
import org.openqa.selenium.print.PrintOptions;
import org.openqa.selenium.remote.RemoteWebDriver;

/** A real browser, used as a reader uses one. A test that needs a program which is not installed is skipped, except in CI. */
record Browser(RemoteWebDriver driver, Path downloads, Optional<Process> service) implements AutoCloseable {
    private static final Duration PATIENCE = Duration.ofSeconds(30);

    enum Kind {
        CHROMIUM,
        FIREFOX
    }

    static Browser start(Kind kind, Path folder) throws IOException {
        Path downloads = Files.createDirectories(folder.resolve(kind.name()));
        return kind == Kind.CHROMIUM ? chromium(downloads) : firefox(downloads);
    }

    private static File program(String... names) {
        Optional<File> found = Launch.onPath(names);
        assumeTrue(found.isPresent() || System.getenv("CI") != null, "needs " + names[0]);
        return found.orElseThrow(() -> new AssertionError(names[0] + " is not installed"));
    }

    private static Browser chromium(Path downloads) {
        ChromeOptions options = new ChromeOptions().setBinary(program("chromium", "chromium-browser"));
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
        options.setExperimentalOption("prefs", Map.of("download.default_directory", downloads.toString()));
        LoggingPreferences logs = new LoggingPreferences();
        logs.enable(LogType.BROWSER, Level.ALL);
        logs.enable(LogType.PERFORMANCE, Level.ALL);
        options.setCapability(ChromeOptions.LOGGING_PREFS, logs);
        ChromeDriverService service = new ChromeDriverService.Builder()
                .usingDriverExecutable(program("chromedriver"))
                .build();
        return new Browser(new ChromeDriver(service, options), downloads, Optional.empty());
    }

    private static Browser firefox(Path downloads) throws IOException {
        Map<String, Object> options = Map.of(
                "binary", program("firefox-esr", "firefox").getPath(),
                "args", List.of("-headless", "-width", "1100", "-height", "900"),
                "prefs",
                        Map.of(
                                "browser.download.folderList",
                                2,
                                "browser.download.dir",
                                downloads.toString(),
                                "browser.download.alwaysOpenPanel",
                                false,
                                "network.dns.disabled",
                                true));
        Path log = Files.createTempFile(downloads.getParent(), "geckodriver", ".log");
        Process service = new ProcessBuilder(program("geckodriver").getPath(), "--host", "127.0.0.1", "--port", "0")
                .redirectErrorStream(true)
                .redirectOutput(log.toFile())
                .start();
        try {
            await(() -> Workspace.read(log).matches("(?s).*Listening on \\S+\\R.*"));
            URI address = URI.create(Workspace.read(log).replaceFirst("(?s).*Listening on (\\S+).*", "http://$1"));
            return new Browser(
                    new RemoteWebDriver(
                            address.toURL(),
                            new ImmutableCapabilities("browserName", "firefox", "moz:firefoxOptions", options),
                            false),
                    downloads,
                    Optional.of(service));
        } catch (RuntimeException | AssertionError e) {
            service.destroy();
            throw e;
        }
    }

    static void await(BooleanSupplier condition) {
        long end = System.nanoTime() + PATIENCE.toNanos();
        while (!condition.getAsBoolean()) {
            assertThat(end - System.nanoTime()).as("time left to wait").isPositive();
            LockSupport.parkNanos(Duration.ofMillis(50).toNanos());
        }
    }

    /** Afresh, as when a link is sent to someone else. */
    void open(String address) {
        driver.get("about:blank");
        if (driver instanceof ChromeDriver) {
            driver.manage().logs().get(LogType.PERFORMANCE);
        }
        driver.get(address);
    }

    void open(Run run) {
        open(run.folder().resolve("report.html").toUri().toString());
    }

    WebElement find(String selector) {
        return driver.findElement(By.cssSelector(selector));
    }

    String text(String selector) {
        return find(selector).getText();
    }

    List<String> texts(String selector) {
        return driver.findElements(By.cssSelector(selector)).stream()
                .map(WebElement::getText)
                .toList();
    }

    /** The first link or button that has a label, among those that a selector picks. */
    void press(String selector, String label) {
        WebElement target = driver.findElements(By.cssSelector(selector + " :is(a, button)")).stream()
                .filter(one -> one.getText().equals(label))
                .findFirst()
                .orElseThrow(() -> new AssertionError("no " + label + " in " + selector));
        driver.executeScript("arguments[0].scrollIntoView({block: 'center'})", target);
        target.click();
    }

    boolean isOnScreen(WebElement part) {
        return Boolean.TRUE.equals(driver.executeScript(
                "const box = arguments[0].getBoundingClientRect(), screen = document.documentElement;"
                        + "return box.height > 0 && box.top > -1 && box.left >= 0 && box.bottom <= screen.clientHeight && box.right <= screen.clientWidth",
                part));
    }

    /** Presses a button, and waits for the file that it should save. */
    Path save(String selector, String label, String name) {
        Path file = downloads.resolve(name);
        press(selector, label);
        // Firefox makes an empty file first.
        await(() -> file.toFile().length() > 0);
        return file;
    }

    /** The text on paper, with single spaces. */
    String printed() throws IOException, InterruptedException {
        Path pdf = Files.write(
                downloads.resolveSibling("printed.pdf"),
                Base64.getDecoder().decode(driver.print(new PrintOptions()).getContent()));
        Process reader = new ProcessBuilder(program("pdftotext").getPath(), "-layout", pdf.toString(), "-").start();
        String text = new String(reader.getInputStream().readAllBytes(), UTF_8);
        assertThat(reader.waitFor()).isZero();
        return text.replaceAll("\\s+", " ");
    }

    @Override
    public void close() {
        try {
            driver.quit();
        } finally {
            service.ifPresent(Process::destroy);
        }
    }
}
