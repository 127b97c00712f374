package org.auspex.runtime.systems.kernel;

import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;
import org.auspex.runtime.data.series.Formula;
import org.auspex.runtime.data.series.Operator;
import org.auspex.runtime.numerics.VectorApi;
import org.objectweb.asm.MethodVisitor;
import org.objectweb.asm.Opcodes;

/**
 * Turns assignments into one loop on the JDK's Vector API, in which intermediate values never leave the processor's
 * registers. The JIT compiler does not vectorise a loop this long by itself. Only exactly rounded operations are taken, so
 * the results are those of {@link KernelCompiler}, bit for bit.
 */
public final class VectorCompiler {
    /** The number of lanes must be a multiple of this. */
    public static final int WIDTH = 8;

    /** A short loop waits on its own results, so it takes two vectors of lanes side by side. */
    private static final int MOST_PAIRED = 100;

    /** The JIT compiler gives up on much longer loops, and the API is very slow without it. */
    private static final int MOST_OPERATIONS = 400;

    private static final String VECTOR = "jdk/incubator/vector/DoubleVector";
    private static final String SPECIES = "jdk/incubator/vector/VectorSpecies";
    private static final Map<Operator, String> METHODS = Map.of(
            Operator.ADD,
            "add",
            Operator.SUBTRACT,
            "sub",
            Operator.MULTIPLY,
            "mul",
            Operator.DIVIDE,
            "div",
            Operator.NEGATE,
            "neg",
            Operator.SQRT,
            "sqrt",
            Operator.ABS,
            "abs");

    private record Key(List<Assignment> assignments, int abreast) {}

    private static final Map<Key, Kernel> COMPILED = new ConcurrentHashMap<>();

    private static final int REGISTERS = 1;
    private static final int LANES = 2;
    private static final int LANE = 3;

    private final MethodVisitor code;
    private final Map<Integer, Integer> arrays = new HashMap<>();

    /** The local variable of each register, for each of the vectors that run abreast. */
    private final List<Map<Integer, Integer>> values;

    private int nextLocal = LANE + 1;

    private VectorCompiler(MethodVisitor code, int abreast) {
        this.code = code;
        this.values = Stream.<Map<Integer, Integer>>generate(HashMap::new)
                .limit(abreast)
                .toList();
    }

    /**
     * Empty if this Java or these formulas do not allow it.
     *
     * @param assignments run in order; a register may be set many times, and need not exist unless it is read first or kept
     * @param kept the registers whose last values are stored
     */
    public static Optional<Kernel> compile(List<Assignment> assignments, int[] kept, int lanes) {
        long operations =
                assignments.stream().mapToLong(one -> operations(one.formula())).sum();
        if (operations > MOST_OPERATIONS || VectorApi.doubles() < 2 || WIDTH % VectorApi.doubles() != 0) {
            return Optional.empty();
        }
        return Optional.of(COMPILED.computeIfAbsent(
                new Key(assignments, operations <= MOST_PAIRED && lanes % (2 * WIDTH) == 0 ? 2 : 1),
                key -> KernelCompiler.define(
                        "VectorKernel",
                        (writer, run) -> new VectorCompiler(run, key.abreast()).loop(assignments, kept))));
    }

    private static int operations(Formula formula) {
        boolean possible = formula instanceof Formula.Unary unary
                ? METHODS.containsKey(unary.operator())
                : !(formula instanceof Formula.Binary binary)
                        || METHODS.containsKey(binary.operator())
                        || KernelCompiler.isSquare(binary);
        if (!possible || formula instanceof Formula.Special) {
            return MOST_OPERATIONS + 1;
        }
        if (formula.parts().isEmpty()) {
            return 0;
        }
        return 1 + formula.parts().stream().mapToInt(VectorCompiler::operations).sum();
    }

    private void loop(List<Assignment> assignments, int[] kept) {
        Set<Integer> set = new HashSet<>();
        Set<Integer> inputs = new TreeSet<>();
        for (Assignment assignment : assignments) {
            assignment.formula().find(Formula.Slot.class).stream()
                    .map(Formula.Slot::number)
                    .filter(register -> !set.contains(register))
                    .forEach(inputs::add);
            set.add(assignment.register());
        }
        Stream.concat(inputs.stream(), Arrays.stream(kept).boxed()).distinct().forEach(register -> {
            code.visitVarInsn(Opcodes.ALOAD, REGISTERS);
            code.visitLdcInsn(register);
            code.visitInsn(Opcodes.AALOAD);
            store(arrays, register);
        });
        KernelCompiler.overLanes(code, LANE, LANES, () -> {
            for (int register : inputs) {
                for (int vector = 0; vector < values.size(); vector++) {
                    species();
                    element(register, vector);
                    code.visitMethodInsn(
                            Opcodes.INVOKESTATIC, VECTOR, "fromArray", "(L" + SPECIES + ";[DI)L" + VECTOR + ";", false);
                    store(values.get(vector), register);
                }
            }
            for (Assignment assignment : assignments) {
                for (Map<Integer, Integer> locals : values) {
                    push(assignment.formula(), locals);
                    store(locals, assignment.register());
                }
            }
            for (int register : kept) {
                for (int vector = 0; vector < values.size(); vector++) {
                    push(new Formula.Slot(register), values.get(vector));
                    element(register, vector);
                    code.visitMethodInsn(Opcodes.INVOKEVIRTUAL, VECTOR, "intoArray", "([DI)V", false);
                }
            }
            code.visitIincInsn(LANE, values.size() * VectorApi.doubles());
        });
    }

    private void store(Map<Integer, Integer> locals, int register) {
        code.visitVarInsn(Opcodes.ASTORE, locals.computeIfAbsent(register, unused -> nextLocal++));
    }

    private void species() {
        code.visitFieldInsn(Opcodes.GETSTATIC, VECTOR, "SPECIES_PREFERRED", "L" + SPECIES + ";");
    }

    private void element(int register, int vector) {
        code.visitVarInsn(Opcodes.ALOAD, Objects.requireNonNull(arrays.get(register)));
        code.visitVarInsn(Opcodes.ILOAD, LANE);
        code.visitLdcInsn(vector * VectorApi.doubles());
        code.visitInsn(Opcodes.IADD);
    }

    private void push(Formula formula, Map<Integer, Integer> locals) {
        if (formula instanceof Formula.Constant constant) {
            species();
            code.visitLdcInsn(constant.value());
            code.visitMethodInsn(
                    Opcodes.INVOKESTATIC, VECTOR, "broadcast", "(L" + SPECIES + ";D)L" + VECTOR + ";", false);
        } else if (formula instanceof Formula.Slot slot) {
            code.visitVarInsn(Opcodes.ALOAD, Objects.requireNonNull(locals.get(slot.number())));
        } else if (formula instanceof Formula.Unary unary) {
            push(unary.operand(), locals);
            apply(unary.operator(), "");
        } else {
            Formula.Binary binary = (Formula.Binary) formula;
            boolean square = KernelCompiler.isSquare(binary);
            push(binary.left(), locals);
            if (square) {
                code.visitInsn(Opcodes.DUP);
            } else {
                push(binary.right(), locals);
            }
            apply(square ? Operator.MULTIPLY : binary.operator(), "Ljdk/incubator/vector/Vector;");
        }
    }

    private void apply(Operator operator, String argument) {
        code.visitMethodInsn(
                Opcodes.INVOKEVIRTUAL, VECTOR, METHODS.get(operator), "(" + argument + ")L" + VECTOR + ";", false);
    }
}
