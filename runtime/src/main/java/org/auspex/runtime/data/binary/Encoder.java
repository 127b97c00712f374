package org.auspex.runtime.data.binary;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.Collection;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import org.auspex.runtime.data.value.ListValue;
import org.auspex.runtime.data.value.NumberValue;
import org.auspex.runtime.data.value.TextValue;
import org.auspex.runtime.data.value.TruthValue;
import org.auspex.runtime.data.value.Value;

/** Writes plain data as bytes for {@link Decoder}. Nothing names a class, so reading them can run no code. */
public final class Encoder {
    private ByteBuffer bytes = ByteBuffer.allocate(256);

    /** The bytes that some writing gives. */
    public static byte[] bytesOf(Consumer<Encoder> writing) {
        Encoder out = new Encoder();
        writing.accept(out);
        return out.bytes();
    }

    public static byte[] bytesOf(Record record) {
        return bytesOf(out -> out.put(record));
    }

    private ByteBuffer room(int count) {
        if (bytes.remaining() < count) {
            bytes = ByteBuffer.allocate(Math.max(2 * bytes.capacity(), bytes.position() + count))
                    .put(bytes.flip());
        }
        return bytes;
    }

    public byte[] bytes() {
        return Arrays.copyOf(bytes.array(), bytes.position());
    }

    /** Seven bits a byte, so that small counts are short. */
    public void whole(long number) {
        long rest = number;
        for (; (rest & ~127L) != 0; rest >>>= 7) {
            room(1).put((byte) (rest | 128));
        }
        room(1).put((byte) rest);
    }

    public void integer(int number) {
        whole(number);
    }

    public void truth(boolean truth) {
        whole(truth ? 1 : 0);
    }

    public void number(double number) {
        room(Double.BYTES).putDouble(number);
    }

    public void numbers(double[] numbers) {
        whole(numbers.length);
        ByteBuffer target = room(Double.BYTES * numbers.length);
        for (double number : numbers) {
            target.putDouble(number);
        }
    }

    public void integers(int[] integers) {
        whole(integers.length);
        Arrays.stream(integers).forEach(this::integer);
    }

    public void text(String text) {
        raw(text.getBytes(UTF_8));
    }

    public void raw(byte[] encoded) {
        whole(encoded.length);
        room(encoded.length).put(encoded);
    }

    public void texts(Collection<String> texts) {
        list(texts, this::text);
    }

    public <T> void list(Collection<T> items, Consumer<T> item) {
        whole(items.size());
        items.forEach(item);
    }

    public <T> void optional(Optional<T> maybe, Consumer<T> item) {
        list(maybe.stream().toList(), item);
    }

    public <T> void map(Map<String, T> entries, Consumer<T> item) {
        list(entries.entrySet(), entry -> {
            text(entry.getKey());
            item.accept(entry.getValue());
        });
    }

    /** A value that is already {@link Value#plain}. */
    public void value(Value value) {
        if (value instanceof NumberValue number) {
            whole(0);
            number(number.number());
        } else if (value instanceof TextValue text) {
            whole(1);
            text(text.text());
        } else if (value instanceof TruthValue truth) {
            whole(truth.truth() ? 3 : 2);
        } else if (value instanceof ListValue list) {
            whole(4);
            list(list.items(), this::value);
        } else {
            whole(5);
            list(value.fields().names(), name -> {
                text(name);
                value(value.fields().get(name));
            });
        }
    }

    public void floats(float[] numbers) {
        whole(numbers.length);
        ByteBuffer target = room(Float.BYTES * numbers.length);
        for (float number : numbers) {
            target.putFloat(number);
        }
    }

    /** By its {@link Codec}. */
    public void put(Record record) {
        Codec.of(record.getClass()).write(this, record);
    }

    /** A value that will be read as some type, which may be a sealed interface or an array. */
    public <T> void put(Class<T> kind, T value) {
        Codec.of(kind).write(this, value);
    }
}
