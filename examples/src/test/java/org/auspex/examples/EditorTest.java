package org.auspex.examples;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.regex.Pattern;
import org.auspex.compiler.syntax.Statement;
import org.eclipse.lsp4j.ClientCapabilities;
import org.eclipse.lsp4j.CompletionItem;
import org.eclipse.lsp4j.CompletionParams;
import org.eclipse.lsp4j.DefinitionParams;
import org.eclipse.lsp4j.Diagnostic;
import org.eclipse.lsp4j.DidChangeTextDocumentParams;
import org.eclipse.lsp4j.DidCloseTextDocumentParams;
import org.eclipse.lsp4j.DidOpenTextDocumentParams;
import org.eclipse.lsp4j.DocumentFormattingParams;
import org.eclipse.lsp4j.FormattingOptions;
import org.eclipse.lsp4j.HoverParams;
import org.eclipse.lsp4j.InitializeParams;
import org.eclipse.lsp4j.Location;
import org.eclipse.lsp4j.MessageActionItem;
import org.eclipse.lsp4j.MessageParams;
import org.eclipse.lsp4j.Position;
import org.eclipse.lsp4j.PublishDiagnosticsParams;
import org.eclipse.lsp4j.Range;
import org.eclipse.lsp4j.ShowMessageRequestParams;
import org.eclipse.lsp4j.TextDocumentContentChangeEvent;
import org.eclipse.lsp4j.TextDocumentIdentifier;
import org.eclipse.lsp4j.TextDocumentItem;
import org.eclipse.lsp4j.TextEdit;
import org.eclipse.lsp4j.VersionedTextDocumentIdentifier;
import org.eclipse.lsp4j.jsonrpc.Launcher;
import org.eclipse.lsp4j.launch.LSPLauncher;
import org.eclipse.lsp4j.services.LanguageClient;
import org.eclipse.lsp4j.services.LanguageServer;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The language server as a process of its own, driven by LSP4J's client over its standard input and output. */
@org.junit.jupiter.api.Timeout(120)
class EditorTest {
    private static final String HEAD =
            "import \"lib.apx\"\ndata d = read(\"d.csv\", time: \"year\")\nmodel m = trend(d.sales)\n";
    private static final BlockingQueue<PublishDiagnosticsParams> PUBLISHED = new LinkedBlockingQueue<>();

    @TempDir
    static Path folder;

    private static Process process;
    private static LanguageServer server;
    private static TextDocumentIdentifier document;
    private static int version;
    private List<Diagnostic> diagnostics;

    private static final class Editor implements LanguageClient {
        @Override
        public void publishDiagnostics(PublishDiagnosticsParams params) {
            PUBLISHED.add(params);
        }

        @Override
        public void telemetryEvent(Object event) {}

        @Override
        public void showMessage(MessageParams message) {}

        @Override
        public void logMessage(MessageParams message) {}

        @Override
        public CompletableFuture<MessageActionItem> showMessageRequest(ShowMessageRequestParams request) {
            return CompletableFuture.completedFuture(null);
        }
    }

    @BeforeAll
    static void start() throws Exception {
        new Workspace(folder).write("my work/d.csv", "year;sales;Unit price\n2001;1;2\n2002;2;2\n2003;4;3\n");
        new Workspace(folder).write("my work/lib.apx", "\nlet lead = 2\nlet earlier(x, n) = lag(x, n)\n");
        process = Launch.of(List.of(), "lsp")
                .redirectError(ProcessBuilder.Redirect.INHERIT)
                .start();
        Launcher<LanguageServer> launcher =
                LSPLauncher.createClientLauncher(new Editor(), process.getInputStream(), process.getOutputStream());
        assertThat(launcher.startListening().isDone()).isFalse();
        server = launcher.getRemoteProxy();
        InitializeParams hello = new InitializeParams();
        hello.setCapabilities(new ClientCapabilities());
        assertThat(server.initialize(hello).get().getServerInfo().getName()).isEqualTo("auspex");
        document = new TextDocumentIdentifier(
                folder.resolve("my work/a.apx").toUri().toString());
        server.getTextDocumentService()
                .didOpen(new DidOpenTextDocumentParams(new TextDocumentItem(document.getUri(), "auspex", 0, "")));
        assertThat(PUBLISHED.take().getDiagnostics()).singleElement().asString().contains("the spec is empty");
    }

    @AfterAll
    static void stop() throws Exception {
        try {
            server.shutdown().get(30, TimeUnit.SECONDS);
            server.exit();
            assertThat(process.onExit().get(30, TimeUnit.SECONDS).exitValue()).isZero();
        } finally {
            process.destroyForcibly();
        }
    }

    /** Types lines below the head, and gives the position of their bar. */
    private Position type(String lines) throws InterruptedException {
        String text = HEAD + lines.replace("\\n", "\n");
        server.getTextDocumentService()
                .didChange(new DidChangeTextDocumentParams(
                        new VersionedTextDocumentIdentifier(document.getUri(), ++version),
                        List.of(new TextDocumentContentChangeEvent(text.replace("|", "")))));
        diagnostics = PUBLISHED.take().getDiagnostics();
        String[] above = text.substring(0, Math.max(0, text.indexOf('|'))).split("\n", -1);
        return new Position(above.length - 1, above[above.length - 1].length());
    }

