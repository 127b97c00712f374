package org.auspex.compiler.lsp;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.auspex.compiler.Watcher;
import org.auspex.compiler.syntax.Problems;
import org.auspex.compiler.syntax.format.SpecFormatter;
import org.auspex.runtime.data.problem.Place;
import org.auspex.runtime.data.problem.Problem;
import org.eclipse.lsp4j.CompletionItem;
import org.eclipse.lsp4j.CompletionList;
import org.eclipse.lsp4j.CompletionParams;
import org.eclipse.lsp4j.DefinitionParams;
import org.eclipse.lsp4j.Diagnostic;
import org.eclipse.lsp4j.DiagnosticSeverity;
import org.eclipse.lsp4j.DidChangeTextDocumentParams;
import org.eclipse.lsp4j.DidCloseTextDocumentParams;
import org.eclipse.lsp4j.DidOpenTextDocumentParams;
import org.eclipse.lsp4j.DidSaveTextDocumentParams;
import org.eclipse.lsp4j.DocumentFormattingParams;
import org.eclipse.lsp4j.Hover;
import org.eclipse.lsp4j.HoverParams;
import org.eclipse.lsp4j.Location;
import org.eclipse.lsp4j.LocationLink;
import org.eclipse.lsp4j.MarkupContent;
import org.eclipse.lsp4j.MarkupKind;
import org.eclipse.lsp4j.Position;
import org.eclipse.lsp4j.PublishDiagnosticsParams;
import org.eclipse.lsp4j.Range;
import org.eclipse.lsp4j.TextDocumentIdentifier;
import org.eclipse.lsp4j.TextDocumentPositionParams;
import org.eclipse.lsp4j.TextEdit;
import org.eclipse.lsp4j.jsonrpc.messages.Either;
import org.eclipse.lsp4j.services.LanguageClient;
import org.eclipse.lsp4j.services.TextDocumentService;

/** Answers an editor about its open specs. Messages are handled one at a time, in order. */
final class Documents implements TextDocumentService {
    private record Buffer(String uri, Address address, String text) {}

    private final Map<String, Buffer> buffers = new LinkedHashMap<>();
    private final DataPeek data = new DataPeek(this::watch);
    private final Supplier<LanguageClient> client;

    /** Knows the files that the latest diagnostics rest on, found or not. */
    private Watcher watcher = new Watcher();

    Documents(Supplier<LanguageClient> client) {
        this.client = client;
    }

    private void watch(Path file) {
        watcher.add(file);
    }

    private Optional<Buffer> bufferAt(Path path) {
        return buffers.values().stream()
                .filter(open -> open.address.isFileAt(path))
                .findFirst();
    }

    private Document document(Buffer buffer) {
        return new Document(buffer.address.path(), buffer.text, path -> {
            Optional<Buffer> open = path.equals(buffer.address.path()) ? Optional.of(buffer) : bufferAt(path);
            if (open.isEmpty()) {
                watch(path);
            }
            return open.map(held -> held.text.getBytes(UTF_8));
        });
    }

    private Optional<Document> document(TextDocumentIdentifier name) {
        return Optional.ofNullable(buffers.get(name.getUri())).map(this::document);
    }

    private void put(String uri, String text) {
        buffers.put(uri, new Buffer(uri, Address.of(uri), Objects.requireNonNullElse(text, "")));
    }

    @Override
    public void didOpen(DidOpenTextDocumentParams params) {
        put(params.getTextDocument().getUri(), params.getTextDocument().getText());
        diagnoseAll();
    }

    @Override
    public void didChange(DidChangeTextDocumentParams params) {
        params.getContentChanges()
                .forEach(change -> put(params.getTextDocument().getUri(), change.getText()));
        diagnoseAll();
    }

    @Override
    public void didSave(DidSaveTextDocumentParams params) {
        diagnoseAll();
    }

    @Override
    public void didClose(DidCloseTextDocumentParams params) {
        buffers.remove(params.getTextDocument().getUri());
        client.get()
                .publishDiagnostics(
                        new PublishDiagnosticsParams(params.getTextDocument().getUri(), List.of()));
        diagnoseAll();
    }

    /** Editors differ in which files they report, so the server looks for itself. */
    void diagnoseIfFilesChanged() {
        if (watcher.changed().isPresent()) {
            diagnoseAll();
        }
    }

