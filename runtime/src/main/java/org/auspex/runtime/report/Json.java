package org.auspex.runtime.report;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.util.DefaultIndenter;
import com.fasterxml.jackson.core.util.DefaultPrettyPrinter;
import com.fasterxml.jackson.core.util.Separators;
import java.io.IOException;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.util.Arrays;
import org.auspex.runtime.data.series.Series;
import org.auspex.runtime.data.value.Fields;
import org.auspex.runtime.data.value.ListValue;
import org.auspex.runtime.data.value.NumberValue;
import org.auspex.runtime.data.value.TextValue;
import org.auspex.runtime.data.value.TruthValue;
import org.auspex.runtime.data.value.Value;

/** Writes values as JSON: a series is an object from time to number, and a missing number is null. */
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
            Fields fields = value instanceof Series series
                    ? Fields.of(
                            Arrays.stream(series.listed())
                                    .mapToObj(series.times()::label)
                                    .toList(),
                            Arrays.stream(series.listed())
                                    .mapToDouble(series::get)
                                    .toArray())
                    : value.fields();
            json.writeStartObject();
            for (String name : fields.names()) {
                json.writeFieldName(name);
                write(json, fields.get(name));
            }
            json.writeEndObject();
        }
    }
}