    @Test
    void errorsComeAsYouTypeAndGoWhenMended() throws Exception {
        Position slip = type("let a = [\"😀\", |sqr(2)]");
        assertThat(diagnostics).singleElement().satisfies(error -> {
            assertThat(error.getRange()).isEqualTo(new Range(slip, new Position(3, slip.getCharacter() + 3)));
            assertThat(error.getMessage().getLeft()).contains("did you mean `sqrt`?");
        });
        type("series a = d.sale");
        assertThat(diagnostics)
                .singleElement()
                .extracting(error -> error.getMessage().getLeft())
                .asString()
                .contains("no column `sale`");
        Position call = type("series a = |earlier(d.sales, -1)");
        assertThat(diagnostics).singleElement().satisfies(error -> {
            assertThat(error.getRange().getStart()).isEqualTo(call);
            assertThat(error.getMessage().getLeft()).contains("lib.apx:3:", "`steps` must be");
        });
        type("series a = d.sales");
        assertThat(diagnostics).isEmpty();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '¦', textBlock = """
            mod| ¦ 'model ' ¦ arima
            model a = ari| ¦ arima ¦ 'model '
            model a = arima(log(d.sales), | ¦ 'seasonal: ' ¦ 'horizon: '
            model a = trend(d.sales, shape: |) ¦ linear ¦ arima
            collective c {\\n  members: [m]\\n  combine: | ¦ median ¦ arima
            system s {\\n  solver: rk4(|)\\n} ¦ 'step: ' ¦ 'solver: '
            forecast f = predict(m, horizon: le| ¦ lead ¦ 'levels: '
            series a = d.| ¦ ["Unit price"] ¦ year
            series a = d["Un| ¦ Unit price ¦ arima
            data e = read("d.csv", time: "|") ¦ year ¦ arima
            let a = m.co| ¦ coef ¦ sales
            let waves(x, pairs: 2) = x\\nlet a = waves(1, |) ¦ 'pairs: ' ¦ 'horizon: '
            let waves(x, pairs: 2) = x\\nlet a = wa| ¦ waves ¦ pairs
            let a = [2 * si| for size in 1..3] ¦ size ¦ pairs
            let a = predict(m, horizon: 1, levels: 90)\\nlet b = a.| ¦ lo90 ¦ lo80
            """)
    void completes(String typed, String offered, String notOffered) throws Exception {
        List<CompletionItem> items = server.getTextDocumentService()
                .completion(new CompletionParams(document, type(typed)))
                .get()
                .getLeft();
        assertThat(items)
                .extracting(item -> item.getTextEdit().getLeft().getNewText())
                .contains(offered)
                .doesNotContain(notOffered);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '¦', textBlock = """
            model a = th|eta(d.sales) ¦ Example:
            forecast f = predict(m, hor|izon: 2) ¦ `horizon`, a number
            let a = |m ¦ `model m` is a model
            let a = m.r|2 ¦ `r2`, a number
            '# Twice as much.\\nlet sqrt(x) = 2 * x\\nlet a = sq|rt(1)' ¦ Twice as much.
            """)
    void explains(String typed, String help) throws Exception {
        assertThat(server.getTextDocumentService()
                        .hover(new HoverParams(document, type(typed)))
                        .get()
                        .getContents()
                        .getRight()
                        .getValue())
                .contains(help);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '¦', textBlock = """
            let a = m|.r2 ¦ a.apx ¦ 2 ¦ 6
            let a = le|ad ¦ lib.apx ¦ 1 ¦ 4
            let a = ear|lier(d.sales, 1) ¦ lib.apx ¦ 2 ¦ 4
            let a(m) = 2 * |m ¦ a.apx ¦ 3 ¦ 6
            system s {\\n  param m\\n  d.sales ~ |m\\n} ¦ a.apx ¦ 4 ¦ 8
            """)
    void goesToTheDefinition(String typed, String file, int line, int column) throws Exception {
        Location found = server.getTextDocumentService()
                .definition(new DefinitionParams(document, type(typed)))
                .get()
                .getLeft()
                .get(0);
        assertThat(Path.of(URI.create(found.getUri())))
                .isEqualTo(folder.resolve("my work").resolve(file));
        assertThat(found.getRange().getStart()).isEqualTo(new Position(line, column));
    }

    @Test
    void formats() throws Exception {
        type("let a=1+2");
        assertThat(server.getTextDocumentService()
                        .formatting(new DocumentFormattingParams(document, new FormattingOptions(2, true)))
                        .get()
                        .get(0)
                        .getNewText())
                .isEqualTo(HEAD + "let a = 1 + 2\n");
    }

    /** Opens a second buffer for the length of a test. */
    private static final class Tab implements AutoCloseable {
        final TextDocumentIdentifier name;
        final List<Diagnostic> diagnostics;

