package org.auspex.runtime.data.parquet;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.json.JsonReadFeature;
import java.io.IOException;
import java.io.Serializable;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Base64;
import java.util.HashMap;
import java.util.Map;

/**
 * What Parquet's own types cannot say, and writers of data frames note in the footer. Without its zone, midnight in Tokyo would
 * fall on the day before.
 *
 * @param zones by the name of a column of timestamps; empty for one that has none
 * @param periods pandas' frequency, such as {@code M}, by the name of a column that counts periods from 1970
 */
public record FrameTypes(Map<String, String> zones, Map<String, String> periods) implements Serializable {
    private static final int ARROW_TIMESTAMP = 10;

    static FrameTypes of(Map<String, String> notes) throws IOException {
        FrameTypes types = new FrameTypes(new HashMap<>(), new HashMap<>());
        try {
            types.addPandas(notes.getOrDefault("pandas", ""));
            types.addArrow(Base64.getMimeDecoder().decode(notes.getOrDefault("ARROW:schema", "")));
        } catch (JsonProcessingException | IllegalArgumentException | IndexOutOfBoundsException e) {
            throw new Malformed("its note of its columns' types cannot be read");
        }
        return types;
    }

    /** As in {@code "columns": [{"field_name": "t", "numpy_type": "period[M]", "metadata": {"timezone": "UTC"}}]}. */
    private void addPandas(String json) throws IOException {
        try (JsonParser in = JsonFactory.builder()
                .enable(JsonReadFeature.ALLOW_NON_NUMERIC_NUMBERS)
                .build()
                .createParser(json)) {
            Map<String, String> column = new HashMap<>();
            for (JsonToken token = in.nextToken(); token != null; token = in.nextToken()) {
                if (token == JsonToken.VALUE_STRING && in.currentName() != null) {
                    column.put(in.currentName(), in.getText());
                } else if (token == JsonToken.END_OBJECT
                        && in.getParsingContext().inArray()) {
                    if ("columns".equals(in.getParsingContext().getParent().getCurrentName())) {
                        addPandas(column);
                    }
                    column.clear();
                }
            }
        }
    }

    private void addPandas(Map<String, String> column) {
        String name = column.getOrDefault("field_name", column.getOrDefault("name", ""));
        String type = column.getOrDefault("numpy_type", "");
        if (column.containsKey("timezone")) {
            zones.put(name, column.get("timezone"));
        } else if (type.matches("period\\[.+]")) {
            periods.put(name, type.substring("period[".length(), type.length() - 1));
        }
    }

    /** A flatbuffer after its length: Message.header is a Schema, whose fields have a name, a kind of type and a type. */
    private void addArrow(byte[] message) {
        if (message.length == 0) {
            return;
        }
        ByteBuffer bytes = ByteBuffer.wrap(message).order(ByteOrder.LITTLE_ENDIAN);
        Flat fields =
                new Flat(bytes, bytes.getInt(0) == -1 ? 8 : 4).target().child(2).child(1);
        for (int i = 1; i <= bytes.getInt(fields.at); i++) {
            Flat field = new Flat(bytes, fields.at + 4 * i).target();
            if (field.offset(2) > 0 && bytes.get(field.at + field.offset(2)) == ARROW_TIMESTAMP) {
                zones.put(field.text(0), field.child(3).text(1));
            }
        }
    }

    /** A place in a flatbuffer. A table begins with the distance back to the list of its fields' offsets. */
    private record Flat(ByteBuffer bytes, int at) {
        Flat target() {
            return new Flat(bytes, at + bytes.getInt(at));
        }

        /** 0 for a field that is left out. */
        int offset(int field) {
            int list = at - bytes.getInt(at);
            return 4 + 2 * field < bytes.getChar(list) ? bytes.getChar(list + 4 + 2 * field) : 0;
        }

        Flat child(int field) {
            return new Flat(bytes, at + offset(field)).target();
        }

        String text(int field) {
            if (offset(field) == 0) {
                return "";
            }
            int start = child(field).at;
            return UTF_8.decode(bytes.slice(start + 4, bytes.getInt(start))).toString();
        }
    }
}
