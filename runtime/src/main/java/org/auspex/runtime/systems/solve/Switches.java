package org.auspex.runtime.systems.solve;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import java.util.function.IntPredicate;
import java.util.stream.Stream;
import org.auspex.runtime.data.Memo;
import org.auspex.runtime.data.series.Calculus;
import org.auspex.runtime.data.series.Formula;
import org.auspex.runtime.data.series.Operator;
import org.auspex.runtime.systems.kernel.Assignment;
import org.auspex.runtime.systems.kernel.Kernel;
import org.auspex.runtime.systems.kernel.Tangents;

/**
 * Finds every {@link Switch} in some rates, and rewrites the rates to read the switches' modes, which take the registers
 * after the system's own.
 */
public final class Switches {
    /** A guard is written out in states and inputs. Beyond this many terms, it is left to the control of the error. */
    private static final double LONGEST_GUARD = 10_000;

    private static final Set<Operator> ROUGH = Set.of(
            Operator.SIGN,
            Operator.FLOOR,
            Operator.CEIL,
            Operator.ROUND,
            Operator.MOD,
            Operator.ABS,
            Operator.MIN,
            Operator.MAX);

    private record Guard(Operator rounding, Formula formula) {}

    private final List<Switch> all = new ArrayList<>();
    private final Map<Guard, Integer> numbers = new HashMap<>();

    /** Each computed register in terms of those that are not computed, and the length of that formula. */
    private final Map<Integer, Formula> definitions = new HashMap<>();

    private final Map<Integer, Double> lengths = new HashMap<>();

    /** The states, and the modes that depend on them. */
    private final Set<Integer> ofState;

    private final int firstInput;
    private final int firstMode;
    private final Ordering written;
    private final Map<Tableau, Optional<Kernel>> fused = new ConcurrentHashMap<>();
    private final Memo<Kernel> held;
    private final Optional<Memo<Kernel>> tangent;

    /** The registers from {@code firstInput} to the last are the inputs of a {@link Drive}; {@code delayed} are those of {@link Delays}. */
    public Switches(Ordering rates, List<Integer> states, List<Integer> delayed, int firstInput, int registerCount) {
        this.ofState = new HashSet<>(states);
        this.written = rates;
        this.firstInput = firstInput;
        this.firstMode = registerCount;
        // Delayed values, and the unknowns of a simultaneous block, have no formula in the states.
        delayed.forEach(register -> lengths.put(register, Double.POSITIVE_INFINITY));
        rates.simultaneous().stream()
                .flatMap(List::stream)
                .forEach(unknown -> lengths.put(unknown.register(), Double.POSITIVE_INFINITY));
        Ordering smooth = new Ordering(rates.blocks().stream()
                .map(block -> block.stream().map(this::withModes).toList())
                .toList());
        this.held = new Memo<>(() -> smooth.compile(registerCount + all.size()));
        this.tangent = rates.simultaneous().isEmpty()
                ? Optional.of(
                        new Memo<>(() -> Tangents.compile(smooth.assignments(), states, registerCount + all.size())))
                : Optional.empty();
    }

    /** Whether a formula holds a function that is not smooth. */
    public static boolean areIn(Formula formula) {
        return Stream.concat(
                        formula.find(Formula.Unary.class).stream().map(Formula.Unary::operator),
                        formula.find(Formula.Binary.class).stream().map(Formula.Binary::operator))
                .anyMatch(operator -> operator.isComparison() || ROUGH.contains(operator));
    }

    /** Whether the outermost function of a formula moves in steps. */
    public static boolean steps(Formula formula) {
        return formula instanceof Formula.Binary binary
                ? binary.operator().isComparison() || binary.operator() == Operator.MOD
                : formula instanceof Formula.Unary unary
                        && unary.operator() != Operator.ABS
                        && ROUGH.contains(unary.operator());
    }

    /** Each after those whose modes it reads. */
    List<Switch> all() {
        return all;
    }

    public boolean isEmpty() {
        return all.isEmpty();
    }

    /** Computes the rates with the modes held. */
    Kernel kernel() {
        return held.get();
    }

    /** The same with its {@link Tangents}; empty if the rates come from Newton's method. */
    Optional<Memo<Kernel>> tangent() {
        return tangent;
    }

