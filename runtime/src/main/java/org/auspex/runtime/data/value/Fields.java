package org.auspex.runtime.data.value;

import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import org.auspex.runtime.data.problem.Problem;
import org.auspex.runtime.data.problem.Wording;

/** A record: named values in a fixed order. A field is computed only when it is read. */
public final class Fields implements Value {
    public static final Fields NONE = new Fields(Map.of(), Map.of(), Optional::empty);

    private final Map<String, Supplier<? extends Value>> entries;
    private final Map<String, Supplier<? extends Value>> unlisted;
    private final Supplier<Optional<Table>> rows;

    private Fields(
            Map<String, Supplier<? extends Value>> entries,
            Map<String, Supplier<? extends Value>> unlisted,
            Supplier<Optional<Table>> rows) {
        this.entries = entries;
        this.unlisted = unlisted;
        this.rows = rows;
    }

    public static Builder builder() {
        return new Builder();
    }

    public static Fields of(List<String> names, double[] numbers) {
        Builder builder = builder();
        for (int i = 0; i < numbers.length; i++) {
            builder.put(names.get(i), numbers[i]);
        }
        return builder.build();
    }

    public static Fields of(Map<String, ? extends Value> values) {
        Builder builder = builder();
        values.forEach(builder::put);
        return builder.build();
    }

    public List<String> names() {
        return List.copyOf(entries.keySet());
    }

    public boolean has(String name) {
        return entries.containsKey(name);
    }

    public Value get(String name) {
        Supplier<? extends Value> entry = entries.getOrDefault(name, unlisted.get(name));
        if (entry == null) {
            throw Problem.inSpec("there is no field `" + name + "` here")
                    .hint(Wording.suggest(name, entries.keySet(), "the fields are"))
                    .failure();
        }
        return entry.get();
    }

    /** Every scalar within, under its dotted path such as {@code coef.slope}. */
    public Map<String, Scalar> scalars() {
        Map<String, Scalar> found = new LinkedHashMap<>();
        entries.forEach((name, entry) -> {
            Value value = entry.get();
            if (value instanceof Scalar scalar) {
                found.put(name, scalar);
            } else if (value instanceof Fields inner) {
                inner.scalars().forEach((path, scalar) -> found.put(name + "." + path, scalar));
            }
        });
        return found;
    }

    @Override
    public Fields fields() {
        return this;
    }

    /** The same record, which is shown and written as a table. */
    public Fields withRows(Supplier<Table> table) {
        return new Fields(entries, unlisted, () -> Optional.of(table.get()));
    }

    @Override
    public Optional<Table> rows() {
        return rows.get();
    }

    @Override
    public List<Block> describe() {
        return rows().map(List::<Block>of).orElseGet(this::describeEntries);
    }

    private List<Block> describeEntries() {
        Map<String, Scalar> figures = scalars();
        if (figures.isEmpty()) {
            return new ListValue(names().stream().map(this::get).toList()).describe();
        }
        Facts facts = Facts.titled("");
        for (Map.Entry<String, Scalar> entry : figures.entrySet()) {
            facts = facts.with(entry.getKey(), entry.getValue());
        }
        return List.of(facts);
    }

    /** Collects fields; a later one replaces an earlier one of the same name. */
    public static final class Builder {
        private final Map<String, Supplier<? extends Value>> entries = new LinkedHashMap<>();

        private final Map<String, Supplier<? extends Value>> unlisted = new HashMap<>();

        private Builder() {}

        /** For a field that takes much work: a spec can name it, but it is in no list of the fields, and so in no file unasked. */
        public Builder onDemand(String name, Supplier<? extends Value> value) {
            unlisted.put(name, value);
            return this;
        }

        public Builder lazy(String name, Supplier<? extends Value> value) {
            entries.put(name, value);
            return this;
        }

        public Builder put(String name, Value value) {
            return lazy(name, () -> value);
        }

        public Builder put(String name, double number) {
            return put(name, Scalar.of(number));
        }

        public Builder put(String name, String text) {
            return put(name, Scalar.of(text));
        }

        public Builder putAll(Fields other) {
            entries.putAll(other.entries);
            unlisted.putAll(other.unlisted);
            return this;
        }

        public Fields build() {
            return new Fields(new LinkedHashMap<>(entries), Map.copyOf(unlisted), Optional::empty);
        }
    }
}
