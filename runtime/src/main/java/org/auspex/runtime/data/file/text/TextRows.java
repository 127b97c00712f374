package org.auspex.runtime.data.file.text;

import org.auspex.runtime.data.file.RowSource;

/** The rows of a text, which can be read in stretches. */
public interface TextRows extends RowSource {
    /** The same view of a stretch of the same text. */
    RowSource within(TextFile part);
}
