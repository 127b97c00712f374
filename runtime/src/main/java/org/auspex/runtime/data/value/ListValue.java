package org.auspex.runtime.data.value;

import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.auspex.runtime.data.problem.Problem;
import org.auspex.runtime.data.problem.Wording;

/** Items counted from 1. */
public record ListValue(List<Value> items) implements Value {
    public static ListValue of(double[] numbers) {
        return new ListValue(Arrays.stream(numbers).<Value>mapToObj(Scalar::of).toList());
    }

    public static ListValue ofTexts(List<String> texts) {
        return new ListValue(texts.stream().<Value>map(Scalar::of).toList());
    }

    /** The items of a list, with those of inner lists in their place; any other value is its own one item. */
    public static Stream<Value> spliced(Value value) {
        return value instanceof ListValue list ? list.items().stream().flatMap(ListValue::spliced) : Stream.of(value);
    }

    @Override
    public Value at(Value key) {
        if (key instanceof NumberValue position
                && position.number() == Math.rint(position.number())
                && position.number() >= 1
                && position.number() <= items.size()) {
            return items.get((int) position.number() - 1);
        }
        throw Problem.inSpec("this list has no item " + (key instanceof Scalar s ? s.brief() : "of that kind"))
                .hint("it has " + Wording.count(items.size(), "item") + ", counted from 1")
                .failure();
    }

    @Override
    public List<Note> notes() {
        return items.stream().flatMap(item -> item.notes().stream()).toList();
    }

    @Override
    public List<Block> describe() {
        if (items.stream().allMatch(Scalar.class::isInstance)) {
            String all =
                    items.stream().map(item -> Rounding.unmarked((Scalar) item)).collect(Collectors.joining(", "));
            return List.of(Facts.titled("").with("Items", all));
        }
        return items.stream().flatMap(item -> item.describe().stream()).toList();
    }

    @Override
    public Value plain() {
        return new ListValue(items.stream().map(Value::plain).toList());
    }
}
