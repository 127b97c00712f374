package org.auspex.runtime.data.value;

import java.util.List;

/**
 * Named nodes joined by labelled arrows.
 *
 * @param marked the node that is drawn with a heavy ring, such as a machine's start
 */
public record Diagram(String title, List<String> nodes, int marked, List<Arrow> arrows) implements Block {
    /** From one node to another, or to itself. */
    public record Arrow(int from, int to, String label) {}
}
