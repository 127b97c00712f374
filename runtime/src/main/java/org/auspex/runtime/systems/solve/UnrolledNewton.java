package org.auspex.runtime.systems.solve;

import java.util.ArrayList;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.auspex.runtime.data.series.Calculus;
import org.auspex.runtime.data.series.Formula;
import org.auspex.runtime.data.series.Operator;
import org.auspex.runtime.systems.kernel.Assignment;

/**
 * Writes simultaneous assignments as plain ones, so that they can be differentiated: some steps of Newton's method, each with Gaussian
 * elimination, into fresh registers. One step solves linear equations. Where the steps have not settled, the result is not finite.
 */
public final class UnrolledNewton {
    private static final int STEPS = 12;

    private final List<Assignment> written = new ArrayList<>();
    private int next;

    /** {@code firstFree} is the first register that it may use. */
    public UnrolledNewton(Ordering ordering, int firstFree, IntToDoubleFunction start) {
        this.next = firstFree;
        for (List<Assignment> block : ordering.blocks()) {
            if (ordering.simultaneous().contains(block)) {
                solve(block, start);
            } else {
                written.addAll(block);
            }
        }
    }

    public List<Assignment> assignments() {
        return written;
    }

    public int registerCount() {
        return next;
    }

    private Formula held(Formula formula) {
        if (formula.parts().isEmpty()) {
            return formula;
        }
        written.add(new Assignment(next, formula));
        return new Formula.Slot(next++);
    }

    private void solve(List<Assignment> block, IntToDoubleFunction start) {
        List<Formula> unknowns = block.stream()
                .<Formula>map(one -> new Formula.Slot(one.register()))
                .toList();
        List<List<Formula>> system = IntStream.range(0, block.size())
                .mapToObj(i -> {
                    Formula miss = Calculus.minus(unknowns.get(i), block.get(i).formula());
                    return Stream.concat(
                                    unknowns.stream().map(unknown -> Calculus.derivative(miss, unknown)),
                                    Stream.of(miss))
                            .toList();
                })
                .toList();
        boolean linear = system.stream()
                .flatMap(row -> row.stream().limit(block.size()))
                .noneMatch(slope -> slope.find(Formula.Slot.class).stream().anyMatch(unknowns::contains));
        List<Formula> values = block.stream()
                .map(one -> Calculus.constant(linear ? 0 : start.applyAsDouble(one.register())))
                .toList();
        Formula settled = Calculus.ONE;
        for (int step = 0; step < (linear ? 1 : STEPS); step++) {
            List<Formula> before = values;
            Formula[] moves = eliminated(system.stream()
                    .map(row -> row.stream()
                            .map(entry -> held(entry.mapLeaves(
                                    leaf -> unknowns.contains(leaf) ? before.get(unknowns.indexOf(leaf)) : leaf)))
                            .toArray(Formula[]::new))
                    .toArray(Formula[][]::new));
            values = IntStream.range(0, moves.length)
                    .mapToObj(i -> held(Calculus.minus(before.get(i), moves[i])))
                    .toList();
            settled = linear
                    ? settled
                    : new Formula.Binary(
                            Operator.AT_MOST,
                            sizeOf(List.of(moves)),
                            Calculus.times(Calculus.constant(1e-8), sizeOf(values)));
        }
        Formula guard = linear
                ? Calculus.ZERO
                : held(new Formula.Binary(Operator.DIVIDE, new Formula.Unary(Operator.NOT, settled), settled));
        for (int i = 0; i < block.size(); i++) {
            written.add(new Assignment(block.get(i).register(), Calculus.plus(values.get(i), guard)));
        }
    }

    private static Formula sizeOf(List<Formula> values) {
        return values.stream()
                .<Formula>map(value -> new Formula.Unary(Operator.ABS, value))
                .reduce(Calculus.ZERO, Calculus::plus);
    }

    /** Each equation is solved for its own variable, so the diagonal serves as the pivots. The last column is the right side. */
    private Formula[] eliminated(Formula[][] rows) {
        int size = rows.length;
        for (int k = 0; k < size; k++) {
            for (int i = 0; i < size; i++) {
                Formula factor = i == k || Calculus.isZero(rows[i][k])
                        ? Calculus.ZERO
                        : held(Calculus.over(rows[i][k], rows[k][k]));
                for (int j = k + 1; j <= size; j++) {
                    rows[i][j] = held(Calculus.minus(rows[i][j], Calculus.times(factor, rows[k][j])));
                }
            }
        }
        return IntStream.range(0, size)
                .mapToObj(i -> held(Calculus.over(rows[i][size], rows[i][i])))
                .toArray(Formula[]::new);
    }
}
