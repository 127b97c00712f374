package org.auspex.compiler.packaging;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.function.DoubleBinaryOperator;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.function.IntSupplier;
import java.util.function.IntToDoubleFunction;
import java.util.function.Supplier;
import java.util.function.ToDoubleFunction;
import java.util.function.ToLongFunction;
import java.util.stream.Stream;

/** Lambdas and records of every shape. What it says must not depend on how they were linked. */
public final class Sample implements Supplier<List<String>> {
    private record All(boolean a, byte b, char c, short d, int e, long f, float g, double h, String i, int[] j) {}

    private record Empty() {}

    private interface Greeting {
        private String word() {
            return "hello";
        }

        @SuppressWarnings("UnnecessaryLambda") // The lambda is what is tested.
        default Supplier<String> later() {
            return () -> word().concat(word());
        }
    }

    private static All all(double h, String i) {
        return new All(true, (byte) -1, 'c', (short) 4, 5, 1L << 40, 0.5f, h, i, null);
    }

    private static List<IntSupplier> constant() {
        return List.of(() -> 7);
    }

    private long twice(long value) {
        return 2 * value;
    }

    @Override
    public List<String> get() {
        long wide = twice(1L << 40);
        double half = wide / 2.0;
        IntToDoubleFunction widening = this::twice;
        Function<Integer, Double> boxing = Math::sqrt;
        ToDoubleFunction<Supplier<Integer>> unboxing = Supplier::get;
        ToLongFunction<Character> letter = Character::charValue;
        Function<Character, Long> widenedLetter = this::twice;
        DoubleBinaryOperator capturing = (x, y) -> wide + x * half - twice((long) y);
        List<String> kept = new ArrayList<>();
        Consumer<String> dropping = kept::add;
        dropping.accept("kept");
        Supplier<Empty> constructor = Empty::new;
        IntFunction<int[]> array = int[]::new;
        return Stream.of(
                        widening.applyAsDouble(3),
                        boxing.apply(2),
                        unboxing.applyAsDouble(() -> 3),
                        letter.applyAsLong('a'),
                        widenedLetter.apply('b'),
                        capturing.applyAsDouble(3, 4),
                        kept,
                        constructor.get(),
                        constructor.get().hashCode(),
                        array.apply(2).length,
                        new Greeting() {}.later().get(),
                        constant().equals(constant()),
                        all(1.5, null),
                        all(1.5, "i").hashCode(),
                        all(Double.NaN, "i").equals(all(Double.NaN, "i")),
                        all(0.0, "i").equals(all(-0.0, "i")),
                        all(1, "i").equals(all(1, null)),
                        Objects.equals(all(1, "i"), null))
                .map(String::valueOf)
                .toList();
    }
}
