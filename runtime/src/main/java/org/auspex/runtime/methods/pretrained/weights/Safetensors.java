package org.auspex.runtime.methods.pretrained.weights;

import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.FloatBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import org.auspex.runtime.data.problem.Problem;

/** A file of tensors: the length of a JSON header, the header, and the numbers. They are mapped, so processes share them. */
public final class Safetensors {
    private static final int LONGEST_HEADER = 16 << 20;

    private final Path file;
    private final FlatJson header;
    private final long start;
    private final long size;

    Safetensors(Path file) throws IOException {
        this.file = file;
        size = Files.size(file);
        try (InputStream in = Files.newInputStream(file)) {
            long length = size < Long.BYTES
                    ? 0
                    : ByteBuffer.wrap(in.readNBytes(Long.BYTES))
                            .order(ByteOrder.LITTLE_ENDIAN)
                            .getLong();
            if (length < 2 || length > Math.min(LONGEST_HEADER, size - Long.BYTES)) {
                throw Checkpoint.damaged(
                        file.toString(),
                        size < 1000
                                ? "it has only " + size + " bytes, as a pointer of Git LFS has"
                                : "it is no safetensors file");
            }
            header = FlatJson.parse(in.readNBytes((int) length), file.toString());
            start = Long.BYTES + length;
        }
    }

    /** Refuses a tensor that is missing, cut short, or of another shape or type. */
    public FloatBuffer tensor(String name, int... shape) {
        double[] ends = header.numbers(name + "/data_offsets");
        long bytes = Arrays.stream(shape).asLongStream().reduce(Float.BYTES, (a, b) -> a * b);
        if (ends.length != 2) {
            throw Checkpoint.damaged(file.toString(), "it lacks the tensor `" + name + "`");
        } else if (!header.text(name + "/dtype", "").equals("F32")) {
            throw Problem.inData(file + " holds `" + name + "` as " + header.text(name + "/dtype", "an unknown type")
                            + ", and only F32 can be run")
                    .hint("save the model in single precision")
                    .failure();
        } else if (!Arrays.equals(
                        header.numbers(name + "/shape"),
                        Arrays.stream(shape).asDoubleStream().toArray())
                || ends[1] - ends[0] != (double) bytes
                || bytes > Integer.MAX_VALUE) {
            throw Checkpoint.damaged(
                    file.toString(),
                    "`" + name + "` does not have the shape " + Arrays.toString(shape) + " that config.json gives it");
        } else if (ends[0] < 0 || ends[1] > (double) (size - start)) {
            throw Checkpoint.damaged(file.toString(), "it ends before `" + name + "` does");
        }
        try (FileChannel channel = FileChannel.open(file)) {
            return channel.map(FileChannel.MapMode.READ_ONLY, start + (long) ends[0], bytes)
                    .order(ByteOrder.LITTLE_ENDIAN)
                    .asFloatBuffer();
        } catch (IOException e) {
            throw Checkpoint.unreadable(file, e);
        }
    }

    /** All the numbers of a small one. */
    public float[] numbers(String name, int... shape) {
        FloatBuffer tensor = tensor(name, shape);
        float[] numbers = new float[tensor.capacity()];
        tensor.get(numbers);
        return numbers;
    }
}
