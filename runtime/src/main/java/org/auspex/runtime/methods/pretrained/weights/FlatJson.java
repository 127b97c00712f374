package org.auspex.runtime.methods.pretrained.weights;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import java.io.IOException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.auspex.runtime.data.problem.Failure;

/** A JSON object as the texts of its values, by paths such as {@code chronos_config/quantiles}. A list's items share their path. */
public record FlatJson(String file, Map<String, List<String>> values) {
    static FlatJson parse(byte[] bytes, String file) {
        Map<String, List<String>> values = new LinkedHashMap<>();
        try (JsonParser json = new JsonFactory().createParser(bytes)) {
            if (json.nextToken() != JsonToken.START_OBJECT) {
                throw Checkpoint.damaged(file, "it holds no JSON object");
            }
            read(json, "", values);
        } catch (IOException e) {
            throw Checkpoint.damaged(file, "its JSON cannot be read");
        }
        return new FlatJson(file, values);
    }

    private static void read(JsonParser json, String path, Map<String, List<String>> values) throws IOException {
        if (json.currentToken() == JsonToken.START_OBJECT) {
            for (String name = json.nextFieldName(); name != null; name = json.nextFieldName()) {
                json.nextToken();
                read(json, path.isEmpty() ? name : path + "/" + name, values);
            }
        } else if (json.currentToken() == JsonToken.START_ARRAY) {
            while (json.nextToken() != JsonToken.END_ARRAY) {
                read(json, path, values);
            }
        } else if (json.currentToken() != JsonToken.VALUE_NULL) {
            values.computeIfAbsent(path, first -> new ArrayList<>()).add(json.getText());
        }
    }

    public List<String> texts(String path) {
        return values.getOrDefault(path, List.of());
    }

    public String text(String path, String otherwise) {
        return texts(path).stream().findFirst().orElse(otherwise);
    }

    public double[] numbers(String path) {
        try {
            return texts(path).stream().mapToDouble(Double::parseDouble).toArray();
        } catch (NumberFormatException e) {
            throw wrong(path, "must hold numbers");
        }
    }

    /** One that is above 0, and not absurd. */
    public double positive(String path, int most) {
        double[] numbers = numbers(path);
        if (numbers.length != 1 || !(numbers[0] > 0 && numbers[0] <= most)) {
            throw wrong(path, "must be a number above 0, and at most " + most);
        }
        return numbers[0];
    }

    public int count(String path, int most) {
        if (positive(path, most) % 1 != 0) {
            throw wrong(path, "must be a whole number");
        }
        return (int) positive(path, most);
    }

    public Failure wrong(String path, String demand) {
        return Checkpoint.damaged(file, "`" + path.substring(path.lastIndexOf('/') + 1) + "` " + demand);
    }
}
