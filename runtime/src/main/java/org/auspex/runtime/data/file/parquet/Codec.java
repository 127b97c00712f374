package org.auspex.runtime.data.file.parquet;

import io.airlift.compress.Decompressor;
import io.airlift.compress.lz4.Lz4Decompressor;
import io.airlift.compress.snappy.SnappyDecompressor;
import io.airlift.compress.zstd.ZstdDecompressor;
import java.io.ByteArrayInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.util.zip.GZIPInputStream;
import java.util.zip.ZipException;

/** How pages are compressed, in the format's order. */
public enum Codec {
    UNCOMPRESSED,
    SNAPPY,
    GZIP,
    LZO,
    BROTLI,
    LZ4,
    ZSTD,
    LZ4_RAW;

    /** Never makes more than {@code size} bytes, whatever the packed ones ask for. */
    byte[] unpack(byte[] packed, int size) throws IOException {
        if (this == UNCOMPRESSED || packed.length == 0) {
            Malformed.unless(packed.length == size, "a page is not of the size it declares");
            return packed;
        }
        byte[] bytes = new byte[size];
        int made;
        try {
            made = switch (this) {
                case SNAPPY -> block(new SnappyDecompressor(), packed, bytes);
                case ZSTD -> block(new ZstdDecompressor(), packed, bytes);
                case LZ4_RAW -> block(new Lz4Decompressor(), packed, bytes);
                case LZ4 -> framedOrNot(packed, bytes);
                case GZIP -> gunzip(packed, bytes);
                default ->
                    throw new IOException("it is compressed with " + this + "; write it with snappy, gzip or zstd");
            };
        } catch (RuntimeException | ZipException | EOFException e) {
            // The decompressors answer damage with unchecked exceptions of many kinds.
            throw new Malformed("a page cannot be unpacked");
        }
        Malformed.unless(made == size, "a page is not of the size it declares");
        return bytes;
    }

    private static int block(Decompressor method, byte[] packed, byte[] bytes) {
        return method.decompress(packed, 0, packed.length, bytes, 0, bytes.length);
    }

    private static int gunzip(byte[] packed, byte[] bytes) throws IOException {
        try (InputStream in = new GZIPInputStream(new ByteArrayInputStream(packed))) {
            int made = in.readNBytes(bytes, 0, bytes.length);
            return in.read() < 0 ? made : made + 1;
        }
    }

    /** Under this one name, some writers use Hadoop's frames and others a plain block. Only trying tells them apart. */
    private static int framedOrNot(byte[] packed, byte[] bytes) {
        int made;
        try {
            made = hadoopFrames(packed, bytes);
        } catch (RuntimeException unframed) {
            made = -1;
        }
        return made == bytes.length ? made : block(new Lz4Decompressor(), packed, bytes);
    }

    /** Each frame gives its unpacked size, and then blocks that each give their packed one. */
    private static int hadoopFrames(byte[] packed, byte[] bytes) {
        ByteBuffer in = ByteBuffer.wrap(packed);
        int made = 0;
        while (in.hasRemaining()) {
            int end = made + in.getInt();
            while (made < end) {
                int length = in.getInt();
                made += new Lz4Decompressor().decompress(packed, in.position(), length, bytes, made, end - made);
                in.position(in.position() + length);
            }
        }
        return made;
    }
}
