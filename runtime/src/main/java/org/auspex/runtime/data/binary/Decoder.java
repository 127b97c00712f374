package org.auspex.runtime.data.binary;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import org.auspex.runtime.data.problem.Place;
import org.auspex.runtime.data.problem.Problem;
import org.auspex.runtime.data.value.Block;
import org.auspex.runtime.data.value.Chart;
import org.auspex.runtime.data.value.Diagram;
import org.auspex.runtime.data.value.Equations;
import org.auspex.runtime.data.value.Facts;
import org.auspex.runtime.data.value.Fields;
import org.auspex.runtime.data.value.Fold;
import org.auspex.runtime.data.value.ListValue;
import org.auspex.runtime.data.value.Note;
import org.auspex.runtime.data.value.PanelView;
import org.auspex.runtime.data.value.Scalar;
import org.auspex.runtime.data.value.Sentence;
import org.auspex.runtime.data.value.Table;
import org.auspex.runtime.data.value.Value;
import org.auspex.runtime.numerics.Statistics;

/** Reads what an {@link Encoder} of the same build wrote, in the same order. */
public final class Decoder {
    private final ByteBuffer bytes;

    public Decoder(byte[] bytes) {
        this.bytes = ByteBuffer.wrap(bytes);
    }

    public long whole() {
        long number = 0;
        for (int shift = 0; ; shift += 7) {
            byte next = bytes.get();
            number |= (next & 127L) << shift;
            if (next >= 0) {
                return number;
            }
        }
    }

    public int integer() {
        return (int) whole();
    }

    public boolean truth() {
        return whole() == 1;
    }

    public double number() {
        return bytes.getDouble();
    }

    public double[] numbers() {
        return Statistics.tabulate(integer(), i -> number());
    }

    public int[] integers() {
        int[] integers = new int[integer()];
        Arrays.setAll(integers, i -> integer());
        return integers;
    }

    public byte[] raw() {
        byte[] encoded = new byte[integer()];
        bytes.get(encoded);
        return encoded;
    }

    public String text() {
        int length = integer();
        String text = new String(bytes.array(), bytes.position(), length, UTF_8);
        bytes.position(bytes.position() + length);
        return text;
    }

    public List<String> texts() {
        return list(this::text);
    }

    public <T> List<T> list(Supplier<T> item) {
        List<T> items = new ArrayList<>();
        for (long left = whole(); left > 0; left--) {
            items.add(item.get());
        }
        return items;
    }

    public <T> Optional<T> optional(Supplier<T> item) {
        return list(item).stream().findFirst();
    }

    public <T> Map<String, T> map(Supplier<T> item) {
        Map<String, T> entries = new LinkedHashMap<>();
        for (long left = whole(); left > 0; left--) {
            entries.put(text(), item.get());
        }
        return entries;
    }

    public Value value() {
        return switch (integer()) {
            case 0 -> Scalar.of(number());
            case 1 -> Scalar.of(text());
            case 2 -> Scalar.of(false);
            case 3 -> Scalar.of(true);
            case 4 -> new ListValue(list(this::value));
            default -> Fields.of(map(this::value));
        };
    }

    public Scalar scalar() {
        return (Scalar) value();
    }

    public Note note() {
        return new Note(truth(), text(), text());
    }

    public Table table() {
        return new Table(text(), texts(), list(() -> list(this::scalar)), truth());
    }

    public PanelView view() {
        return new PanelView(text(), value());
    }

    public Block block() {
        return switch (integer()) {
            case 0 -> note();
            case 1 -> table();
            case 2 -> new Equations(texts());
            case 6 -> new Sentence(text(), text());
            case 7 -> new Fold(text());
            case 3 -> new Facts(text(), list(() -> new Facts.Fact(text(), scalar())));
            case 4 ->
                new Chart(
                        text(),
                        text(),
                        texts(),
                        list(() -> new Chart.Layer(
                                Chart.Mark.values()[integer()], text(), integer(), numbers(), numbers())));
            default ->
                new Diagram(text(), texts(), integer(), list(() -> new Diagram.Arrow(integer(), integer(), text())));
        };
    }

    public Problem problem() {
        return new Problem(
                Problem.Kind.values()[integer()],
                text(),
                text(),
                optional(this::place).orElse(null),
                text(),
                text());
    }

    public boolean hasMore() {
        return bytes.hasRemaining();
    }

    private Place place() {
        return new Place(
                text(), integer(), integer(), integer(), text(), list(() -> new Place.Caller(text(), place())));
    }
}
