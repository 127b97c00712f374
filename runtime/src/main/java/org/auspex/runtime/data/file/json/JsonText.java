package org.auspex.runtime.data.file.json;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonLocation;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.StreamReadConstraints;
import com.fasterxml.jackson.core.io.JsonEOFException;
import com.fasterxml.jackson.core.json.JsonReadFeature;
import java.io.BufferedReader;
import java.io.IOException;
import java.util.Objects;
import org.auspex.runtime.data.file.ByteSurvey;
import org.auspex.runtime.data.file.Row;
import org.auspex.runtime.data.file.text.TextFile;
import org.auspex.runtime.data.problem.Failure;
import org.auspex.runtime.data.problem.Place;
import org.auspex.runtime.data.problem.Problem;

/** A text as JSON's tokens, and those as cells. */
record JsonText(TextFile file) {
    /** Stands in a cell for what no cell can hold, which is an error if its column is used. */
    static final String LIST = "[a list]";

    static final String OBJECT = "{an object}";

    /** Python writes NaN and Infinity, and people leave comments and last commas. */
    private static final JsonFactory JSON = JsonFactory.builder()
            .enable(JsonReadFeature.ALLOW_NON_NUMERIC_NUMBERS)
            .enable(JsonReadFeature.ALLOW_TRAILING_COMMA)
            .enable(JsonReadFeature.ALLOW_JAVA_COMMENTS)
            .disable(JsonFactory.Feature.INTERN_FIELD_NAMES)
            .streamReadConstraints(StreamReadConstraints.builder()
                    .maxStringLength(ByteSurvey.LONGEST_LINE)
                    .maxNestingDepth(100)
                    .build())
            .build();

    /** From a place in the text, counted in characters. */
    JsonParser from(long offset) throws IOException {
        BufferedReader text = file.below(0);
        if (text.skip(offset) < offset) {
            text.close();
            throw new IOException("it changed while it was read");
        }
        return JSON.createParser(text);
    }

    /** The number, text, truth value or null that the parser is at. */
    static String cell(JsonParser in) throws IOException {
        return switch (Objects.requireNonNull(in.currentToken())) {
            case VALUE_NULL -> "";
            // With all its digits, since it may be a key.
            case VALUE_NUMBER_INT -> Row.TYPED + in.getText();
            case VALUE_NUMBER_FLOAT -> Row.typed(in.getDoubleValue());
            default -> in.getText().replace(Row.TYPED, '\uFFFD');
        };
    }

    /** {@code row} is 0 outside a list of records. */
    Failure unreadable(IOException cause, int row) {
        if (!(cause instanceof JsonProcessingException syntax)) {
            return file.unreadable(cause);
        }
        // The parser's advice is for programmers.
        String reason = syntax.getOriginalMessage()
                .replaceFirst("(?s)(:? \\((for|start marker)|: enable|, from `|\n).*", "")
                .replaceAll(" \\(code [^)]*\\)+", ")");
        boolean cut = cause instanceof JsonEOFException || reason.startsWith("Unexpected end-of-input");
        JsonLocation at = syntax.getLocation();
        String where = at == null ? "" : "near character " + at.getColumnNr() + " of the line: ";
        return Problem.inData("`" + file.shownAs() + "` " + (cut ? "is cut short" : "is not valid JSON")
                        + (row > 0 ? ", at row " + row : ""))
                .hint(cut ? "" : where + reason)
                .at(at == null ? null : Place.ofLine(file.shownAs(), at.getLineNr()))
                .about("path")
                .failure();
    }
}
