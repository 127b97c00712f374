package org.auspex.runtime.methods.pretrained.kernel;

import java.lang.invoke.MethodHandles;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import org.auspex.runtime.data.Memo;
import org.auspex.runtime.numerics.VectorApi;
import org.objectweb.asm.ClassWriter;
import org.objectweb.asm.Label;
import org.objectweb.asm.MethodVisitor;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;

/**
 * Writes a {@link Tile} on the Vector API, with all its sums in registers: 12 rows by 2 vectors where there are 32 wide ones, and
 * otherwise 6 by 2. It is bytecode, since source that names an incubating module cannot be compiled without a warning.
 */
final class TileCompiler {
    /** The launcher's options name this class, so that the JIT compiler takes it up early. */
    private static final String CLASS = Type.getInternalName(Tile.class) + "OnVectors";

    private static final String VECTOR = "jdk/incubator/vector/FloatVector";
    private static final String SPECIES = "Ljdk/incubator/vector/VectorSpecies;";
    private static final String ADD = "([FI[FII[FI)V";

    /** The locals: the arguments, then the counter, the two vectors of activations, a weight, and the sums. */
    private static final int W = 1;

    private static final int A = 3;
    private static final int DEPTH = 5;
    private static final int C = 6;
    private static final int K = 8;
    private static final int LEFT = 9;
    private static final int WEIGHT = 11;
    private static final int SUMS = 12;

    private static final long LONGEST_WARMING = TimeUnit.SECONDS.toNanos(3);

    private static final Memo<Tile> BEST = new Memo<>(TileCompiler::best);

    private final MethodVisitor code;
    private final int width;
    private final int rows;

    private TileCompiler(MethodVisitor code, int width, int rows) {
        this.code = code;
        this.width = width;
        this.rows = rows;
    }

    /** The fastest that this machine has, ready to run at full speed. */
    static Tile tile() {
        return BEST.get();
    }

    private static Tile best() {
        int width = Math.min(Activations.LANES / 2, 2 * VectorApi.doubles());
        if (width < 4) {
            return Tile.PLAIN;
        }
        int rows = width == 16 ? Tile.ROWS : Tile.ROWS / 2;
        Tile part = warmed(define(width, rows));
        return rows == Tile.ROWS
                ? part
                : (w, wFrom, a, aFrom, depth, c, cFrom) -> {
                    for (int lane = 0; lane < Activations.LANES; lane += 2 * width) {
                        for (int row = 0; row < Tile.ROWS; row += rows) {
                            part.add(
                                    w,
                                    wFrom + row * Tile.STRIDE,
                                    a,
                                    aFrom + lane,
                                    depth,
                                    c,
                                    cFrom + row * Activations.LANES + lane);
                        }
                    }
                };
    }

    /** Until it is compiled, the API is a hundred times as slow as a plain loop. So it gets short loops until one is quick. */
    private static Tile warmed(Tile tile) {
        float[] w = new float[Tile.ROWS * Tile.STRIDE];
        float[] a = new float[Tile.DEPTH * Activations.LANES];
        float[] c = new float[Tile.ROWS * Activations.LANES];
        long began = System.nanoTime();
        for (int round = 0; System.nanoTime() - began < LONGEST_WARMING; round++) {
            long before = System.nanoTime();
            tile.add(w, 0, a, 0, 40, c, 0);
            if (System.nanoTime() - before < 3000) {
                break;
            } else if (round > 300) {
                // By now it has been asked for, and the compiler needs the core more.
                LockSupport.parkNanos(200_000);
            }
        }
        return tile;
    }

    private static Tile define(int width, int rows) {
        ClassWriter writer = new ClassWriter(ClassWriter.COMPUTE_FRAMES);
        writer.visit(Opcodes.V17, Opcodes.ACC_FINAL, CLASS, null, "java/lang/Object", new String[] {
            Type.getInternalName(Tile.class)
        });
        MethodVisitor constructor = writer.visitMethod(Opcodes.ACC_PUBLIC, "<init>", "()V", null, null);
        constructor.visitVarInsn(Opcodes.ALOAD, 0);
        constructor.visitMethodInsn(Opcodes.INVOKESPECIAL, "java/lang/Object", "<init>", "()V", false);
        constructor.visitInsn(Opcodes.RETURN);
        constructor.visitMaxs(0, 0);
        new TileCompiler(writer.visitMethod(Opcodes.ACC_PUBLIC, "add", ADD, null, null), width, rows).write();
        try {
            return MethodHandles.lookup()
                    .defineClass(writer.toByteArray())
                    .asSubclass(Tile.class)
                    .getDeclaredConstructor()
                    .newInstance();
        } catch (ReflectiveOperationException e) {
            throw new IllegalStateException("a generated class did not load", e);
        }
    }

