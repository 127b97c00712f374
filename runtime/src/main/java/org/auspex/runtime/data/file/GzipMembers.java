package org.auspex.runtime.data.file;

import java.io.IOException;
import java.io.InputStream;
import java.io.PushbackInputStream;
import java.util.zip.CRC32;
import java.util.zip.ZipException;

/**
 * The members of a gzip file, one after another (RFC 1952). The JDK's reader takes a member with a damaged header for the
 * end of the file. Here the last member may be followed only by zeros and blanks, which hold no data.
 */
final class GzipMembers extends InputStream {
    private static final int HEADER_CHECKSUM = 2;
    private static final int EXTRA = 4;
    private static final int NAME = 8;
    private static final int COMMENT = 16;
    private static final int RESERVED = 0xe0;

    private final PushbackInputStream packed;
    private final Inflated member;
    private final CRC32 checksum = new CRC32();
    private boolean inMember;
    private int size;

    GzipMembers(InputStream in) {
        this.packed = new PushbackInputStream(in, Inflated.BUFFER);
        this.member = new Inflated(packed);
    }

    @Override
    public int read() throws IOException {
        byte[] one = new byte[1];
        return read(one, 0, 1) < 0 ? -1 : one[0] & 0xff;
    }

    @Override
    public int read(byte[] buffer, int start, int length) throws IOException {
        while (inMember || beginMember()) {
            int count = member.read(buffer, start, length);
            if (count >= 0) {
                checksum.update(buffer, start, count);
                size += count;
                return count;
            }
            member.restart(packed);
            require(number(4) == (int) checksum.getValue() && number(4) == size);
            inMember = false;
        }
        return -1;
    }

    private boolean beginMember() throws IOException {
        int first = packed.read();
        if (first != 0x1f) {
            requirePadding(first);
            return false;
        }
        require(number(2) == 0x088b);
        int flags = number(1);
        require((flags & RESERVED) == 0);
        skipBytes(6);
        skipBytes((flags & EXTRA) == 0 ? 0 : number(2));
        for (int text : new int[] {NAME, COMMENT}) {
            boolean ended = (flags & text) == 0;
            while (!ended) {
                ended = number(1) == 0;
            }
        }
        skipBytes((flags & HEADER_CHECKSUM) == 0 ? 0 : 2);
        checksum.reset();
        size = 0;
        inMember = true;
        return true;
    }

    private void requirePadding(int first) throws IOException {
        for (int next = first; next >= 0; next = packed.read()) {
            require(next <= ' ');
        }
    }

    private void skipBytes(int count) throws IOException {
        require(packed.readNBytes(count).length == count);
    }

    /** Least significant byte first. */
    private int number(int bytes) throws IOException {
        int value = 0;
        for (int i = 0; i < bytes; i++) {
            int next = packed.read();
            require(next >= 0);
            value |= next << (8 * i);
        }
        return value;
    }

    private static void require(boolean sound) throws ZipException {
        if (!sound) {
            throw new ZipException("it is packed, and damaged or cut short");
        }
    }

    @Override
    public void close() throws IOException {
        member.close();
    }
}
