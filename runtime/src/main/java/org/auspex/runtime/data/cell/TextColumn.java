package org.auspex.runtime.data.cell;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.auspex.runtime.data.file.Names;
import org.auspex.runtime.data.file.Row;

/** The cells of one column as they are written, in file order. Each distinct text is held once. */
public final class TextColumn {
    private final Map<String, Integer> numbers = new HashMap<>();
    private final List<String> texts = new ArrayList<>();
    private final Ints numberOfRow = new Ints();

    public void add(String cell) {
        numberOfRow.add(numbers.computeIfAbsent(cell, unused -> {
            texts.add(Names.tidy(cell.replace(String.valueOf(Row.TYPED), "")));
            return texts.size() - 1;
        }));
    }

    public String get(int row) {
        return texts.get(numberOfRow.get(row));
    }
}
