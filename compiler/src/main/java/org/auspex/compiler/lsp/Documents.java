package org.auspex.compiler.lsp;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;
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
import org.eclipse.lsp4j.PublishDiagnosticsParams;
import org.eclipse.lsp4j.TextDocumentPositionParams;
import org.eclipse.lsp4j.TextEdit;
import org.eclipse.lsp4j.jsonrpc.messages.Either;
import org.eclipse.lsp4j.services.LanguageClient;
import org.eclipse.lsp4j.services.TextDocumentService;

/** Answers an editor about its open specs. Messages are handled one at a time, in order. */
final class Documents implements TextDocumentService {
    private final Map<String, String> texts = new LinkedHashMap<>();
    private final DataPeek data = new DataPeek();
    private final Supplier<LanguageClient> client;

    Documents(Supplier<LanguageClient> client) {
        this.client = client;
    }

    /** A buffer that was never saved has no folder, and stands in the current one. */
    private static Path pathOf(String uri) {
        return (uri.startsWith("file:")
                        ? Path.of(URI.create(URI.create(uri).toASCIIString()))
                        : Path.of(uri.replaceAll("\\W", "-")))
                .toAbsolutePath()
                .normalize();
    }

    private Document document(String uri) {
        return new Document(
                pathOf(uri),
                texts.getOrDefault(uri, ""),
                path -> texts.entrySet().stream()
                        .filter(open -> pathOf(open.getKey()).equals(path))
                        .findFirst()
                        .map(open -> open.getValue().getBytes(UTF_8)));
    }

    @Override
    public void didOpen(DidOpenTextDocumentParams params) {
        texts.put(params.getTextDocument().getUri(), params.getTextDocument().getText());
        diagnoseAll();
    }

    @Override
    public void didChange(DidChangeTextDocumentParams params) {
        params.getContentChanges()
                .forEach(change -> texts.put(params.getTextDocument().getUri(), change.getText()));
        diagnoseAll();
    }

    @Override
    public void didSave(DidSaveTextDocumentParams params) {
        diagnoseAll();
    }

    @Override
    public void didClose(DidCloseTextDocumentParams params) {
        texts.remove(params.getTextDocument().getUri());
        client.get()
                .publishDiagnostics(
                        new PublishDiagnosticsParams(params.getTextDocument().getUri(), List.of()));
    }

    /** Any open spec may import the one that changed. */
    void diagnoseAll() {
        for (String uri : texts.keySet()) {
            Document document = document(uri);
            List<Problem> problems = new ArrayList<>(document.problems.all());
            if (!document.problems.hasErrors()) {
                problems.addAll(data.check(document));
            }
            client.get()
                    .publishDiagnostics(new PublishDiagnosticsParams(
                            uri,
                            problems.stream()
                                    .map(problem -> diagnostic(problem, document))
                                    .toList()));
        }
    }

    /** A problem in another file is shown on the first line, with its place. */
    private static Diagnostic diagnostic(Problem problem, Document document) {
        Place place = problem.place();
        boolean here = place != null && place.file().equals(document.path.toString());
        return new Diagnostic(
                Document.rangeOf(place != null && here ? place : Place.ofLine("", 1)),
                (place == null || here ? "" : place + ": ")
                        + problem.message()
                        + (problem.hint().isEmpty() ? "" : "\n" + problem.hint()),
                problem.kind() == Problem.Kind.WARNING ? DiagnosticSeverity.Warning : DiagnosticSeverity.Error,
                "auspex");
    }

    private Optional<Suggestions> suggestions(TextDocumentPositionParams params) {
        Document document = document(params.getTextDocument().getUri());
        return document.cursorAt(params.getPosition())
                .map(cursor -> new Suggestions(document, cursor, params.getPosition(), data));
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
        Document document = document(params.getTextDocument().getUri());
        Optional<Place> place = document.cursorAt(params.getPosition())
                .filter(cursor -> cursor.path().isEmpty() && !Set.of("(", ":").contains(cursor.follower()))
                .flatMap(cursor -> cursor.inString()
                        ? Optional.of(document.path.resolveSibling(cursor.word()))
                                .filter(Files::isRegularFile)
                                .map(file -> Place.ofLine(file.toString(), 1))
                        : document.definitionOf(cursor.word(), cursor.start())
                                .map(name -> name.span().place()));
        return CompletableFuture.completedFuture(Either.forLeft(place.stream()
                .map(found -> new Location(Path.of(found.file()).toUri().toString(), Document.rangeOf(found)))
                .toList()));
    }

    @Override
    public CompletableFuture<List<? extends TextEdit>> formatting(DocumentFormattingParams params) {
        Document document = document(params.getTextDocument().getUri());
        return CompletableFuture.completedFuture(SpecFormatter.format(document.source, new Problems()).stream()
                .map(text -> new TextEdit(document.whole(), text))
                .toList());
    }
}
