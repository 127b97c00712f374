package org.auspex.runtime.methods.pretrained.weights;

import java.io.IOException;
import java.io.InputStream;
import java.net.Authenticator;
import java.net.HttpURLConnection;
import java.net.InetSocketAddress;
import java.net.PasswordAuthentication;
import java.net.Proxy;
import java.net.URI;
import java.net.URISyntaxException;
import java.net.UnknownHostException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Stream;
import org.auspex.runtime.data.problem.Failure;
import org.auspex.runtime.data.problem.Problem;
import org.jspecify.annotations.Nullable;

/** Asks the hub about a file, and downloads it, going on from where a cut left it. */
final class Transfer {
    private static final String HUB = "https://huggingface.co";
    private static final int MOST_REDIRECTS = 10;

    /** In a row, without a byte gained. */
    private static final int MOST_TRIES = 3;

    private static final long LARGEST = 20L << 30;
    private static final long LARGEST_CONFIG = 1 << 20;
    private static final int CONNECT_MILLIS = 15_000;

    /**
     * A file that the hub has.
     *
     * @param tag its hash, of whatever kind; empty if the hub gives none
     * @param size -1 if the hub does not say
     * @param most the size beyond which it is absurd
     */
    record Offer(URI address, String commit, String tag, long size, long most) {}

    private final Function<String, Optional<String>> variables;
    private final Consumer<String> progress;

    Transfer(Function<String, Optional<String>> variables, Consumer<String> progress) {
        this.variables = variables;
        this.progress = progress;
    }

    private URI endpoint() {
        return address("HF_ENDPOINT", variables.apply("HF_ENDPOINT").orElse(HUB).replaceAll("/+$", ""));
    }

    /** The text is not shown, since it may hold a password. */
    private static URI address(String variable, String text) {
        try {
            URI address = new URI(text);
            if (address.getHost() != null && List.of("http", "https").contains(String.valueOf(address.getScheme()))) {
                return address;
            }
        } catch (URISyntaxException e) {
            // It is refused below.
        }
        throw Problem.inData(variable + " is no http or https address").failure();
    }

    /** Empty if the hub has no such file, or refuses it. */
    Optional<Offer> offer(String model, String revision, String file) {
        URI address = URI.create(endpoint() + "/" + model + "/resolve/" + revision + "/" + file);
        Map<String, String> headers = new HashMap<>();
        try {
            HttpURLConnection answer = follow(address, "HEAD", 0, headers);
            int status = answer.getResponseCode();
            if (List.of(401, 403, 404).contains(status)) {
                return Optional.empty();
            } else if (status != 200) {
                throw new IOException("it answers with status " + status);
            }
            String tag = headers.getOrDefault("X-Linked-Etag", headers.getOrDefault("ETag", ""))
                    .replaceAll("^W/|\"", "");
            String size = headers.getOrDefault("X-Linked-Size", String.valueOf(answer.getContentLengthLong()));
            return Optional.of(new Offer(
                    address,
                    headers.getOrDefault("X-Repo-Commit", ""),
                    tag.matches("[0-9a-f]{40}|[0-9a-f]{64}") ? tag : "",
                    size.matches("[1-9]\\d{0,17}") ? Long.parseLong(size) : -1,
                    file.equals(Checkpoint.CONFIG) ? LARGEST_CONFIG : LARGEST));
        } catch (IOException e) {
            throw unreachable(model + "/" + file, e);
        }
    }

    private Failure unreachable(String title, IOException cause) {
        return Problem.inData("cannot fetch " + title + " from " + endpoint().getHost() + ": "
                        + (cause instanceof UnknownHostException ? "its name is not known" : cause.getMessage()))
                .hint(
                        "try again, which goes on where this stopped; or set HTTPS_PROXY or HF_ENDPOINT; or give `model:` a folder")
                .about("model")
                .failure();
    }

    /** Notes the first value of each of the hub's headers on the way. The token goes to the hub alone. */
    private HttpURLConnection follow(URI first, String method, long from, Map<String, String> headers)
            throws IOException {
        URI address = first;
        for (int hop = 0; hop < MOST_REDIRECTS; hop++) {
            HttpURLConnection request = open(address);
            request.setRequestMethod(method);
            request.setInstanceFollowRedirects(false);
            request.setConnectTimeout(CONNECT_MILLIS);
            request.setReadTimeout(1000
                    * variables
                            .apply("HF_HUB_DOWNLOAD_TIMEOUT")
                            .filter(text -> text.matches("[1-9]\\d{0,5}"))
                            .map(Integer::parseInt)
                            .orElse(30));
            request.setRequestProperty("Accept-Encoding", "identity");
            request.setRequestProperty("Accept", "*/*");
            if (from > 0) {
                request.setRequestProperty("Range", "bytes=" + from + "-");
            }
            if (address.resolve("/").equals(first.resolve("/"))) {
                variables
                        .apply("HF_TOKEN")
                        .ifPresent(token -> request.setRequestProperty("Authorization", "Bearer " + token.strip()));
            }
            boolean moved = request.getResponseCode() / 100 == 3 && request.getHeaderField("Location") != null;
            for (String name : List.of("X-Repo-Commit", "X-Linked-Etag", "X-Linked-Size", "ETag")) {
                Optional.ofNullable(request.getHeaderField(name)).ifPresent(value -> headers.putIfAbsent(name, value));
            }
            if (!moved) {
                return request;
            }
            address = address("The hub's redirection", resolved(address, request.getHeaderField("Location")));
            request.disconnect();
        }
        throw new IOException("it redirects without end");
    }

