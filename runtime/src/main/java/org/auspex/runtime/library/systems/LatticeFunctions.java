package org.auspex.runtime.library.systems;

import java.util.List;
import java.util.OptionalDouble;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.auspex.runtime.data.problem.Problem;
import org.auspex.runtime.data.problem.Wording;
import org.auspex.runtime.data.series.Arithmetic;
import org.auspex.runtime.data.series.Calculus;
import org.auspex.runtime.data.series.Formula;
import org.auspex.runtime.data.series.Series;
import org.auspex.runtime.data.table.Frame;
import org.auspex.runtime.data.time.Calendar;
import org.auspex.runtime.data.value.ListValue;
import org.auspex.runtime.data.value.Value;
import org.auspex.runtime.library.data.Syntax;
import org.auspex.runtime.library.table.Builtin;
import org.auspex.runtime.library.table.Call;
import org.auspex.runtime.library.table.Parameter;
import org.auspex.runtime.library.table.Range;
import org.auspex.runtime.library.table.Type;
import org.auspex.runtime.systems.equations.Lattice;

/** States and params with many sites, and the lists of numbers that go with them. */
final class LatticeFunctions {
    private static final Parameter VALUES = Parameter.optional(
            "values",
            Type.listOf(Type.union(Type.NUMBER, Type.SERIES)),
            "one for all sites, or one for each; 0 if left out. A state's may be made of params");
    private static final Parameter OUTSIDE = Parameter.optional(
                    "outside",
                    Type.NUMBER,
                    "the value beyond the ends; by default that of the nearest site, so that nothing flows out")
            .within(Range.ANY);
    private static final Range SIZE = Range.whole(2, Lattice.MOST_SITES);

    private LatticeFunctions() {}

    static List<Builtin> all() {
        return List.of(
                chain("ring", ", the last next to the first").runs(call -> lattice(call, true, "size")),
                chain("line", " in a row").takes(OUTSIDE).runs(call -> lattice(call, false, "size")),
                Builtin.function(
                                "grid",
                                "Gives a `state` or `param` rows and columns of sites. Equations write `x[i][j]`; results are named `x_1_2`, and drawn as maps.")
                        .takes(
                                Parameter.required("rows", Type.NUMBER, "their number")
                                        .within(SIZE),
                                Parameter.required("columns", Type.NUMBER, "likewise")
                                        .within(SIZE),
                                VALUES,
                                OUTSIDE,
                                Parameter.truth("wrap", false, "whether opposite edges meet"))
                        .example(
                                "system heat {\n  state u = grid(2, 2, values: [[1, 0], [0, 0]])\n  d(u[i][j]) = u[i - 1][j] + u[i + 1][j] + u[i][j - 1] + u[i][j + 1] - 4 * u[i][j]\n}")
                        .returns(Syntax.LATTICE)
                        .runs(call -> lattice(call, call.truth("wrap"), "rows", "columns")),
                Builtin.function(
                                "numbers",
                                "A table's rows as lists of numbers, such as a contact matrix, without its columns of words; or a series' values as one list. In a system's equations, `i` and `j` pick from them.")
                        .takes(Parameter.required("x", Type.union(Type.DATA, Type.SERIES), "read without `time:`"))
                        .asksFor("x")
                        .example("let table = numbers(read(\"contacts.csv\"))\nexpect table[1][2] == 3")
                        .returnsFor(arguments -> Type.listOf(
                                arguments.getOrDefault("x", Type.DATA).kind() == Type.Kind.DATA
                                        ? Type.listOf(Type.NUMBER)
                                        : Type.NUMBER))
                        .runs(LatticeFunctions::numbers));
    }

    private static Builtin.Builder chain(String name, String shape) {
        return Builtin.function(
                        name,
                        "Gives a `state` or `param` many sites" + shape
                                + ". Equations write `x[i]` and `x[i - 1]`, and `sum(w[i][j] * x[j])`; results are named `x_1`, `x_2`.")
                .takes(
                        Parameter.required("size", Type.NUMBER, "the number of sites")
                                .within(SIZE),
                        VALUES)
                .example("system heat {\n  state u = " + name
                        + "(4, values: [1, 0, 0, 0])\n  d(u[i]) = u[i - 1] - 2 * u[i] + u[i + 1]\n}")
                .returns(Syntax.LATTICE);
    }

    private static Lattice lattice(Call call, boolean closed, String... directions) {
        List<Integer> sizes = Stream.of(directions).map(call::integer).toList();
        int size = sizes.stream().reduce(1, Math::multiplyExact);
        List<Formula> values = call.has("values")
                ? call.list("values", Value.class).stream()
                        .map(Arithmetic::formulaOf)
                        .toList()
                : List.of(Calculus.ZERO);
        if (size > Lattice.MOST_SITES) {
            throw Problem.inSpec(
                            "this grid has " + Wording.count(size, "site") + "; the limit is " + Lattice.MOST_SITES)
                    .about("rows")
                    .failure();
        } else if (values.size() != 1 && values.size() != size) {
            throw Problem.inSpec("there are " + Wording.count(values.size(), "value") + " for " + size + " sites")
                    .hint("give one for all, or one for each")
                    .about("values")
                    .failure();
        }
        return new Lattice(
                closed,
                sizes,
                IntStream.range(0, size)
                        .mapToObj(site -> values.get(site % values.size()))
                        .toList(),
                call.has("values"),
                call.has("outside") ? OptionalDouble.of(call.number("outside")) : OptionalDouble.empty());
    }

    /** Numbered rows are no times, so a backtest knows them all. */
    private static Value numbers(Call call) {
        Value given = call.environment().uncut("x");
        List<Series> columns = given instanceof Frame table
                ? table.numericNames().stream().map(table::column).toList()
                : List.of(call.with("x", given).series("x"));
        boolean dated = given instanceof Frame table
                ? !table.options().arrangement().time().isEmpty()
                : !columns.get(0).calendar().alignsWith(Calendar.COUNTING)
                        || columns.get(0).times().first() != 1;
        if (dated || columns.isEmpty()) {
            throw Problem.inSpec(
                            dated
                                    ? "`numbers` is for rows without times, since a backtest cannot cut a list"
                                    : "this table has no column of numbers")
                    .about("x")
                    .failure();
        }
        columns.stream()
                .filter(column -> column.present().length < column.length())
                .findFirst()
                .ifPresent(column -> {
                    throw Problem.inData("`" + column.label() + "` has a missing value")
                            .about("x")
                            .failure();
                });
        return given instanceof Frame
                ? new ListValue(IntStream.range(0, columns.get(0).length())
                        .<Value>mapToObj(row -> ListValue.of(columns.stream()
                                .mapToDouble(column -> column.get(row))
                                .toArray()))
                        .toList())
                : ListValue.of(columns.get(0).values());
    }
}