    /** Any open spec may import the one that changed. */
    void diagnoseAll() {
        watcher = new Watcher();
        for (Buffer buffer : buffers.values()) {
            client.get().publishDiagnostics(new PublishDiagnosticsParams(buffer.uri, diagnose(buffer)));
        }
    }

    /** A fault of ours in one spec is shown there, and leaves the others their diagnostics. */
    private List<Diagnostic> diagnose(Buffer buffer) {
        try {
            Document document = document(buffer);
            List<Problem> problems =
                    new ArrayList<>(buffer.address.isFile() ? document.problems.all() : document.ownProblems());
            if (buffer.address.isFile() && !document.problems.hasErrors()) {
                problems.addAll(data.check(document));
            }
            return problems.stream()
                    .map(problem -> diagnostic(problem, document))
                    .toList();
        } catch (RuntimeException | VirtualMachineError fault) {
            return List.of(new Diagnostic(
                    start(),
                    "Auspex failed unexpectedly while checking this spec\n`auspex check --debug` shows where",
                    DiagnosticSeverity.Error,
                    "auspex"));
        }
    }

    private static Range start() {
        return new Range(new Position(0, 0), new Position(0, 0));
    }

    /** A problem in another file is shown, with its place, at the call that led to it, or else on the first line. */
    private static Diagnostic diagnostic(Problem problem, Document document) {
        Place place = problem.place();
        List<Place.Caller> callers = place == null ? List.of() : place.callers();
        return new Diagnostic(
                Stream.concat(Stream.ofNullable(place), callers.stream().map(Place.Caller::place))
                        .filter(document::holds)
                        .findFirst()
                        .map(document::rangeOf)
                        .orElse(start()),
                (place == null || document.holds(place) ? "" : place + ": ")
                        + problem.message()
                        + (problem.hint().isEmpty() ? "" : "\n" + problem.hint())
                        + callers.stream()
                                .map(caller -> "\n" + caller.words().replace("this call", "the call") + ", at "
                                        + caller.place().brief())
                                .collect(Collectors.joining()),
                problem.kind() == Problem.Kind.WARNING ? DiagnosticSeverity.Warning : DiagnosticSeverity.Error,
                "auspex");
    }

    private Optional<Suggestions> suggestions(TextDocumentPositionParams params) {
        return document(params.getTextDocument())
                .flatMap(document -> document.cursorAt(params.getPosition())
                        .map(cursor -> new Suggestions(document, cursor, params.getPosition(), data)));
    }

    @Override
    public CompletableFuture<Either<List<CompletionItem>, CompletionList>> completion(CompletionParams params) {
        return CompletableFuture.completedFuture(
                Either.forLeft(suggestions(params).map(Suggestions::completions).orElse(List.of())));
    }

    @Override
    public CompletableFuture<Hover> hover(HoverParams params) {
        return CompletableFuture.completedFuture(suggestions(params)
                .flatMap(Suggestions::help)
                .map(text -> new Hover(new MarkupContent(MarkupKind.MARKDOWN, text)))
                .orElse(null));
    }

    @Override
    public CompletableFuture<Either<List<? extends Location>, List<? extends LocationLink>>> definition(
            DefinitionParams params) {
        return CompletableFuture.completedFuture(Either.forLeft(suggestions(params).stream()
                .flatMap(at -> at.definition().stream()
                        .map(place -> at.document().holds(place)
                                ? new Location(
                                        params.getTextDocument().getUri(),
                                        at.document().rangeOf(place))
                                : elsewhere(place)))
                .toList()));
    }

    /** An open file goes by the editor's own name for it. */
    private Location elsewhere(Place place) {
        Path file = Path.of(place.file());
        return bufferAt(file)
                .map(open -> new Location(open.uri, Document.rangeOf(place, Document.markOf(open.text))))
                .orElseGet(() -> new Location(file.toUri().toString(), Document.rangeOf(place, 0)));
    }

    /** Like {@code auspex fmt}, this leaves a spec with a warning alone: a space after the comma of 0,5 would hide the slip. */
    @Override
    public CompletableFuture<List<? extends TextEdit>> formatting(DocumentFormattingParams params) {
        Problems problems = new Problems();
        return CompletableFuture.completedFuture(document(params.getTextDocument()).stream()
                .flatMap(document -> SpecFormatter.format(document.source, problems).stream()
                        .flatMap(text -> problems.all().isEmpty()
                                ? Stream.of(new TextEdit(document.whole(), text))
                                : Stream.empty()))
                .toList());
    }
}
