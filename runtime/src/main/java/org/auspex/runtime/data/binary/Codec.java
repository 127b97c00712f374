package org.auspex.runtime.data.binary;

import java.lang.reflect.Array;
import java.lang.reflect.Constructor;
import java.lang.reflect.Field;
import java.lang.reflect.Method;
import java.lang.reflect.ParameterizedType;
import java.lang.reflect.RecordComponent;
import java.lang.reflect.Type;
import java.time.ZoneId;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.BiConsumer;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.auspex.runtime.data.value.Scalar;
import org.auspex.runtime.data.value.Value;

/**
 * The encoding of a type, derived from its declaration, so that no writer has to be kept in step with a reader. A record is its
 * components in order, and a sealed interface the number of its case. The bytes name no class.
 */
final class Codec<T> {
    private static final Map<Type, Codec<?>> KNOWN = new ConcurrentHashMap<>();

    private final Class<T> kind;
    private final BiConsumer<Encoder, T> writer;
    private final Function<Decoder, ? extends T> reader;

    private Codec(Class<T> kind, BiConsumer<Encoder, T> writer, Function<Decoder, ? extends T> reader) {
        this.kind = kind;
        this.writer = writer;
        this.reader = reader;
    }

    static {
        KNOWN.put(double.class, new Codec<>(Double.class, Encoder::number, Decoder::number));
        KNOWN.put(int.class, new Codec<>(Integer.class, Encoder::integer, Decoder::integer));
        KNOWN.put(long.class, new Codec<>(Long.class, Encoder::whole, Decoder::whole));
        KNOWN.put(boolean.class, new Codec<>(Boolean.class, Encoder::truth, Decoder::truth));
        List.copyOf(KNOWN.values()).forEach(primitive -> KNOWN.put(primitive.kind, primitive));
        Stream.of(
                        new Codec<>(String.class, Encoder::text, Decoder::text),
                        new Codec<>(double[].class, Encoder::numbers, Decoder::numbers),
                        new Codec<>(float[].class, Encoder::floats, Decoder::floats),
                        new Codec<>(int[].class, Encoder::integers, Decoder::integers),
                        new Codec<>(byte[].class, Encoder::raw, Decoder::raw),
                        new Codec<>(Value.class, Encoder::value, Decoder::value),
                        new Codec<>(Scalar.class, Encoder::value, Decoder::scalar),
                        new Codec<>(
                                BitSet.class, (out, set) -> out.raw(set.toByteArray()), in -> BitSet.valueOf(in.raw())),
                        new Codec<>(ZoneId.class, (out, zone) -> out.text(zone.getId()), in -> ZoneId.of(in.text())))
                .forEach(codec -> KNOWN.put(codec.kind, codec));
    }

    /** Parts are looked up when they are first met, since a type may hold itself. */
    static Codec<?> of(Type type) {
        Codec<?> known = KNOWN.get(type);
        return known != null ? known : KNOWN.computeIfAbsent(type, Codec::made);
    }

    private static Codec<?> made(Type type) {
        return type instanceof ParameterizedType generic ? container(generic) : derived((Class<?>) type);
    }

    <V> void write(Encoder out, V value) {
        writer.accept(out, kind.cast(value));
    }

    T read(Decoder in) {
        return reader.apply(in);
    }

    private static <T> Codec<T> derived(Class<T> kind) {
        if (kind.isEnum()) {
            List<T> constants = List.of(kind.getEnumConstants());
            return new Codec<>(
                    kind, (out, value) -> out.whole(constants.indexOf(value)), in -> constants.get(in.integer()));
        } else if (kind.isArray()) {
            return ofArray(kind);
        } else if (kind.isRecord()) {
            return ofRecord(kind);
        } else if (kind.isSealed()) {
            List<Class<?>> cases = List.of(kind.getPermittedSubclasses());
            return new Codec<>(
                    kind,
                    (out, value) -> {
                        out.whole(cases.indexOf(value.getClass()));
                        of(value.getClass()).write(out, value);
                    },
                    in -> kind.cast(of(cases.get(in.integer())).read(in)));
        }
        Method read = reflect(() -> kind.asSubclass(Encoded.class).getMethod("read", Decoder.class));
        read.setAccessible(true);
        return new Codec<>(
                kind,
                (out, value) -> ((Encoded) value).write(out),
                in -> kind.cast(reflect(() -> read.invoke(null, in))));
    }

