package org.auspex.runtime.data.file.text;

import java.io.BufferedReader;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.auspex.runtime.data.file.Row;
import org.auspex.runtime.data.file.RowSource;

/**
 * Columns set apart by spaces. A row with too few cells has gaps, and its cells go to the names they stand under.
 *
 * @param gap the fewest spaces that part two cells; with 2, a cell may hold single ones
 */
record AlignedText(TextFile file, List<String> lines, int gap) implements TextRows {
    private record Word(String text, int start, int end) {}

    @Override
    public String description() {
        return file.encoding().name() + " text, in columns set apart by spaces";
    }

    @Override
    public List<String> doubts() {
        return file.doubts();
    }

    @Override
    public RowSource within(TextFile part) {
        return new AlignedText(part, lines, gap);
    }

    @Override
    public List<Row> head() {
        return IntStream.range(0, lines.size())
                .mapToObj(i -> new Row(i + 1, placed(words(lines.get(i)), List.of())))
                .toList();
    }

    @Override
    public void read(int headerLine, Predicate<Row> sink) {
        List<Word> names = headerLine == 0 || headerLine > lines.size() ? List.of() : words(lines.get(headerLine - 1));
        int number = Math.max(headerLine, file.linesBefore());
        try (BufferedReader text = file.below(headerLine)) {
            String line = text.readLine();
            while (line != null && sink.test(file.row(++number, placed(words(line), names)))) {
                line = text.readLine();
            }
        } catch (IOException e) {
            throw file.unreadable(e);
        }
    }

    private List<Word> words(String line) {
        List<Word> words = new ArrayList<>();
        int at = 0;
        while (at < line.length()) {
            if (line.charAt(at) == ' ' || line.charAt(at) == '\t') {
                at++;
                continue;
            }
            int closing = line.charAt(at) == '"' ? line.indexOf('"', at + 1) : -1;
            int end = closing + 1;
            if (closing < 0) {
                end = at;
                while (end < line.length()
                        && line.charAt(end) != '\t'
                        && !line.startsWith(gap == 1 ? " " : "  ", end)) {
                    end++;
                }
            }
            words.add(new Word(closing < 0 ? line.substring(at, end) : line.substring(at + 1, closing), at, end));
            at = end;
        }
        return words;
    }

    /** Where some cell does not stand under exactly one name, the row is left short, for the reader to refuse. */
    private static List<String> placed(List<Word> words, List<Word> names) {
        List<String> plain = words.stream().map(Word::text).toList();
        if (words.size() >= names.size()) {
            return plain;
        }
        List<String> cells = new ArrayList<>(Collections.nCopies(names.size(), ""));
        for (Word word : words) {
            int[] above = IntStream.range(0, names.size())
                    .filter(i -> names.get(i).start < word.end && word.start < names.get(i).end)
                    .toArray();
            if (above.length != 1 || !cells.get(above[0]).isEmpty()) {
                return plain;
            }
            Word name = names.get(above[0]);
            if (name.start != word.start && name.end != word.end) {
                return plain;
            }
            cells.set(above[0], word.text);
        }
        return cells;
    }
}