        Tab(String uri, String text) throws InterruptedException {
            name = new TextDocumentIdentifier(uri);
            server.getTextDocumentService()
                    .didOpen(new DidOpenTextDocumentParams(new TextDocumentItem(uri, "auspex", 0, text)));
            diagnostics = next();
        }

        /** The first buffer's diagnostics come first. */
        List<Diagnostic> next() throws InterruptedException {
            assertThat(PUBLISHED.take().getUri()).isEqualTo(document.getUri());
            PublishDiagnosticsParams own = PUBLISHED.take();
            assertThat(own.getUri()).isEqualTo(name.getUri());
            return own.getDiagnostics();
        }

        List<? extends TextEdit> edits() {
            return server.getTextDocumentService()
                    .formatting(new DocumentFormattingParams(name, new FormattingOptions(2, true)))
                    .join();
        }

        @Override
        public void close() throws InterruptedException {
            server.getTextDocumentService().didClose(new DidCloseTextDocumentParams(name));
            assertThat(PUBLISHED.take().getDiagnostics()).isEmpty();
            assertThat(PUBLISHED.take().getUri()).isEqualTo(document.getUri());
        }
    }

    private static String uriOf(String file) {
        return folder.resolve("my work").resolve(file).toUri().toString();
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "git:/work/a.apx?%7B%22ref%22%3A%22HEAD%22%7D",
                "untitled:Untitled-1",
                "file://server/share/a.apx",
                "file:///a%00b.apx",
                "file:a.apx",
                "file:///",
                ""
            })
    void aBufferWithNoFolderGetsOnlyItsOwnErrors(String uri) throws Exception {
        try (Tab tab = new Tab(uri, HEAD + "let a = lead")) {
            assertThat(tab.diagnostics).isEmpty();
        }
        try (Tab tab = new Tab(uri, "let a = sqr(2)\nlet b = a")) {
            assertThat(tab.diagnostics).singleElement().asString().contains("did you mean `sqrt`?");
            assertThat(server.getTextDocumentService()
                            .definition(new DefinitionParams(tab.name, new Position(1, 8)))
                            .get()
                            .getLeft())
                    .extracting(Location::getUri)
                    .containsExactly(uri);
        }
    }

    @Test
    void aRevisionOfAnImportDoesNotStandForIt() throws Exception {
        try (Tab revision = new Tab(uriOf("lib.apx").replace("file:", "git:") + "?HEAD", "expect true")) {
            assertThat(revision.diagnostics).isEmpty();
            type("expect lead == 2");
            assertThat(diagnostics).isEmpty();
            assertThat(PUBLISHED.take().getUri()).isEqualTo(revision.name.getUri());
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"file://%s/b [100%%].apx", "FILE://localhost%s/b.apx", "file:%s/b.apx?x=1#top"})
    void aCarelessUriStillLeadsToItsFolder(String form) throws Exception {
        String place = folder.resolve("my work").toUri().getPath();
        try (Tab tab = new Tab(form.formatted(place), HEAD + "series a = d.sale + lead")) {
            assertThat(tab.diagnostics).singleElement().asString().contains("no column `sale`");
        }
    }

    @ParameterizedTest
    @CsvSource(delimiter = '¦', textBlock = """
            series y = read("late.csv").y ¦ late.csv ¦ y\\n1\\n2
            import "late.apx" ¦ late.apx ¦ let a = 1
            """)
    void anErrorGoesWhenTheMissingFileComes(String spec, String file, String text) throws Exception {
        try (Tab tab = new Tab(uriOf("b.apx"), spec)) {
            assertThat(tab.diagnostics).singleElement().asString().contains("there is no file");
            Files.move(
                    new Workspace(folder).write(file, text.replace("\\n", "\n")),
                    folder.resolve("my work").resolve(file));
            assertThat(tab.next()).isEmpty();
        }
    }

    @Test
    void aByteOrderMarkCountsInTheFirstLine() throws Exception {
        try (Tab tab = new Tab(uriOf("b.apx"), "\uFEFFlet a=sqr(2)")) {
            assertThat(tab.diagnostics.get(0).getRange()).isEqualTo(new Range(new Position(0, 7), new Position(0, 10)));
            assertThat(tab.edits())
                    .singleElement()
                    .isEqualTo(new TextEdit(new Range(new Position(0, 0), new Position(0, 13)), "let a = sqr(2)\n"));
        }
    }

    @Test
    void formattingDoesNotHideADecimalComma() throws Exception {
        try (Tab tab = new Tab(uriOf("b.apx"), "let a = max(0,5)")) {
            assertThat(tab.diagnostics).isNotEmpty();
            assertThat(tab.edits()).isEmpty();
        }
    }

    @Test
    void theTextMateGrammarKnowsEveryStatement() {
        JsonNode rules = new Run(0, "", "", Path.of("..", "docs", "editors", "vscode"))
                .json("auspex.tmLanguage.json")
                .get("patterns");
        Pattern keyword = Pattern.compile(rules.get(2).get("match").asText());
        assertThat(Statement.WORDS)
                .allMatch(word -> keyword.matcher(word + " x").find()
                        && !keyword.matcher(word + ": x").find());
    }
}
