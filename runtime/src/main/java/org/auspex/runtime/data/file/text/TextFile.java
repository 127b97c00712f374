package org.auspex.runtime.data.file.text;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.auspex.runtime.data.file.ByteSource;
import org.auspex.runtime.data.file.Row;
import org.auspex.runtime.data.file.RowSource;
import org.auspex.runtime.data.problem.Failure;
import org.auspex.runtime.data.problem.FileProblems;
import org.auspex.runtime.data.problem.Place;
import org.auspex.runtime.data.problem.Problem;

/**
 * Bytes that are lines of text.
 *
 * @param linesBefore how many lines of the file precede these bytes, when they are a part of it
 * @param strange whether the encoding was guessed, and gives unlikely letters
 */
public record TextFile(ByteSource bytes, Charset encoding, String shownAs, int linesBefore, boolean strange) {
    private static final Pattern DECLARED_SEPARATOR =
            Pattern.compile("\"?sep=(.)\"?[,;\\t ]*", Pattern.CASE_INSENSITIVE);
    private static final int HEAD_CHARACTERS = 500_000;

    public TextFile(ByteSource bytes, Charset encoding, String shownAs, int linesBefore) {
        this(bytes, encoding, shownAs, linesBefore, false);
    }

    List<String> doubts() {
        return strange
                ? List.of("the encoding is a guess, and gives unlikely letters; name it with `encoding:`")
                : List.of();
    }

    /** The ways in which the lines may be split into cells, the likelier first. */
    public List<RowSource> splittings(Optional<Character> given) {
        List<String> head = head();
        Matcher declared = DECLARED_SEPARATOR.matcher(head.isEmpty() ? "" : head.get(0));
        Optional<Character> known = given;
        if (declared.matches()) {
            known = given.or(() -> Optional.of(declared.group(1).charAt(0)));
            head.set(0, "");
        }
        List<RowSource> ways = new ArrayList<>();
        for (char separator :
                known.map(String::valueOf).orElse("\t;|, " + DelimitedText.NONE).toCharArray()) {
            if (separator == ' ') {
                ways.add(new AlignedText(this, head, 2));
                ways.add(new AlignedText(this, head, 1));
            } else if (known.isPresent()
                    || separator == DelimitedText.NONE
                    || head.stream().anyMatch(line -> line.indexOf(separator) >= 0)) {
                ways.add(new DelimitedText(this, head, separator));
            }
        }
        return ways;
    }

    private List<String> head() {
        List<String> lines = new ArrayList<>();
        try (BufferedReader text = below(0)) {
            int size = 0;
            for (String line = text.readLine(); line != null; line = text.readLine()) {
                lines.add(line);
                size += line.length();
                if (lines.size() == RowSource.HEAD_ROWS || (size > HEAD_CHARACTERS && lines.size() > 3)) {
                    break;
                }
            }
        } catch (IOException e) {
            throw unreadable(e);
        }
        return lines;
    }

    /** The text after a line of the file. */
    public BufferedReader below(int line) throws IOException {
        BufferedReader text = new BufferedReader(new InputStreamReader(bytes.open(), encoding.newDecoder()), 1 << 16);
        try {
            text.mark(1);
            if (text.read() != '\uFEFF') {
                text.reset();
            }
            int skipped = linesBefore;
            while (skipped < line && text.readLine() != null) {
                skipped++;
            }
            return text;
        } catch (IOException e) {
            text.close();
            throw e;
        }
    }

    /** A row of text, in which a zero byte can only be damage. */
    Row row(int line, List<String> cells) {
        for (int i = 0; i < cells.size(); i++) {
            if (cells.get(i).indexOf(Row.TYPED) >= 0) {
                throw Problem.inData("this line holds a zero byte")
                        .hint("the file is damaged here")
                        .at(Place.ofLine(shownAs, line))
                        .failure();
            }
        }
        return new Row(line, cells);
    }

    public Failure unreadable(IOException cause) {
        return (cause instanceof CharacterCodingException
                        ? Problem.inData("`" + shownAs + "` is not " + encoding.name() + " text throughout")
                                .hint("name its encoding, as in `encoding: \"windows-1251\"`")
                                .about("encoding")
                        : Problem.inData("cannot read `" + shownAs + "`: " + FileProblems.reason(cause))
                                .about("path"))
                .failure();
    }
}
