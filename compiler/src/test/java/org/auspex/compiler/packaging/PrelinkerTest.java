package org.auspex.compiler.packaging;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.InputStream;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import org.junit.jupiter.api.Test;

class PrelinkerTest {
    @Test
    void lambdasAndRecordsAnswerAsJavasOwnDo() throws Exception {
        List<byte[]> code = new ArrayList<>();
        for (Class<?> member : Sample.class.getNestMembers()) {
            try (InputStream bytes =
                    member.getResourceAsStream("/" + member.getName().replace('.', '/') + ".class")) {
                code.add(bytes.readAllBytes());
            }
        }
        Map<String, byte[]> linked = Prelinker.link(code);
        ClassLoader loader = new ClassLoader(null) {
            @Override
            protected Class<?> findClass(String name) {
                byte[] bytes = linked.get(name.replace('.', '/'));
                return defineClass(name, bytes, 0, bytes.length);
            }
        };
        Supplier<?> sample = (Supplier<?>)
                loader.loadClass(Sample.class.getName()).getConstructor().newInstance();
        assertThat(sample.get()).isEqualTo(new Sample().get());
        assertThat(linked.values()).noneMatch(bytes -> new String(bytes, ISO_8859_1).contains("BootstrapMethods"));
    }
}
