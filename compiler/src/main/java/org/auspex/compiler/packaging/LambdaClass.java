package org.auspex.compiler.packaging;

import java.lang.invoke.MethodType;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.objectweb.asm.ClassWriter;
import org.objectweb.asm.Handle;
import org.objectweb.asm.MethodVisitor;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;

/** The class that {@link java.lang.invoke.LambdaMetafactory} would make for a lambda or a method reference. */
final class LambdaClass {
    /** The static method that takes what the lambda captures, and returns it. */
    static final String FACTORY = "of$";

    private static final String OBJECT = "java/lang/Object";

    private final ClassWriter writer = new ClassWriter(ClassWriter.COMPUTE_MAXS);
    private final String name;
    private final Type[] captured;
    private final Type implemented;

    LambdaClass(String name, String factory) {
        this.name = name;
        this.captured = Type.getArgumentTypes(factory);
        this.implemented = Type.getReturnType(factory);
    }

    /** {@code erased} is the type of the interface's method, and {@code instantiated} that with its type arguments. */
    byte[] write(String host, String method, Type erased, Handle body, Type instantiated) {
        writer.visit(Opcodes.V17, Opcodes.ACC_FINAL | Opcodes.ACC_SYNTHETIC, name, null, OBJECT, new String[] {
            implemented.getInternalName()
        });
        writer.visitNestHost(host);
        constructor();
        factory();
        forward(
                writer.visitMethod(Opcodes.ACC_PUBLIC, method, erased.getDescriptor(), null, null),
                erased,
                body,
                instantiated);
        return writer.toByteArray();
    }

    private void constructor() {
        MethodVisitor code = writer.visitMethod(
                Opcodes.ACC_PRIVATE, "<init>", Type.getMethodDescriptor(Type.VOID_TYPE, captured), null, null);
        code.visitVarInsn(Opcodes.ALOAD, 0);
        code.visitMethodInsn(Opcodes.INVOKESPECIAL, OBJECT, "<init>", "()V", false);
        for (int i = 0; i < captured.length; i++) {
            writer.visitField(
                    Opcodes.ACC_PRIVATE | Opcodes.ACC_FINAL, "captured" + i, captured[i].getDescriptor(), null, null);
            code.visitVarInsn(Opcodes.ALOAD, 0);
            load(code, 1, captured, i);
            code.visitFieldInsn(Opcodes.PUTFIELD, name, "captured" + i, captured[i].getDescriptor());
        }
        finish(code, Type.VOID_TYPE);
    }

    /** A lambda that captures nothing is one object, as it is in Java: records that hold it are then equal. */
    private void factory() {
        MethodVisitor code = writer.visitMethod(
                Opcodes.ACC_STATIC, FACTORY, Type.getMethodDescriptor(implemented, captured), null, null);
        if (captured.length > 0) {
            construct(code);
        } else {
            writer.visitField(
                    Opcodes.ACC_PRIVATE | Opcodes.ACC_STATIC | Opcodes.ACC_FINAL,
                    "ONLY",
                    implemented.getDescriptor(),
                    null,
                    null);
            MethodVisitor start = writer.visitMethod(Opcodes.ACC_STATIC, "<clinit>", "()V", null, null);
            construct(start);
            start.visitFieldInsn(Opcodes.PUTSTATIC, name, "ONLY", implemented.getDescriptor());
            finish(start, Type.VOID_TYPE);
            code.visitFieldInsn(Opcodes.GETSTATIC, name, "ONLY", implemented.getDescriptor());
        }
        finish(code, implemented);
    }

    private void construct(MethodVisitor code) {
        code.visitTypeInsn(Opcodes.NEW, name);
        code.visitInsn(Opcodes.DUP);
        for (int i = 0; i < captured.length; i++) {
            load(code, 0, captured, i);
        }
        code.visitMethodInsn(
                Opcodes.INVOKESPECIAL, name, "<init>", Type.getMethodDescriptor(Type.VOID_TYPE, captured), false);
    }

