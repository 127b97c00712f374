package org.auspex.runtime.data.file.parquet;

import java.io.IOException;

/** Bytes that break the format's rules. */
public final class Malformed extends IOException {
    private static final long serialVersionUID = 1;

    public Malformed(String what) {
        super(what);
    }

    static void unless(boolean sound, String what) throws Malformed {
        if (!sound) {
            throw new Malformed(what);
        }
    }
}