    private static String resolved(URI base, String location) throws IOException {
        try {
            return base.resolve(new URI(location)).toString();
        } catch (URISyntaxException e) {
            throw new IOException("it redirects to no address", e);
        }
    }

    private Optional<String> eitherCase(String name) {
        return variables.apply(name).or(() -> variables.apply(name.toUpperCase(Locale.ROOT)));
    }

    private HttpURLConnection open(URI address) throws IOException {
        boolean direct = Stream.of(eitherCase("no_proxy").orElse("").split(",", -1))
                .map(name -> name.strip().replaceFirst("^\\*?\\.", ""))
                .anyMatch(name -> name.equals("*")
                        || List.of(address.getHost(), address.getHost() + ":" + address.getPort())
                                .contains(name)
                        || address.getHost().endsWith("." + name));
        Optional<String> named = eitherCase(address.getScheme() + "_proxy").or(() -> eitherCase("all_proxy"));
        if (direct || named.isEmpty()) {
            return (HttpURLConnection) address.toURL().openConnection();
        }
        URI proxy = address("The proxy", named.get().contains("://") ? named.get() : "http://" + named.get());
        HttpURLConnection request = (HttpURLConnection) address.toURL()
                .openConnection(new Proxy(
                        Proxy.Type.HTTP,
                        new InetSocketAddress(proxy.getHost(), proxy.getPort() < 0 ? 80 : proxy.getPort())));
        if (proxy.getUserInfo() != null) {
            String[] user = (proxy.getUserInfo() + (proxy.getUserInfo().contains(":") ? "" : ":")).split(":", 2);
            request.setAuthenticator(new Authenticator() {
                @Override
                protected @Nullable PasswordAuthentication getPasswordAuthentication() {
                    return getRequestorType() == RequestorType.PROXY
                            ? new PasswordAuthentication(user[0], user[1].toCharArray())
                            : null;
                }
            });
        }
        return request;
    }

    /** Completes a file, which may hold the start already. */
    void download(Offer offer, Path part, String title) throws IOException {
        if (offer.size > offer.most) {
            throw absurd(title);
        }
        try (FileChannel file = FileChannel.open(part, StandardOpenOption.CREATE, StandardOpenOption.WRITE)) {
            file.truncate(offer.tag.isEmpty() || file.size() > offer.size ? 0 : file.size());
            if (offer.size - file.size() > Files.getFileStore(part).getUsableSpace()) {
                throw new IOException("there is no room for " + offer.size / 1_000_000 + " MB");
            }
            long furthest = file.size();
            for (int tries = 1; file.size() != offer.size; tries++) {
                try {
                    receive(offer, file, title);
                    return;
                } catch (IOException e) {
                    tries = file.size() > furthest ? 0 : tries;
                    furthest = Math.max(furthest, file.size());
                    if (tries >= MOST_TRIES) {
                        throw unreachable(title, e);
                    }
                }
            }
        }
    }

    private static Failure absurd(String title) {
        return Problem.inData(title + " is far larger than it can be")
                .about("model")
                .failure();
    }

    private void receive(Offer offer, FileChannel file, String title) throws IOException {
        HttpURLConnection answer = follow(offer.address, "GET", file.size(), new HashMap<>());
        if (answer.getResponseCode() == 200) {
            file.truncate(0);
        } else if (answer.getResponseCode() != 206) {
            throw new IOException("it answers with status " + answer.getResponseCode());
        }
        file.position(file.size());
        long expected = offer.size < 0 && answer.getContentLengthLong() >= 0
                ? file.size() + answer.getContentLengthLong()
                : offer.size;
        byte[] buffer = new byte[1 << 16];
        long told = -1;
        try (InputStream in = answer.getInputStream()) {
            for (int count = in.read(buffer); count >= 0; count = in.read(buffer)) {
                for (ByteBuffer bytes = ByteBuffer.wrap(buffer, 0, count); bytes.hasRemaining(); ) {
                    file.write(bytes);
                }
                if (file.position() > (expected < 0 ? offer.most : Math.min(offer.most, expected))) {
                    file.truncate(0);
                    throw absurd(title);
                } else if (expected > LARGEST_CONFIG && 10 * file.position() / expected > told) {
                    told = 10 * file.position() / expected;
                    progress.accept("Fetching " + title + ": " + 10 * told + "% of " + expected / 1_000_000 + " MB");
                }
            }
        }
        if (file.size() < expected) {
            throw new IOException("the connection was cut");
        }
    }
}
