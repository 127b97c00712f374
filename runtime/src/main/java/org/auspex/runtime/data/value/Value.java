package org.auspex.runtime.data.value;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.auspex.runtime.data.problem.Problem;
import org.auspex.runtime.data.problem.Wording;

/** Anything a spec can compute. Values are immutable, and describe themselves for every kind of output. */
public interface Value {
    /** What {@code value.name} reaches. */
    default Fields fields() {
        return Fields.NONE;
    }

    /** The value of {@code value[key]}. */
    default Value at(Value key) {
        if (key instanceof TextValue name) {
            return fields().get(name.text());
        }
        throw Problem.inSpec("this value has fields, not numbered items")
                .hint(Wording.suggest("", fields().names(), "it has"))
                .failure();
    }

    /** The value as scalars, lists and records only, all computed: its entry in {@code results.json}. */
    default Value plain() {
        Fields all = fields();
        Fields.Builder plain = Fields.builder();
        all.names().forEach(name -> plain.put(name, all.get(name).plain()));
        return plain.build();
    }

    /** What the report and the terminal show. */
    default List<Block> describe() {
        return List.of();
    }

    /** The same for one key of a panel, without what would be slow to work out for each. */
    default List<Block> describeAsKey() {
        return describe();
    }

    /** The rows of {@code NAME.csv}, for a value that is a table. */
    default Optional<Table> rows() {
        return Optional.empty();
    }

    /** The figures by which the keys of a panel are compared, under their dotted paths. */
    default Map<String, Scalar> headline() {
        return fields().scalars();
    }

    /** How to show the means of {@link #headline} over a panel, if not as a plain table. */
    default Optional<PanelView> panelView() {
        return Optional.empty();
    }

    /** What the reader should know about how the value came to be. */
    default List<Note> notes() {
        return List.of();
    }

    /** This value under the name that a declaration gives it. */
    default Value named(String name) {
        return this;
    }
}
