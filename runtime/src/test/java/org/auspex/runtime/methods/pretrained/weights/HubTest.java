package org.auspex.runtime.methods.pretrained.weights;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.CopyOnWriteArrayList;
import org.auspex.runtime.data.Hashes;
import org.auspex.runtime.data.problem.Failure;
import org.auspex.runtime.numerics.Workers;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Against a hub of our own on loopback. */
class HubTest {
    private static final String MODEL = "own/net";
    private static final String COMMIT = "c".repeat(40);

    private final byte[] content = new byte[3_000_000];
    private final List<String> requests = new CopyOnWriteArrayList<>();
    private final List<String> progress = new CopyOnWriteArrayList<>();
    private final Map<String, String> environment = new HashMap<>();
    private final Set<String> revisions = new HashSet<>(Set.of(COMMIT, "main"));
    private volatile byte[] served = content;
    private volatile int cutAfter = Integer.MAX_VALUE;
    private HttpServer server;
    private Hub.Pin pin;

    @TempDir
    Path home;

    @BeforeEach
    void serve() throws IOException {
        new Random(1).nextBytes(content);
        pin = new Hub.Pin(COMMIT, Map.of(Checkpoint.WEIGHTS, Hashes.of(content)));
        server = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
        server.createContext("/", this::answer);
        server.start();
        environment.put("HF_HOME", home.toString());
        environment.put("HF_ENDPOINT", address());
    }

    private String address() {
        return "http://127.0.0.1:" + server.getAddress().getPort();
    }

    @AfterEach
    void stop() {
        server.stop(0);
    }

    private void answer(HttpExchange exchange) throws IOException {
        String path = exchange.getRequestURI().getPath();
        String range = Objects.requireNonNullElse(exchange.getRequestHeaders().getFirst("Range"), "bytes=0-");
        requests.add(exchange.getRequestMethod() + " " + exchange.getRequestURI() + " " + range);
        int from = Integer.parseInt(range.replaceAll("\\D", ""));
        try (exchange) {
            if (revisions.stream().anyMatch(revision -> path.startsWith("/" + MODEL + "/resolve/" + revision))) {
                Map.of(
                                "X-Repo-Commit",
                                COMMIT,
                                "X-Linked-Etag",
                                '"' + Hashes.of(content) + '"',
                                "X-Linked-Size",
                                "" + content.length,
                                "Location",
                                "/blob")
                        .forEach(exchange.getResponseHeaders()::add);
                exchange.sendResponseHeaders(302, -1);
            } else if (!path.equals("/blob")) {
                exchange.sendResponseHeaders(404, -1);
            } else if (exchange.getRequestMethod().equals("HEAD")) {
                exchange.sendResponseHeaders(200, -1);
            } else {
                exchange.sendResponseHeaders(from > 0 ? 206 : 200, 0);
                exchange.getResponseBody().write(served, from, Math.min(cutAfter, served.length - from));
            }
        }
    }

    private Path find(Hub.Pin wanted, boolean mends) {
        return new Hub(environment, progress::add, mends)
                .find(MODEL, wanted, Checkpoint.WEIGHTS)
                .path();
    }

    private void refused(Hub.Pin wanted, String cause) {
        assertThatThrownBy(() -> find(wanted, false))
                .isInstanceOfSatisfying(
                        Failure.class,
                        failure -> assertThat(failure.problem().message()).contains(cause));
    }

    private long downloads() {
        return requests.stream()
                .filter(request -> request.startsWith("GET /blob"))
                .count();
    }

    @Test
    void aFileGoesIntoTheStandardCacheAndIsThenUsedOffline() throws IOException {
        environment.put("HF_HUB_OFFLINE", "1");
        refused(pin, "HF_HUB_OFFLINE");
        assertThat(requests).isEmpty();
        environment.remove("HF_HUB_OFFLINE");
        Path found = find(pin, false);
        assertThat(found)
                .isEqualTo(home.resolve("hub/models--own--net/snapshots/" + COMMIT + "/model.safetensors"))
                .hasBinaryContent(content);
        assertThat(found.toRealPath()).endsWith(Path.of("blobs", Hashes.of(content)));
        assertThat(progress).last().asString().contains("100% of 3 MB");
        environment.put("HF_HUB_OFFLINE", "true");
        assertThat(find(pin, false)).isEqualTo(found);
    }

    @Test
    void aCutDownloadGoesOnWhereItStopped() {
        cutAfter = 1_200_000;
        assertThat(find(pin, false)).hasBinaryContent(content);
        assertThat(requests).contains("GET /blob bytes=1200000-", "GET /blob bytes=2400000-");
    }

    @Test
    void aDownloadThatGainsNothingIsGivenUp() {
        cutAfter = 0;
        refused(pin, "the connection was cut");
    }

    @Test
    void twoRunsAtOnceDownloadOnce() {
        assertThat(new Workers(2).map(2, run -> find(pin, false)))
                .allSatisfy(found -> assertThat(found).hasBinaryContent(content));
        assertThat(downloads()).isEqualTo(1);
    }

    @Test
    void theMainBranchWillDoOnlyWithTheSameHash() {
        revisions.remove(COMMIT);
        refused(new Hub.Pin(COMMIT, Map.of(Checkpoint.WEIGHTS, "0".repeat(64))), "is not the one that was tested");
        assertThat(downloads()).isZero();
        assertThat(find(pin, false)).hasBinaryContent(content);
        refused(new Hub.Pin("v9", Map.of()), "the hub has no");
    }

    @Test
    void whatComesDamagedOrEndlessIsNotKept() {
        served = new byte[content.length];
        refused(pin, "came damaged");
        served = new byte[2 * content.length];
        refused(pin, "far larger");
        served = content;
        assertThat(find(pin, false)).hasBinaryContent(content);
    }

    @Test
    void aDamagedFileIsRefusedByARunAndReplacedByAFetch() throws IOException {
        Files.write(find(pin, false).toRealPath(), new byte[content.length]);
        refused(pin, "is damaged");
        assertThat(find(pin, true)).hasBinaryContent(content);
    }

    @Test
    void aProxyIsUsedUnlessTheHostIsExempt() {
        environment.put("HTTP_PROXY", address());
        environment.put("NO_PROXY", "example.org, 127.0.0.1");
        refused(new Hub.Pin("v9", Map.of()), "the hub has no");
        assertThat(requests).allMatch(request -> request.startsWith("HEAD /"));
        environment.remove("NO_PROXY");
        find(pin, false);
        assertThat(requests).last().asString().startsWith("GET " + address());
    }
}
