package org.auspex.runtime.data.value;

import java.util.List;

/** The blocks after this one are details, which a page hides until the reader opens them. */
public record Fold(String title) implements Block {
    /** The blocks that are not folded. */
    public static List<Block> before(List<Block> blocks) {
        return blocks.stream().takeWhile(block -> !(block instanceof Fold)).toList();
    }
}
