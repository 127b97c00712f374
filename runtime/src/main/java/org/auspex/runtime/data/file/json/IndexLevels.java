package org.auspex.runtime.data.file.json;

import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.auspex.runtime.data.file.Row;
import org.auspex.runtime.data.file.json.JsonValue.Cell;
import org.auspex.runtime.data.file.json.JsonValue.Items;

/** Splits the label of a JSON row whose index has several levels. pandas writes a list, or prints a tuple or a list as a text. */
final class IndexLevels {
    private static final Pattern SEVERAL = Pattern.compile("[(\\[].*,.*[)\\]]");

    private static final Pattern TYPED =
            Pattern.compile("\\b(?:Timestamp|Period|np\\.\\w+)\\(('[^']*'|[-\\d.]+)[^()]*\\)");
    private static final Pattern LEVEL =
            Pattern.compile("\\G\\s*(?:(['\"])(?<text>[^\\\\]*?)\\1|(?<number>-?\\d+(?:\\.\\d+)?))(?:,|$)");

    private IndexLevels() {}

    /** Just the label if it has one level; none if it cannot be split. */
    static List<JsonValue> of(JsonValue label) {
        if (label instanceof Items list) {
            return list.items();
        } else if (!SEVERAL.matcher(label.cell()).matches()) {
            return List.of(label);
        }
        // Of Timestamp('2024-03-01', tz='UTC') and its like, the first argument is the value.
        String inner = TYPED.matcher(label.cell().substring(1, label.cell().length() - 1))
                .replaceAll("$1");
        List<JsonValue> levels = new ArrayList<>();
        int end = 0;
        for (Matcher level = LEVEL.matcher(inner); level.find(); end = level.end()) {
            levels.add(new Cell(level.group("text") == null ? Row.TYPED + level.group("number") : level.group("text")));
        }
        return end == inner.length() ? levels : List.of();
    }
}
