package org.auspex.compiler.lsp;

import java.io.InputStream;
import java.io.OutputStream;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import org.auspex.runtime.numerics.Workers;
import org.auspex.runtime.report.Version;
import org.eclipse.lsp4j.CompletionOptions;
import org.eclipse.lsp4j.DidChangeConfigurationParams;
import org.eclipse.lsp4j.DidChangeWatchedFilesParams;
import org.eclipse.lsp4j.InitializeParams;
import org.eclipse.lsp4j.InitializeResult;
import org.eclipse.lsp4j.ServerCapabilities;
import org.eclipse.lsp4j.ServerInfo;
import org.eclipse.lsp4j.SetTraceParams;
import org.eclipse.lsp4j.TextDocumentSyncKind;
import org.eclipse.lsp4j.jsonrpc.Launcher;
import org.eclipse.lsp4j.jsonrpc.MessageConsumer;
import org.eclipse.lsp4j.launch.LSPLauncher;
import org.eclipse.lsp4j.services.LanguageClient;
import org.eclipse.lsp4j.services.LanguageServer;
import org.eclipse.lsp4j.services.TextDocumentService;
import org.eclipse.lsp4j.services.WorkspaceService;

/** The language server. It talks over two streams and opens no socket. */
public final class SpecServer implements LanguageServer, WorkspaceService {
    private static final long POLL_MILLISECONDS = 150;

    private final CompletableFuture<LanguageClient> client = new CompletableFuture<>();

    private final Documents documents = new Documents(client::join);
    private volatile boolean shutDown;
    private volatile boolean ended;

    private SpecServer() {}

    /** Serves until told to exit, or until the input ends; true if it was shut down first, as the protocol asks. */
    public static boolean serve(InputStream in, OutputStream out) {
        SpecServer server = new SpecServer();
        ExecutorService threads = Executors.newCachedThreadPool(task -> {
            Thread thread = new Thread(null, task, "auspex-lsp", Workers.STACK_BYTES);
            thread.setDaemon(true);
            return thread;
        });
        Launcher<LanguageClient> launcher = LSPLauncher.createServerLauncher(server, in, out, threads, server::inTurn);
        server.client.complete(launcher.getRemoteProxy());
        Future<Void> listening = launcher.startListening();
        try {
            while (!server.ended && !listening.isDone()) {
                Thread.sleep(POLL_MILLISECONDS);
                server.lookAtFiles();
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
        threads.shutdownNow();
        return server.shutDown;
    }

    /** Messages take turns with the look at the files. */
    private MessageConsumer inTurn(MessageConsumer next) {
        return message -> {
            synchronized (documents) {
                next.consume(message);
            }
        };
    }

    private void lookAtFiles() {
        synchronized (documents) {
            if (!shutDown) {
                documents.diagnoseIfFilesChanged();
            }
        }
    }

    @Override
    public CompletableFuture<InitializeResult> initialize(InitializeParams params) {
        ServerCapabilities can = new ServerCapabilities();
        can.setTextDocumentSync(TextDocumentSyncKind.Full);
        can.setCompletionProvider(new CompletionOptions(false, List.of(".", "\"", "(")));
        can.setHoverProvider(true);
        can.setDefinitionProvider(true);
        can.setDocumentFormattingProvider(true);
        return CompletableFuture.completedFuture(new InitializeResult(can, new ServerInfo("auspex", Version.number())));
    }

    @Override
    public CompletableFuture<Object> shutdown() {
        shutDown = true;
        return CompletableFuture.completedFuture(null);
    }

    @Override
    public void exit() {
        ended = true;
    }

    @Override
    public void setTrace(SetTraceParams params) {}

    @Override
    public TextDocumentService getTextDocumentService() {
        return documents;
    }

    @Override
    public WorkspaceService getWorkspaceService() {
        return this;
    }

    @Override
    public void didChangeConfiguration(DidChangeConfigurationParams params) {}

    @Override
    public void didChangeWatchedFiles(DidChangeWatchedFilesParams params) {
        documents.diagnoseAll();
    }
}
