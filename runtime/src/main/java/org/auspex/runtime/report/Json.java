package org.auspex.runtime.report;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.util.DefaultIndenter;
import com.fasterxml.jackson.core.util.DefaultPrettyPrinter;
import com.fasterxml.jackson.core.util.Separators;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.auspex.runtime.data.value.Fields;
import org.auspex.runtime.data.value.ListValue;
import org.auspex.runtime.data.value.NumberValue;
import org.auspex.runtime.data.value.Scalar;
import org.auspex.runtime.data.value.TextValue;
import org.auspex.runtime.data.value.TruthValue;
import org.auspex.runtime.data.value.Value;

/** Writes and reads {@link Value#plain} values as JSON; a missing number is null. */
public final class Json {
    static final JsonFactory FACTORY = new JsonFactory();

    private Json() {}

    /** Indented, with a line end at the end. */
    public static String pretty(Value value) {
        return write(value, true) + "\n";
    }

    static String compact(Value value) {
        return write(value, false);
    }

    private static String write(Value value, boolean indented) {
        StringWriter text = new StringWriter();
        try (JsonGenerator json = FACTORY.createGenerator(text)) {
            if (indented) {
                json.setPrettyPrinter(new DefaultPrettyPrinter(Separators.createDefaultInstance()
                                .withObjectFieldValueSpacing(Separators.Spacing.AFTER))
                        .withObjectIndenter(new DefaultIndenter("  ", "\n")));
            }
            write(json, value);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return text.toString();
    }

    private static void write(JsonGenerator json, Value value) throws IOException {
        if (value instanceof NumberValue number) {
            json.writeNumber(Double.isFinite(number.number()) ? number.exact() : "null");
        } else if (value instanceof TextValue text) {
            json.writeString(text.text());
        } else if (value instanceof TruthValue truth) {
            json.writeBoolean(truth.truth());
        } else if (value instanceof ListValue list) {
            json.writeStartArray();
            for (Value item : list.items()) {
                write(json, item);
            }
            json.writeEndArray();
        } else {
            Fields fields = value.fields();
            json.writeStartObject();
            for (String name : fields.names()) {
                json.writeFieldName(name);
                write(json, fields.get(name));
            }
            json.writeEndObject();
        }
    }

    public static Value read(Path file) throws IOException {
        return read(Files.newInputStream(file));
    }

    public static Value read(InputStream content) throws IOException {
        try (JsonParser json = FACTORY.createParser(content)) {
            json.nextToken();
            return read(json);
        }
    }

    private static Value read(JsonParser json) throws IOException {
        JsonToken token = json.currentToken();
        if (token == null) {
            throw new EOFException("it is empty");
        }
        if (token == JsonToken.START_OBJECT) {
            Fields.Builder fields = Fields.builder();
            while (json.nextToken() == JsonToken.FIELD_NAME) {
                String name = json.currentName();
                json.nextToken();
                fields.put(name, read(json));
            }
            return fields.build();
        }
        if (token == JsonToken.START_ARRAY) {
            List<Value> items = new ArrayList<>();
            while (json.nextToken() != JsonToken.END_ARRAY) {
                items.add(read(json));
            }
            return new ListValue(items);
        }
        if (token.isBoolean()) {
            return Scalar.of(json.getBooleanValue());
        }
        if (token == JsonToken.VALUE_STRING) {
            return Scalar.of(json.getText());
        }
        return Scalar.of(token.isNumeric() ? json.getDoubleValue() : Double.NaN);
    }
}
