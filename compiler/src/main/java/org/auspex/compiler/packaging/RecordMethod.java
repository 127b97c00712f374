package org.auspex.compiler.packaging;

import java.util.List;
import org.objectweb.asm.Handle;
import org.objectweb.asm.Label;
import org.objectweb.asm.MethodVisitor;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;

/** A record's {@code equals}, {@code hashCode} or {@code toString} as a static method, with the results of {@link java.lang.runtime.ObjectMethods}. */
record RecordMethod(String owner, List<Handle> components, MethodVisitor code) {
    private static final String OBJECT = "Ljava/lang/Object;";
    private static final String BUILDER = "java/lang/StringBuilder";

    void write(String method) {
        switch (method) {
            case "equals" -> compare();
            case "hashCode" -> hash();
            default -> print();
        }
        code.visitMaxs(0, 0);
    }

    private Type load(int local, Handle component) {
        code.visitVarInsn(Opcodes.ALOAD, local);
        code.visitTypeInsn(Opcodes.CHECKCAST, owner);
        code.visitFieldInsn(Opcodes.GETFIELD, owner, component.getName(), component.getDesc());
        return Type.getType(component.getDesc());
    }

    /** From the last component, as Java does. */
    private void compare() {
        Label same = new Label();
        Label different = new Label();
        code.visitVarInsn(Opcodes.ALOAD, 0);
        code.visitVarInsn(Opcodes.ALOAD, 1);
        code.visitJumpInsn(Opcodes.IF_ACMPEQ, same);
        code.visitVarInsn(Opcodes.ALOAD, 1);
        code.visitTypeInsn(Opcodes.INSTANCEOF, owner);
        code.visitJumpInsn(Opcodes.IFEQ, different);
        for (int i = components.size() - 1; i >= 0; i--) {
            load(0, components.get(i));
            Type type = load(1, components.get(i));
            if (LambdaClass.isPrimitive(type)) {
                call(LambdaClass.boxOf(type), "compare", "(" + type + type + ")I");
                code.visitJumpInsn(Opcodes.IFNE, different);
            } else {
                call("java/util/Objects", "equals", "(" + OBJECT + OBJECT + ")Z");
                code.visitJumpInsn(Opcodes.IFEQ, different);
            }
        }
        answer(same, Opcodes.ICONST_1);
        answer(different, Opcodes.ICONST_0);
    }

    private void answer(Label label, int constant) {
        code.visitLabel(label);
        code.visitFrame(Opcodes.F_SAME, 0, null, 0, null);
        code.visitInsn(constant);
        code.visitInsn(Opcodes.IRETURN);
    }

    private void hash() {
        code.visitInsn(Opcodes.ICONST_0);
        for (Handle component : components) {
            code.visitIntInsn(Opcodes.BIPUSH, 31);
            code.visitInsn(Opcodes.IMUL);
            Type type = load(0, component);
            if (LambdaClass.isPrimitive(type)) {
                call(LambdaClass.boxOf(type), "hashCode", "(" + type + ")I");
            } else {
                call("java/util/Objects", "hashCode", "(" + OBJECT + ")I");
            }
            code.visitInsn(Opcodes.IADD);
        }
        code.visitInsn(Opcodes.IRETURN);
    }

    private void print() {
        code.visitTypeInsn(Opcodes.NEW, BUILDER);
        code.visitInsn(Opcodes.DUP);
        code.visitMethodInsn(Opcodes.INVOKESPECIAL, BUILDER, "<init>", "()V", false);
        text(owner.replaceFirst(".*[/$]\\d*", "") + "[");
        for (int i = 0; i < components.size(); i++) {
            text((i > 0 ? ", " : "") + components.get(i).getName() + "=");
            Type type = load(0, components.get(i));
            append(
                    switch (type.getSort()) {
                        case Type.BYTE, Type.SHORT -> "I";
                        case Type.ARRAY, Type.OBJECT -> OBJECT;
                        default -> type.getDescriptor();
                    });
        }
        text("]");
        code.visitMethodInsn(Opcodes.INVOKEVIRTUAL, BUILDER, "toString", "()Ljava/lang/String;", false);
        code.visitInsn(Opcodes.ARETURN);
    }

    private void text(String text) {
        code.visitLdcInsn(text);
        append(OBJECT);
    }

    private void append(String type) {
        code.visitMethodInsn(Opcodes.INVOKEVIRTUAL, BUILDER, "append", "(" + type + ")L" + BUILDER + ";", false);
    }

    private void call(String type, String method, String descriptor) {
        code.visitMethodInsn(Opcodes.INVOKESTATIC, type, method, descriptor, false);
    }
}