    private void forward(MethodVisitor code, Type erased, Handle body, Type instantiated) {
        Type owner = Type.getObjectType(body.getOwner());
        int instruction = switch (body.getTag()) {
            case Opcodes.H_INVOKESTATIC -> Opcodes.INVOKESTATIC;
            case Opcodes.H_NEWINVOKESPECIAL -> Opcodes.INVOKESPECIAL;
            case Opcodes.H_INVOKEINTERFACE -> Opcodes.INVOKEINTERFACE;
            case Opcodes.H_INVOKEVIRTUAL -> Opcodes.INVOKEVIRTUAL;
            default -> throw new IllegalArgumentException("a lambda cannot call " + body);
        };
        boolean constructs = instruction == Opcodes.INVOKESPECIAL;
        List<Type> wanted = new ArrayList<>(List.of(Type.getArgumentTypes(body.getDesc())));
        if (constructs) {
            code.visitTypeInsn(Opcodes.NEW, body.getOwner());
            code.visitInsn(Opcodes.DUP);
        } else if (instruction != Opcodes.INVOKESTATIC) {
            wanted.add(0, owner);
        }
        for (int i = 0; i < captured.length; i++) {
            code.visitVarInsn(Opcodes.ALOAD, 0);
            code.visitFieldInsn(Opcodes.GETFIELD, name, "captured" + i, captured[i].getDescriptor());
        }
        Type[] given = erased.getArgumentTypes();
        Type[] meant = instantiated.getArgumentTypes();
        for (int i = 0; i < given.length; i++) {
            load(code, 1, given, i);
            convert(code, given[i], meant[i]);
            convert(code, meant[i], wanted.get(captured.length + i));
        }
        code.visitMethodInsn(instruction, body.getOwner(), body.getName(), body.getDesc(), body.isInterface());
        if (erased.getReturnType().getSort() != Type.VOID) {
            convert(code, constructs ? owner : Type.getReturnType(body.getDesc()), erased.getReturnType());
        }
        finish(code, erased.getReturnType());
    }

    private static void load(MethodVisitor code, int firstLocal, Type[] arguments, int number) {
        code.visitVarInsn(
                arguments[number].getOpcode(Opcodes.ILOAD),
                firstLocal
                        + Arrays.stream(arguments, 0, number)
                                .mapToInt(Type::getSize)
                                .sum());
    }

    private static void finish(MethodVisitor code, Type result) {
        code.visitInsn(result.getOpcode(Opcodes.IRETURN));
        code.visitMaxs(0, 0);
    }

    /** Casts, boxes, unboxes or widens. */
    private static void convert(MethodVisitor code, Type from, Type to) {
        if (from.equals(to)) {
            return;
        }
        if (!isPrimitive(from) && !isPrimitive(to)) {
            code.visitTypeInsn(Opcodes.CHECKCAST, to.getInternalName());
        } else if (!isPrimitive(to)) {
            code.visitMethodInsn(
                    Opcodes.INVOKESTATIC, boxOf(from), "valueOf", "(" + from + ")L" + boxOf(from) + ";", false);
        } else if (!isPrimitive(from)) {
            Type held = from.getInternalName().equals(boxOf(Type.CHAR_TYPE)) ? Type.CHAR_TYPE : to;
            String box = held.getSort() <= Type.CHAR ? boxOf(held) : "java/lang/Number";
            code.visitTypeInsn(Opcodes.CHECKCAST, box);
            code.visitMethodInsn(Opcodes.INVOKEVIRTUAL, box, held.getClassName() + "Value", "()" + held, false);
            convert(code, held, to);
        } else if (from.getSort() == Type.FLOAT) {
            code.visitInsn(Opcodes.F2D);
        } else if (from.getSort() == Type.LONG) {
            code.visitInsn(to.getSort() == Type.FLOAT ? Opcodes.L2F : Opcodes.L2D);
        } else {
            code.visitInsn(
                    switch (to.getSort()) {
                        case Type.LONG -> Opcodes.I2L;
                        case Type.FLOAT -> Opcodes.I2F;
                        case Type.DOUBLE -> Opcodes.I2D;
                        default -> Opcodes.NOP;
                    });
        }
    }

    static boolean isPrimitive(Type type) {
        return type.getSort() < Type.ARRAY;
    }

    static String boxOf(Type primitive) {
        return Type.getInternalName(MethodType.fromMethodDescriptorString("()" + primitive, null)
                .wrap()
                .returnType());
    }
}
