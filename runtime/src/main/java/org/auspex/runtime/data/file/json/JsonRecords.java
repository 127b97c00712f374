package org.auspex.runtime.data.file.json;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.function.Predicate;
import org.auspex.runtime.data.file.ByteSurvey;
import org.auspex.runtime.data.file.Row;
import org.auspex.runtime.data.problem.Failure;
import org.auspex.runtime.data.problem.Place;
import org.auspex.runtime.data.problem.Problem;

/** JSON objects that are a row each. They are read once for their names and again for their cells, and never held. */
final class JsonRecords {
    /** The start of records that follow one another in no array, as in JSON Lines. */
    static final long LINES = -1;

    private final JsonText text;
    private final long start;
    private final JsonColumns columns = new JsonColumns();
    private int count;

    /** {@code start} is where their array opens. */
    JsonRecords(JsonText text, long start) {
        this.text = text;
        this.start = start;
    }

    /** Notes the names of the record that the parser is at, and of all that follow; stops at anything else. */
    void survey(JsonParser in) {
        try {
            while (in.currentToken() == JsonToken.START_OBJECT || in.currentToken() == JsonToken.VALUE_NULL) {
                int row = count + 1;
                flatten(in, "", (name, cell) -> {
                    if (!cell.equals(JsonText.OBJECT) && !columns.add(name, cell, row)) {
                        throw at(row, "this row has `" + name + "` twice");
                    }
                });
                count++;
                ByteSurvey.requireCells(
                        (double) count * columns.size(), text.file().shownAs());
                in.nextToken();
            }
        } catch (IOException e) {
            throw text.unreadable(e, count + 1);
        }
    }

    int count() {
        return count;
    }

    /** For what the survey stopped at. */
    Failure stray() {
        return at(count + 1, "this row is not an object with names and values");
    }

    private Failure at(int row, String message) {
        return Problem.inData(message)
                .at(Place.ofRow(text.file().shownAs(), row))
                .failure();
    }

    /** The members of an inner object are named as {@code outer.inner}. */
    private static void flatten(JsonParser in, String prefix, BiConsumer<String, String> sink) throws IOException {
        if (in.currentToken() == JsonToken.VALUE_NULL) {
            return;
        }
        while (in.nextToken() == JsonToken.FIELD_NAME) {
            String name = prefix.isEmpty() ? in.currentName() : prefix + in.currentName();
            JsonToken value = in.nextToken();
            if (value == JsonToken.START_OBJECT) {
                sink.accept(name, JsonText.OBJECT);
                flatten(in, name + ".", sink);
            } else if (value == JsonToken.START_ARRAY) {
                sink.accept(name, JsonText.LIST);
                in.skipChildren();
            } else {
                sink.accept(name, JsonText.cell(in));
            }
        }
    }

    JsonTable table(String path) {
        return new JsonTable(path, start == LINES ? "JSON Lines" : "JSON records", columns, count, this::read);
    }

    private void read(Predicate<Row> sink) {
        try (JsonParser in = text.from(Math.max(0, start))) {
            if (start != LINES) {
                in.nextToken();
            }
            String[] cells = new String[columns.size()];
            for (int row = 1; row <= count; row++) {
                Arrays.fill(cells, "");
                in.nextToken();
                flatten(in, "", (name, cell) -> {
                    int position = columns.position(name);
                    if (position >= 0) {
                        cells[position] = cell;
                    }
                });
                if (!sink.test(new Row(row, List.of(cells)))) {
                    return;
                }
            }
        } catch (IOException e) {
            throw text.unreadable(e, 0);
        }
    }
}