    private void write() {
        for (int sum = 0; sum < 2 * rows; sum++) {
            load(C, placeOf(sum), SUMS + sum);
        }
        Label test = new Label();
        Label end = new Label();
        code.visitInsn(Opcodes.ICONST_0);
        code.visitVarInsn(Opcodes.ISTORE, K);
        code.visitLabel(test);
        code.visitVarInsn(Opcodes.ILOAD, K);
        code.visitVarInsn(Opcodes.ILOAD, DEPTH);
        code.visitJumpInsn(Opcodes.IF_ICMPGE, end);
        step();
        code.visitIincInsn(K, 1);
        code.visitJumpInsn(Opcodes.GOTO, test);
        code.visitLabel(end);
        for (int sum = 0; sum < 2 * rows; sum++) {
            code.visitVarInsn(Opcodes.ALOAD, SUMS + sum);
            element(C, placeOf(sum));
            code.visitMethodInsn(Opcodes.INVOKEVIRTUAL, VECTOR, "intoArray", "([FI)V", false);
        }
        code.visitInsn(Opcodes.RETURN);
        code.visitMaxs(0, 0);
    }

    private int placeOf(int sum) {
        return sum / 2 * Activations.LANES + sum % 2 * width;
    }

    private void step() {
        load(A, 0, LEFT);
        load(A, width, LEFT + 1);
        for (int row = 0; row < rows; row++) {
            species();
            element(W, row * Tile.STRIDE);
            code.visitInsn(Opcodes.FALOAD);
            code.visitMethodInsn(
                    Opcodes.INVOKESTATIC, VECTOR, "broadcast", "(" + SPECIES + "F)L" + VECTOR + ";", false);
            code.visitVarInsn(Opcodes.ASTORE, WEIGHT);
            for (int half = 0; half < 2; half++) {
                code.visitVarInsn(Opcodes.ALOAD, LEFT + half);
                code.visitVarInsn(Opcodes.ALOAD, WEIGHT);
                code.visitVarInsn(Opcodes.ALOAD, SUMS + 2 * row + half);
                code.visitMethodInsn(
                        Opcodes.INVOKEVIRTUAL,
                        VECTOR,
                        "fma",
                        "(Ljdk/incubator/vector/Vector;Ljdk/incubator/vector/Vector;)L" + VECTOR + ";",
                        false);
                code.visitVarInsn(Opcodes.ASTORE, SUMS + 2 * row + half);
            }
        }
    }

    private void species() {
        code.visitFieldInsn(Opcodes.GETSTATIC, VECTOR, "SPECIES_" + Float.SIZE * width, SPECIES);
    }

    private void load(int array, int offset, int local) {
        species();
        element(array, offset);
        code.visitMethodInsn(Opcodes.INVOKESTATIC, VECTOR, "fromArray", "(" + SPECIES + "[FI)L" + VECTOR + ";", false);
        code.visitVarInsn(Opcodes.ASTORE, local);
    }

    /** Pushes an array and an index. Each array's start is in the next local, and the weights and the activations move on with k. */
    private void element(int array, int offset) {
        code.visitVarInsn(Opcodes.ALOAD, array);
        code.visitVarInsn(Opcodes.ILOAD, array + 1);
        if (array != C) {
            code.visitVarInsn(Opcodes.ILOAD, K);
            code.visitLdcInsn(array == A ? Activations.LANES : 1);
            code.visitInsn(Opcodes.IMUL);
            code.visitInsn(Opcodes.IADD);
        }
        code.visitLdcInsn(offset);
        code.visitInsn(Opcodes.IADD);
    }
}
