package org.auspex.runtime.systems.kernel;

import java.lang.invoke.MethodHandles;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.BiConsumer;
import org.auspex.runtime.data.problem.Problem;
import org.auspex.runtime.data.series.Formula;
import org.auspex.runtime.data.series.Operator;
import org.objectweb.asm.ClassWriter;
import org.objectweb.asm.Label;
import org.objectweb.asm.MethodTooLargeException;
import org.objectweb.asm.MethodVisitor;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;

/**
 * Turns assignments into bytecode. Each becomes a method with one counted loop over the lanes, a shape that the JIT
 * compiler can vectorise. The results are those of {@link Interpreter}, bit for bit.
 */
public final class KernelCompiler {
    /** Every key of a panel and every origin of a backtest has the same equations. */
    private static final Map<List<Assignment>, Kernel> COMPILED = new ConcurrentHashMap<>();

    private static final Map<List<Assignment>, Kernel> FUSED = new ConcurrentHashMap<>();

    private static final int MOST_KEPT = 256;

    /** The JIT compiler leaves methods of over 8,000 bytes alone, and a part of a formula takes about three. */
    private static final int MOST_FUSED = 2400;

    private static final String PACKAGE = Kernel.class.getPackageName().replace('.', '/') + "/";
    private static final String CLASS = "LoopKernel";
    private static final String OPERATOR = Type.getInternalName(Operator.class);
    private static final String RUN = "([[DI)V";
    private static final int REGISTERS = 0;
    private static final int LANES = 1;
    private static final int LANE = 2;
    private static final int FIRST_ARRAY = 3;

    private final MethodVisitor code;

    /** The registers that the method touches; each has a local variable. */
    private final List<Integer> arrays = new ArrayList<>();

    /** The local variable of each register that has been set. */
    private final Map<Integer, Integer> values = new HashMap<>();

    private KernelCompiler(MethodVisitor code) {
        this.code = code;
    }

    public static Kernel compile(List<Assignment> assignments) {
        if (COMPILED.size() > MOST_KEPT) {
            COMPILED.clear();
            FUSED.clear();
        }
        return COMPILED.computeIfAbsent(
                assignments,
                all -> define(CLASS, (writer, run) -> {
                    for (int i = 0; i < all.size(); i++) {
                        new KernelCompiler(writer.visitMethod(Opcodes.ACC_STATIC, "assign" + i, RUN, null, null))
                                .loop(List.of(all.get(i)), new int[] {all.get(i).register()});
                        call(run, "assign" + i);
                    }
                }));
    }

    /**
     * The assignments as one loop, whose values stay in local variables; empty if that would be too long for the JIT compiler.
     *
     * @param assignments run in order; a register may be set many times
     * @param kept the registers whose last values are stored
     */
    public static Optional<Kernel> fuse(List<Assignment> assignments, int[] kept) {
        if (assignments.stream().mapToLong(one -> 1 + size(one.formula())).sum() + 3L * kept.length > MOST_FUSED) {
            return Optional.empty();
        }
        return Optional.of(FUSED.computeIfAbsent(
                assignments,
                all -> define(CLASS, (writer, run) -> {
                    new KernelCompiler(writer.visitMethod(Opcodes.ACC_STATIC, "all", RUN, null, null)).loop(all, kept);
                    call(run, "all");
                })));
    }

    private static long size(Formula formula) {
        return 1 + formula.parts().stream().mapToLong(KernelCompiler::size).sum();
    }

    private static void call(MethodVisitor run, String method) {
        run.visitVarInsn(Opcodes.ALOAD, 1);
        run.visitVarInsn(Opcodes.ILOAD, 2);
        run.visitMethodInsn(Opcodes.INVOKESTATIC, PACKAGE + CLASS, method, RUN, false);
    }

    /** Loads a kernel whose {@code run} method is written by the caller. */
    static Kernel define(String name, BiConsumer<ClassWriter, MethodVisitor> body) {
        ClassWriter writer = new ClassWriter(ClassWriter.COMPUTE_FRAMES);
        writer.visit(Opcodes.V17, Opcodes.ACC_FINAL, PACKAGE + name, null, "java/lang/Object", new String[] {
            Type.getInternalName(Kernel.class)
        });
        MethodVisitor constructor = writer.visitMethod(Opcodes.ACC_PUBLIC, "<init>", "()V", null, null);
        constructor.visitVarInsn(Opcodes.ALOAD, 0);
        constructor.visitMethodInsn(Opcodes.INVOKESPECIAL, "java/lang/Object", "<init>", "()V", false);
        finish(constructor);
        MethodVisitor run = writer.visitMethod(Opcodes.ACC_PUBLIC, "run", RUN, null, null);
        try {
            body.accept(writer, run);
            finish(run);
            return MethodHandles.lookup()
                    .defineHiddenClass(writer.toByteArray(), true)
                    .lookupClass()
                    .asSubclass(Kernel.class)
                    .getDeclaredConstructor()
                    .newInstance();
        } catch (MethodTooLargeException e) {
            throw Problem.inSpec("an equation of this system is too long to compile")
                    .hint("split it with an exact equation")
                    .failure();
        } catch (ReflectiveOperationException e) {
            throw new IllegalStateException("a generated class did not load", e);
        }
    }