    private static <T> Codec<T> ofArray(Class<T> kind) {
        Class<?> item = kind.getComponentType();
        return new Codec<>(
                kind,
                (out, array) -> {
                    out.whole(Array.getLength(array));
                    IntStream.range(0, Array.getLength(array)).forEach(i -> of(item).write(out, Array.get(array, i)));
                },
                in -> {
                    T array = kind.cast(Array.newInstance(item, in.integer()));
                    IntStream.range(0, Array.getLength(array)).forEach(i -> Array.set(array, i, of(item).read(in)));
                    return array;
                });
    }

    /** A component that is itself a record may be null. */
    private static <T> Codec<T> ofRecord(Class<T> kind) {
        RecordComponent[] parts = kind.getRecordComponents();
        Constructor<T> constructor = reflect(() -> kind.getDeclaredConstructor(
                Arrays.stream(parts).map(RecordComponent::getType).toArray(Class<?>[]::new)));
        List<Field> fields = Arrays.stream(parts)
                .map(part -> reflect(() -> kind.getDeclaredField(part.getName())))
                .toList();
        constructor.setAccessible(true);
        fields.forEach(field -> field.setAccessible(true));
        return new Codec<>(
                kind,
                (out, record) -> {
                    for (Field field : fields) {
                        Optional<?> value = reflect(() -> Optional.ofNullable(field.get(record)));
                        if (field.getType().isRecord()) {
                            out.truth(value.isPresent());
                        }
                        value.ifPresent(present -> of(field.getGenericType()).write(out, present));
                    }
                },
                in -> reflect(() -> constructor.newInstance(fields.stream()
                        .map(field -> field.getType().isRecord() && !in.truth()
                                ? null
                                : of(field.getGenericType()).read(in))
                        .toArray())));
    }

    /** Sets and maps keep their order. */
    private static Codec<?> container(ParameterizedType type) {
        Type item = type.getActualTypeArguments()[0];
        Class<?> raw = (Class<?>) type.getRawType();
        if (raw == Map.class) {
            Type value = type.getActualTypeArguments()[1];
            return holding(
                    raw,
                    (out, map) -> out.list(((Map<?, ?>) map).entrySet(), entry -> {
                        of(item).write(out, entry.getKey());
                        of(value).write(out, entry.getValue());
                    }),
                    in -> in.list(() -> Map.entry(of(item).read(in), of(value).read(in))).stream()
                            .collect(Collectors.toMap(
                                    Map.Entry::getKey,
                                    Map.Entry::getValue,
                                    (first, second) -> first,
                                    LinkedHashMap::new)));
        } else if (raw == Optional.class) {
            return holding(
                    raw,
                    (out, maybe) -> out.optional((Optional<?>) maybe, one -> of(item).write(out, one)),
                    in -> in.optional(() -> of(item).read(in)));
        }
        return holding(raw, (out, items) -> out.list((Collection<?>) items, one -> of(item).write(out, one)), in -> {
            List<?> items = in.list(() -> of(item).read(in));
            return raw == Set.class ? new LinkedHashSet<>(items) : items;
        });
    }

    private static <T> Codec<T> holding(Class<T> kind, BiConsumer<Encoder, T> writer, Function<Decoder, ?> reader) {
        return new Codec<>(kind, writer, in -> kind.cast(reader.apply(in)));
    }

    private interface Reflection<R> {
        R get() throws ReflectiveOperationException;
    }

    private static <R> R reflect(Reflection<R> call) {
        try {
            return call.get();
        } catch (ReflectiveOperationException e) {
            throw new IllegalStateException(e);
        }
    }
}
