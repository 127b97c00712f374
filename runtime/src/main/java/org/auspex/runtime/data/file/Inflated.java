package org.auspex.runtime.data.file;

import java.io.IOException;
import java.io.InputStream;
import java.io.PushbackInputStream;
import java.util.zip.Inflater;
import java.util.zip.InflaterInputStream;

/** Bytes packed by deflate, as in a part of a zip archive or a member of a gzip file. */
public final class Inflated extends InflaterInputStream {
    static final int BUFFER = 1 << 16;

    public Inflated(InputStream packed) {
        super(packed, new Inflater(true), BUFFER);
    }

    /** After the last byte, gives back what was read beyond the packed ones, and starts afresh. */
    void restart(PushbackInputStream packed) throws IOException {
        packed.unread(buf, len - inf.getRemaining(), inf.getRemaining());
        inf.reset();
    }

    @Override
    public void close() throws IOException {
        inf.end();
        super.close();
    }
}
