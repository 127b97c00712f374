package org.auspex.compiler.packaging;

import java.io.IOException;
import java.nio.file.FileSystem;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributeView;
import java.nio.file.attribute.FileTime;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.objectweb.asm.ClassReader;
import org.objectweb.asm.ClassVisitor;
import org.objectweb.asm.ClassWriter;
import org.objectweb.asm.Handle;
import org.objectweb.asm.MethodVisitor;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;

/**
 * Replaces our own classes' lambdas and record methods by plain bytecode. Java would link each through method handles when it
 * is first met, some two thousand times in a small run, and its quick compiler calls through those slowly.
 */
public final class Prelinker {
    private static final String ENDING = ".class";

    /** By internal name. */
    private final Map<String, byte[]> classes = new TreeMap<>();

    /** The lambdas that join each nest, so that they may call its private methods. */
    private final Map<String, List<String>> newMembers = new TreeMap<>();

    private Prelinker() {}

    /** Rewrites a jar in place. */
    public static void main(String[] arguments) throws IOException {
        try (FileSystem jar = FileSystems.newFileSystem(Path.of(arguments[0]));
                Stream<Path> files = Files.walk(jar.getPath("org/auspex"))) {
            List<Path> own = files.filter(file -> file.toString().endsWith(ENDING))
                    .sorted()
                    .toList();
            // One time for all entries keeps the build reproducible.
            FileTime built = Files.getLastModifiedTime(own.get(0));
            List<byte[]> code = new ArrayList<>();
            for (Path file : own) {
                code.add(Files.readAllBytes(file));
            }
            for (Map.Entry<String, byte[]> made : link(code).entrySet()) {
                Path file = Files.write(jar.getPath(made.getKey() + ENDING), made.getValue());
                Files.getFileAttributeView(file, BasicFileAttributeView.class).setTimes(built, built, built);
            }
        }
    }

    /** The classes, which must include their nests' hosts, and those made for their lambdas. */
    static Map<String, byte[]> link(List<byte[]> code) {
        Prelinker all = new Prelinker();
        for (byte[] bytes : code) {
            ClassReader reader = new ClassReader(bytes);
            ClassWriter writer = new ClassWriter(ClassWriter.COMPUTE_MAXS);
            reader.accept(all.new Rewriting(reader.getClassName(), writer), 0);
            all.classes.put(reader.getClassName(), writer.toByteArray());
        }
        all.newMembers.forEach((host, members) -> {
            ClassReader reader = new ClassReader(Objects.requireNonNull(all.classes.get(host), host));
            ClassWriter writer = new ClassWriter(reader, 0);
            reader.accept(writer, 0);
            members.forEach(writer::visitNestMember);
            all.classes.put(host, writer.toByteArray());
        });
        return all.classes;
    }

    private final class Rewriting extends ClassVisitor {
        private final String name;
        private final ClassWriter writer;
        private String host;
        private int lambdas;

        Rewriting(String name, ClassWriter writer) {
            super(Opcodes.ASM9, writer);
            this.name = name;
            this.writer = writer;
            this.host = name;
        }

        @Override
        public void visitNestHost(String nestHost) {
            host = nestHost;
            super.visitNestHost(nestHost);
        }

        @Override
        public MethodVisitor visitMethod(
                int access, String method, String type, String signature, String[] exceptions) {
            return new MethodVisitor(Opcodes.ASM9, super.visitMethod(access, method, type, signature, exceptions)) {
                @Override
                public void visitInvokeDynamicInsn(
                        String called, String descriptor, Handle bootstrap, Object... constants) {
                    if (bootstrap.getName().equals("metafactory")) {
                        String lambda = name + "$$Lambda$" + lambdas++;
                        classes.put(
                                lambda,
                                new LambdaClass(lambda, descriptor)
                                        .write(host, called, (Type) constants[0], (Handle) constants[1], (Type)
                                                constants[2]));
                        newMembers
                                .computeIfAbsent(host, unused -> new ArrayList<>())
                                .add(lambda);
                        super.visitMethodInsn(Opcodes.INVOKESTATIC, lambda, LambdaClass.FACTORY, descriptor, false);
                    } else if (bootstrap.getOwner().equals("java/lang/runtime/ObjectMethods")) {
                        List<Handle> components = Stream.of(constants)
                                .skip(2)
                                .map(Handle.class::cast)
                                .toList();
                        int hidden = Opcodes.ACC_PRIVATE | Opcodes.ACC_STATIC | Opcodes.ACC_SYNTHETIC;
                        new RecordMethod(
                                        name,
                                        components,
                                        writer.visitMethod(hidden, called + "$", descriptor, null, null))
                                .write(called);
                        super.visitMethodInsn(Opcodes.INVOKESTATIC, name, called + "$", descriptor, false);
                    } else {
                        super.visitInvokeDynamicInsn(called, descriptor, bootstrap, constants);
                    }
                }
            };
        }
    }
}
