package org.auspex.runtime.data.file.parquet;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonStreamContext;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.json.JsonReadFeature;
import java.io.IOException;
import java.io.Serializable;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.Base64;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * What Parquet's own types cannot say, and writers of data frames note in the footer. Without its zone, midnight in Tokyo would
 * fall on the day before.
 *
 * @param zones by the name of a column of timestamps; empty for one that has none
 * @param periods pandas' frequency, such as {@code M}, by the name of a column that counts periods from 1970
 * @param durations the decimal places of their seconds, by the name of a column that counts them
 * @param index the stored columns that label the rows
 * @param ranges the labels that are not stored; at most one
 */
public record FrameTypes(
        Map<String, String> zones,
        Map<String, String> periods,
        Map<String, Integer> durations,
        Set<String> index,
        List<Range> ranges)
        implements Serializable {
    private static final int ARROW_TIMESTAMP = 10;
    private static final int ARROW_STRUCT = 13;
    private static final int ARROW_DURATION = 18;
    private static final List<String> TICKS = List.of("s", "ms", "us", "ns");
    private static final Pattern NUMPY_TYPE = Pattern.compile("(period|timedelta64)\\[(.+)]");
    private static final Pattern FREQUENCY = Pattern.compile("\"freq\":\\s*\"(.+?)\"");

    /**
     * Evenly spaced whole numbers that label the rows. pandas keeps only their bounds.
     *
     * @param name empty if they have none
     */
    public record Range(String name, long start, long stop, long step) implements Serializable {
        public boolean hasLength(long rows) {
            return step != 0 && -Math.floorDiv(start - stop, step) == rows;
        }
    }

    static FrameTypes of(Map<String, String> notes) throws IOException {
        FrameTypes types =
                new FrameTypes(new HashMap<>(), new HashMap<>(), new HashMap<>(), new HashSet<>(), new ArrayList<>());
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
                JsonStreamContext within = in.getParsingContext();
                String list = within.inArray() ? within.getParent().getCurrentName() : "";
                boolean isValue = token == JsonToken.VALUE_STRING || token == JsonToken.VALUE_NUMBER_INT;
                if (isValue && in.currentName() != null) {
                    column.put(in.currentName(), in.getText());
                } else if (isValue && "index_columns".equals(list)) {
                    index.add(in.getText());
                } else if (token == JsonToken.START_OBJECT && within.getParent().inArray()) {
                    column.clear();
                } else if (token == JsonToken.END_OBJECT && "columns".equals(list)) {
                    addPandas(column);
                } else if (token == JsonToken.END_OBJECT && "index_columns".equals(list) && ranges.isEmpty()) {
                    ranges.add(new Range(
                            column.getOrDefault("name", ""),
                            Long.parseLong(column.getOrDefault("start", "0")),
                            Long.parseLong(column.getOrDefault("stop", "0")),
                            Long.parseLong(column.getOrDefault("step", "1"))));
                }
            }
        }
    }

    private void addPandas(Map<String, String> column) {
        String name = column.getOrDefault("field_name", column.getOrDefault("name", ""));
        Matcher type = NUMPY_TYPE.matcher(column.getOrDefault("numpy_type", ""));
        if (column.containsKey("timezone")) {
            zones.put(name, column.get("timezone"));
        } else if (type.matches() && type.group(1).equals("period")) {
            periods.put(name, type.group(2));
        } else if (type.matches() && TICKS.contains(type.group(2))) {
            durations.put(name, 3 * TICKS.indexOf(type.group(2)));
        }
    }

    /** A flatbuffer after its length: Message.header is a Schema, which has a list of fields. */
    private void addArrow(byte[] message) {
        if (message.length == 0) {
            return;
        }
        ByteBuffer bytes = ByteBuffer.wrap(message).order(ByteOrder.LITTLE_ENDIAN);
        Flat schema = new Flat(bytes, bytes.getInt(0) == -1 ? 8 : 4).target().child(2);
        addFields(schema.items(1), "", new HashSet<>());
    }

    /** A field has, in this order: a name, whether it may be null, a kind of type, a type, a dictionary, fields and notes. */
    private void addFields(List<Flat> fields, String prefix, Set<Integer> seen) {
        for (Flat field : fields) {
            String name = prefix + field.text(0);
            int kind = field.small(2, 0);
            if (kind == ARROW_TIMESTAMP) {
                zones.put(name, field.child(3).text(1));
            } else if (kind == ARROW_DURATION) {
                durations.put(name, 3 * Math.min(3, field.child(3).small(0, 1)));
            } else if (kind == ARROW_STRUCT && name.length() < 1000 && seen.add(field.at)) {
                addFields(field.items(5), name + ".", seen);
            }
            // polars drops pandas' note, but keeps this one.
            Map<String, String> notes = new HashMap<>();
            field.items(6).forEach(pair -> notes.put(pair.text(0), pair.text(1)));
            Matcher frequency = FREQUENCY.matcher(notes.getOrDefault("ARROW:extension:metadata", ""));
            if ("pandas.period".equals(notes.get("ARROW:extension:name")) && frequency.find()) {
                periods.put(name, frequency.group(1));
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

        /** A choice among a few, which is left out if it is the usual one. */
        int small(int field, int usual) {
            return offset(field) == 0 ? usual : Byte.toUnsignedInt(bytes.get(at + offset(field)));
        }

        List<Flat> items(int field) {
            List<Flat> items = new ArrayList<>();
            int start = child(field).at;
            for (int i = 1; offset(field) > 0 && i <= bytes.getInt(start); i++) {
                items.add(new Flat(bytes, start + 4 * i).target());
            }
            return items;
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
