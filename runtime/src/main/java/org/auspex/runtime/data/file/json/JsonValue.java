package org.auspex.runtime.data.file.json;

import com.fasterxml.jackson.core.JsonParseException;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import java.io.IOException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** A JSON document in memory, but for its lists of records. */
sealed interface JsonValue {
    /** What stands for it in a row. */
    default String cell() {
        return JsonText.LIST;
    }

    record Cell(@Override String cell) implements JsonValue {}

    record Items(List<JsonValue> items) implements JsonValue {}

    record Records(JsonRecords records) implements JsonValue {}

    record Members(Map<String, JsonValue> members) implements JsonValue {
        @Override
        public String cell() {
            return JsonText.OBJECT;
        }
    }

    /** Reads from the token that the parser is at to the value's last. */
    static JsonValue read(JsonParser in, JsonText text) throws IOException {
        if (in.currentToken() == JsonToken.START_ARRAY) {
            return array(in, text);
        } else if (in.currentToken() != JsonToken.START_OBJECT) {
            return new Cell(JsonText.cell(in));
        }
        Map<String, JsonValue> members = new LinkedHashMap<>();
        while (in.nextToken() == JsonToken.FIELD_NAME) {
            String name = in.currentName();
            if (members.containsKey(name)) {
                throw new JsonParseException(in, "`" + name + "` stands twice in one object");
            }
            in.nextToken();
            members.put(name, read(in, text));
        }
        return new Members(members);
    }

    private static JsonValue array(JsonParser in, JsonText text) throws IOException {
        long start = in.currentTokenLocation().getCharOffset();
        List<JsonValue> items = new ArrayList<>();
        if (in.nextToken() == JsonToken.START_OBJECT) {
            JsonRecords records = new JsonRecords(text, start);
            records.survey(in);
            if (in.currentToken() == JsonToken.END_ARRAY) {
                return new Records(records);
            } else if (records.count() > 1 || in.currentToken() != JsonToken.START_ARRAY) {
                throw records.stray();
            }
            // One object before a list describes it, as in the World Bank's files.
            items.add(new Members(Map.of()));
        }
        for (; in.currentToken() != JsonToken.END_ARRAY; in.nextToken()) {
            items.add(read(in, text));
        }
        return new Items(items);
    }
}