    /** What is compiled once for a method from rates that have no switch, read no input and need no iteration; else empty. */
    Optional<Kernel> fused(Tableau method, Function<List<Assignment>, Optional<Kernel>> compile) {
        return fused.computeIfAbsent(
                method,
                unused -> Optional.of(written.assignments())
                        .filter(rates -> all.isEmpty()
                                && written.simultaneous().isEmpty()
                                && rates.stream()
                                        .noneMatch(one -> reads(one.formula(), register -> register >= firstInput)))
                        .flatMap(compile));
    }

    int firstInput() {
        return firstInput;
    }

    /** Whether a rate jumps when a state crosses some line. */
    public boolean jumpWithState() {
        return all.stream().anyMatch(one -> one.ofState() && one.kind() == Switch.Kind.JUMP);
    }

    private Assignment withModes(Assignment assignment) {
        Formula formula = withModes(assignment.formula());
        definitions.put(assignment.register(), writtenOut(formula));
        lengths.putIfAbsent(assignment.register(), length(formula));
        return new Assignment(assignment.register(), formula);
    }

    private Formula writtenOut(Formula formula) {
        return formula.mapLeaves(
                leaf -> leaf instanceof Formula.Slot slot ? definitions.getOrDefault(slot.number(), leaf) : leaf);
    }

    private double length(Formula formula) {
        return formula instanceof Formula.Slot slot
                ? lengths.getOrDefault(slot.number(), 1.0)
                : 1 + formula.parts().stream().mapToDouble(this::length).sum();
    }

    private Formula withModes(Formula written) {
        Formula formula = written.mapParts(this::withModes);
        addLandmark(formula);
        Optional<Formula> rewritten = Optional.empty();
        if (formula instanceof Formula.Unary unary) {
            rewritten = ofOne(unary.operator(), unary.operand());
        } else if (formula instanceof Formula.Binary binary) {
            rewritten = ofTwo(binary.operator(), binary.left(), binary.right());
        }
        return rewritten.orElse(formula);
    }

    private Optional<Formula> ofOne(Operator operator, Formula x) {
        return switch (operator) {
            case SIGN -> sign(x, Switch.Kind.JUMP);
            case FLOOR, CEIL, ROUND -> mode(operator, x, Switch.Kind.JUMP);
            case ABS ->
                sign(x, Switch.Kind.KINK)
                        .map(sign -> Calculus.times(
                                Calculus.minus(is(sign, Operator.AT_LEAST), is(sign, Operator.LESS)), x));
            default -> Optional.empty();
        };
    }

    private Optional<Formula> ofTwo(Operator operator, Formula x, Formula y) {
        if (operator.isComparison()) {
            return sign(difference(x, y), Switch.Kind.JUMP).map(sign -> is(sign, operator));
        }
        return switch (operator) {
            case MAX -> sign(difference(x, y), Switch.Kind.KINK).map(sign -> choice(sign, x, y));
            case MIN -> sign(difference(x, y), Switch.Kind.KINK).map(sign -> choice(sign, y, x));
            case MOD ->
                mode(Operator.FLOOR, Calculus.over(x, y), Switch.Kind.JUMP)
                        .map(whole -> difference(x, Calculus.times(y, whole)));
            default -> Optional.empty();
        };
    }

    private static Formula difference(Formula x, Formula y) {
        return new Formula.Binary(Operator.SUBTRACT, x, y);
    }

    private static Formula is(Formula sign, Operator comparison) {
        return new Formula.Binary(comparison, sign, Calculus.ZERO);
    }

    private static Formula choice(Formula sign, Formula unlessNegative, Formula ifNegative) {
        return Calculus.plus(
                Calculus.times(is(sign, Operator.AT_LEAST), unlessNegative),
                Calculus.times(is(sign, Operator.LESS), ifNegative));
    }