    /** A loop from lane 0 to the last; the body must advance the lane. */
    static void overLanes(MethodVisitor code, int lane, int lanes, Runnable body) {
        Label test = new Label();
        Label done = new Label();
        code.visitInsn(Opcodes.ICONST_0);
        code.visitVarInsn(Opcodes.ISTORE, lane);
        code.visitLabel(test);
        code.visitVarInsn(Opcodes.ILOAD, lane);
        code.visitVarInsn(Opcodes.ILOAD, lanes);
        code.visitJumpInsn(Opcodes.IF_ICMPGE, done);
        body.run();
        code.visitJumpInsn(Opcodes.GOTO, test);
        code.visitLabel(done);
    }

    static boolean isSquare(Formula.Binary binary) {
        return binary.operator() == Operator.POWER && binary.right().equals(new Formula.Constant(2));
    }

    private static void finish(MethodVisitor method) {
        method.visitInsn(Opcodes.RETURN);
        method.visitMaxs(0, 0);
        method.visitEnd();
    }

    private void loop(List<Assignment> assignments, int[] kept) {
        Arrays.stream(kept).forEach(arrays::add);
        Set<Integer> known = new HashSet<>(arrays);
        for (Assignment assignment : assignments) {
            assignment.formula().find(Formula.Slot.class).stream()
                    .map(Formula.Slot::number)
                    .filter(known::add)
                    .forEach(arrays::add);
            known.add(assignment.register());
        }
        for (int i = 0; i < arrays.size(); i++) {
            code.visitVarInsn(Opcodes.ALOAD, REGISTERS);
            code.visitLdcInsn(arrays.get(i));
            code.visitInsn(Opcodes.AALOAD);
            code.visitVarInsn(Opcodes.ASTORE, FIRST_ARRAY + i);
        }
        overLanes(code, LANE, LANES, () -> {
            for (Assignment assignment : assignments) {
                push(assignment.formula());
                values.putIfAbsent(assignment.register(), FIRST_ARRAY + arrays.size() + 2 * values.size());
                code.visitVarInsn(Opcodes.DSTORE, Objects.requireNonNull(values.get(assignment.register())));
            }
            for (int register : kept) {
                element(register);
                push(new Formula.Slot(register));
                code.visitInsn(Opcodes.DASTORE);
            }
            code.visitIincInsn(LANE, 1);
        });
        finish(code);
    }

    private void element(int register) {
        code.visitVarInsn(Opcodes.ALOAD, FIRST_ARRAY + arrays.indexOf(register));
        code.visitVarInsn(Opcodes.ILOAD, LANE);
    }

    private void push(Formula formula) {
        if (formula instanceof Formula.Constant constant) {
            code.visitLdcInsn(constant.value());
        } else if (formula instanceof Formula.Slot slot && values.containsKey(slot.number())) {
            code.visitVarInsn(Opcodes.DLOAD, Objects.requireNonNull(values.get(slot.number())));
        } else if (formula instanceof Formula.Slot slot) {
            element(slot.number());
            code.visitInsn(Opcodes.DALOAD);
        } else if (formula instanceof Formula.Special draw) {
            draw.arguments().forEach(this::push);
            code.visitMethodInsn(
                    Opcodes.INVOKESTATIC,
                    Type.getInternalName(Chance.class),
                    draw.function().substring(Chance.DRAW.length()),
                    "(DDD)D",
                    false);
        } else if (formula instanceof Formula.Unary unary) {
            apply(unary.operator(), formula.parts());
        } else {
            Formula.Binary binary = (Formula.Binary) formula;
            if (isSquare(binary)) {
                push(binary.left());
                code.visitInsn(Opcodes.DUP2);
                code.visitInsn(Opcodes.DMUL);
            } else {
                apply(binary.operator(), formula.parts());
            }
        }
    }

    private void apply(Operator operator, List<Formula> operands) {
        String signature = operands.size() == 1 ? "(D)D" : "(DD)D";
        int instruction = switch (operator) {
            case ADD -> Opcodes.DADD;
            case SUBTRACT -> Opcodes.DSUB;
            case MULTIPLY -> Opcodes.DMUL;
            case DIVIDE -> Opcodes.DDIV;
            case NEGATE -> Opcodes.DNEG;
            case LOG, LOG10, EXP, SQRT, ABS, SIN, COS, MIN, MAX -> Opcodes.INVOKESTATIC;
            default -> Opcodes.INVOKEVIRTUAL;
        };
        if (instruction == Opcodes.INVOKEVIRTUAL) {
            code.visitFieldInsn(Opcodes.GETSTATIC, OPERATOR, operator.name(), "L" + OPERATOR + ";");
        }
        operands.forEach(this::push);
        switch (instruction) {
            case Opcodes.INVOKESTATIC ->
                code.visitMethodInsn(instruction, "java/lang/Math", operator.symbol(), signature, false);
            case Opcodes.INVOKEVIRTUAL -> code.visitMethodInsn(instruction, OPERATOR, "apply", signature, false);
            default -> code.visitInsn(instruction);
        }
    }
}
