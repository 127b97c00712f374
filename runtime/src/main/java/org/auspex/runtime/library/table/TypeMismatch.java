package org.auspex.runtime.library.table;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.auspex.runtime.data.layout.RowCondition;
import org.auspex.runtime.data.series.Term;
import org.auspex.runtime.data.table.Frame;
import org.auspex.runtime.data.value.Fields;
import org.auspex.runtime.data.value.ListValue;
import org.auspex.runtime.data.value.NumberValue;
import org.auspex.runtime.data.value.TextValue;
import org.auspex.runtime.data.value.TruthValue;
import org.auspex.runtime.data.value.Unavailable;
import org.auspex.runtime.data.value.Value;
import org.auspex.runtime.forecast.Event;
import org.auspex.runtime.forecast.Forecast;
import org.auspex.runtime.model.Model;
import org.auspex.runtime.model.scheme.Scheme;

/** Finds the values that do not fit a type. The checker cannot, where it does not know theirs, as in a mixed list. */
final class TypeMismatch {
    private static final List<Map.Entry<Class<? extends Value>, Type>> TYPES = List.of(
            Map.entry(NumberValue.class, Type.NUMBER),
            Map.entry(TextValue.class, Type.TEXT),
            Map.entry(TruthValue.class, Type.TRUTH),
            Map.entry(Term.class, Type.SERIES),
            Map.entry(Model.class, Type.MODEL),
            Map.entry(Unavailable.class, Type.MODEL),
            Map.entry(ListValue.class, Type.listOf(Type.UNKNOWN)),
            Map.entry(Frame.class, Type.DATA),
            Map.entry(Forecast.class, Type.FORECAST),
            Map.entry(Event.class, Type.EVENT),
            Map.entry(RowCondition.class, Type.ROW_CONDITION),
            Map.entry(Scheme.class, Type.PERTURBATION));

    private TypeMismatch() {}

    /** The broad type of a value. Results with fields, and what choices make, count as records. */
    static Type typeOf(Value value) {
        for (Map.Entry<Class<? extends Value>, Type> known : TYPES) {
            if (known.getKey().isInstance(value)) {
                return known.getValue();
            }
        }
        return Type.RECORD;
    }

    /** The value itself or the first of its items that is not as wanted; empty if all is well. */
    static Optional<Value> in(Value value, Type wanted) {
        Type actual = typeOf(value);
        return switch (wanted.kind()) {
            case UNION -> amongAlternatives(value, wanted.parts());
            case LIST ->
                value instanceof ListValue list
                        ? first(list.items(), wanted)
                        : in(value, wanted.item().orElseThrow());
            case RECORD ->
                actual.kind() == Type.Kind.RECORD && wanted.open()
                        ? first(
                                value.fields().names().stream()
                                        .map(value.fields()::get)
                                        .toList(),
                                wanted.item().orElseThrow())
                        : unless(actual.kind() == Type.Kind.RECORD, value);
            case COEFFICIENT_CONDITION -> unless(value instanceof Term, value);
            case CHOICE -> unless(isChoice(value, wanted), value);
            default -> unless(wanted.accepts(actual), value);
        };
    }

    private static boolean isChoice(Value value, Type wanted) {
        if (value instanceof TextValue word) {
            return wanted.choices().stream().anyMatch(choice -> choice.name().equals(word.text()));
        }
        if (value instanceof ListValue || value instanceof Fields) {
            // A choice such as `fixed` stands for its own argument.
            return wanted.choices().stream()
                    .flatMap(choice -> choice.parameters().stream())
                    .anyMatch(own -> own.required() && in(value, own.type()).isEmpty());
        }
        return typeOf(value).kind() == Type.Kind.RECORD;
    }

    /** An alternative that fails only on an item is the one that was meant. */
    private static Optional<Value> amongAlternatives(Value value, List<Type> alternatives) {
        Value culprit = value;
        for (Type alternative : alternatives) {
            Optional<Value> misfit = in(value, alternative);
            if (misfit.isEmpty()) {
                return misfit;
            } else if (!misfit.get().equals(value)) {
                culprit = misfit.get();
            }
        }
        return Optional.of(culprit);
    }

    private static Optional<Value> first(List<Value> items, Type wanted) {
        return items.stream().flatMap(item -> in(item, wanted).stream()).findFirst();
    }

    private static Optional<Value> unless(boolean fits, Value value) {
        return fits ? Optional.empty() : Optional.of(value);
    }
}
