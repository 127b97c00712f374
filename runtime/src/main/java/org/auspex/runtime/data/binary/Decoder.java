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
import org.auspex.runtime.data.value.Fields;
import org.auspex.runtime.data.value.ListValue;
import org.auspex.runtime.data.value.Scalar;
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

    public float[] floats() {
        float[] numbers = new float[integer()];
        bytes.asFloatBuffer().get(numbers);
        bytes.position(bytes.position() + Float.BYTES * numbers.length);
        return numbers;
    }

    /** By its {@link Codec}. */
    public <T> T get(Class<T> kind) {
        return kind.cast(Codec.of(kind).read(this));
    }

    public <T> List<T> all(Class<T> kind) {
        return list(() -> get(kind));
    }

    public boolean hasMore() {
        return bytes.hasRemaining();
    }
}
