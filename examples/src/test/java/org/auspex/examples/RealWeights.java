package org.auspex.examples;

import java.nio.file.Path;

/** Specs that need a published network run only with {@code -Dauspex.weights=true}, and then no others of their suites do. */
final class RealWeights {
    /** A network with random weights, for the tests that need no published one. */
    static final Path TINY = Workspace.RESOURCES.resolve("tiny-network");

    private RealWeights() {}

    static boolean suit(String spec) {
        return spec.contains("pretrained") == Boolean.getBoolean("auspex.weights");
    }
}