    /** {@code x > y} and {@code y > x} are one switch, whose guard has the states on the left where it can. */
    private Optional<Formula> sign(Formula x, Switch.Kind kind) {
        if (!(x instanceof Formula.Binary gap && gap.operator() == Operator.SUBTRACT)) {
            return mode(Operator.SIGN, difference(x, Calculus.ZERO), kind);
        }
        Formula mirrored = difference(gap.right(), gap.left());
        boolean turn = length(x) <= LONGEST_GUARD
                && (numbers.containsKey(new Guard(Operator.SIGN, writtenOut(mirrored)))
                        || (readsState(writtenOut(gap.right())) && !readsState(writtenOut(gap.left()))));
        return turn
                ? mode(Operator.SIGN, mirrored, kind).map(sign -> Calculus.minus(Calculus.ZERO, sign))
                : mode(Operator.SIGN, x, kind);
    }

    /**
     * A smooth pulse peaks, or rises fastest, where one of these functions does. Following a state costs more than following
     * the time, so that is done only for the shapes that make pulses: about an offset, or a wave that is sharpened.
     */
    private void addLandmark(Formula formula) {
        if (formula.parts().isEmpty()) {
            return;
        }
        Formula x = formula.parts().get(0);
        Operator operator =
                formula instanceof Formula.Binary binary ? binary.operator() : ((Formula.Unary) formula).operator();
        boolean square =
                operator == Operator.MULTIPLY && x.equals(formula.parts().get(1));
        switch (square ? Operator.POWER : operator) {
            case POWER, EXP, TANH, ATAN -> {
                guardOf(x)
                        .filter(guard -> !readsState(guard) || hasOffset(guard))
                        .ifPresent(guard -> add(Operator.SIGN, guard, Switch.Kind.LANDMARK));
                guardOf(x).ifPresent(guard -> guard.find(Formula.Unary.class).forEach(this::addCrests));
            }
            case SIN, COS -> guardOf(formula).filter(wave -> !readsState(wave)).ifPresent(this::addCrests);
            default -> {}
        }
    }

    private static boolean hasOffset(Formula guard) {
        return guard.find(Formula.Binary.class).stream()
                .anyMatch(part -> part.operator() == Operator.SUBTRACT || part.operator() == Operator.ADD);
    }

    private void addCrests(Formula formula) {
        if (formula instanceof Formula.Unary wave
                && (wave.operator() == Operator.SIN || wave.operator() == Operator.COS)) {
            Operator rounding = wave.operator() == Operator.SIN ? Operator.ROUND : Operator.FLOOR;
            guardOf(Calculus.over(wave.operand(), Calculus.constant(Math.PI)))
                    .ifPresent(halfTurns -> add(rounding, halfTurns, Switch.Kind.LANDMARK));
        }
    }

    /** The register that holds the rounded value of x. */
    private Optional<Formula> mode(Operator rounding, Formula x, Switch.Kind kind) {
        return guardOf(x).map(guard -> new Formula.Slot(add(rounding, guard, kind)));
    }

    /** Empty if x does not move within a period, or cannot be followed. */
    private Optional<Formula> guardOf(Formula x) {
        return length(x) <= LONGEST_GUARD
                ? Optional.of(x).map(this::writtenOut).filter(guard -> readsState(guard) || reads(guard, this::moves))
                : Optional.empty();
    }

    private int add(Operator rounding, Formula guard, Switch.Kind kind) {
        int number = numbers.computeIfAbsent(new Guard(rounding, guard), unused -> all.size());
        Map<Integer, Formula> gradient = new TreeMap<>();
        guard.find(Formula.Slot.class).stream()
                .filter(slot -> moves(slot.number()))
                .forEach(slot -> gradient.put(slot.number(), Calculus.derivative(guard, slot)));
        Switch found = new Switch(firstMode + number, rounding, guard, kind, readsState(guard), gradient);
        if (number == all.size()) {
            all.add(found);
        } else if (kind.compareTo(all.get(number).kind()) > 0) {
            all.set(number, found);
        }
        if (found.ofState()) {
            ofState.add(found.mode());
        }
        return found.mode();
    }

    /** Whether a register is a state or an input. */
    private boolean moves(int register) {
        return register < firstMode && (register >= firstInput || ofState.contains(register));
    }

    private boolean readsState(Formula guard) {
        return reads(guard, ofState::contains);
    }

    static boolean reads(Formula formula, IntPredicate register) {
        return formula.find(Formula.Slot.class).stream().anyMatch(slot -> register.test(slot.number()));
    }
}
