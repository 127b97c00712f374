package org.auspex.runtime.data.file.parquet;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.io.NumberOutput;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.CharacterCodingException;
import java.time.DateTimeException;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalTime;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.HexFormat;
import java.util.Optional;
import java.util.UUID;
import java.util.function.LongFunction;
import org.auspex.runtime.data.file.Row;
import org.auspex.runtime.data.file.parquet.Column.Meaning;
import org.auspex.runtime.data.file.parquet.Column.Storage;
import org.auspex.runtime.data.problem.Wording;
import org.auspex.runtime.data.time.ZoneNames;

/**
 * Writes the values of a Parquet column as cells: numbers as typed ones, and times in ISO form.
 *
 * @param zone in which timestamps are shown; empty for those of a local clock
 * @param counted writes the periods or durations that its whole numbers count, if they do
 */
record ParquetCells(Column column, Optional<ZoneId> zone, Optional<LongFunction<String>> counted)
        implements ColumnReader.Spelling {
    private static final long JULIAN_DAY_OF_1970 = 2_440_588;
    private static final long BILLION = 1_000_000_000;

    /** A zone that is unknown matters only in the time column, which is where it is refused. */
    static ParquetCells of(Column column, FrameTypes types) {
        Optional<ZoneId> zone = Optional.of(types.zones().getOrDefault(column.name(), "UTC"))
                .filter(name -> holdsInstants(column) && !name.isEmpty())
                .map(name -> ZoneNames.find(name).orElse(ZoneOffset.UTC));
        // fastparquet stores a duration as a time of day.
        boolean asTime = column.meaning() == Meaning.TIME;
        Optional<LongFunction<String>> durations = Optional.ofNullable(
                        types.durations().get(column.name()))
                .map(places -> count -> Row.typed(duration(count, asTime ? column.scale() : places)));
        boolean counts = column.storage() == Storage.INT64 && (asTime || column.meaning() == Meaning.PLAIN);
        return new ParquetCells(
                column,
                zone,
                counts
                        ? Optional.ofNullable(types.periods().get(column.name()))
                                .map(PandasPeriods::spelling)
                                .or(() -> durations)
                        : Optional.empty());
    }

    static boolean holdsInstants(Column column) {
        return column.meaning() == Meaning.INSTANT || column.storage() == Storage.INT96;
    }

    private static Duration duration(long count, int places) {
        long ticksASecond = (long) Math.pow(10, places);
        return Duration.ofSeconds(count / ticksASecond, count % ticksASecond * (BILLION / ticksASecond));
    }

    @Override
    public String of(long bits) {
        try {
            if (counted.isPresent()) {
                // The least number is pandas' NaT.
                return bits == Long.MIN_VALUE ? "" : counted.get().apply(bits);
            }
            return switch (column.meaning()) {
                case DATE -> LocalDate.ofEpochDay(bits).toString();
                case TIME -> DateTimeFormatter.ISO_LOCAL_TIME.format(LocalTime.ofNanoOfDay(bits * nanosATick()));
                case INSTANT, LOCAL_TIMESTAMP -> {
                    long ticksASecond = BILLION / nanosATick();
                    yield stamp(Math.floorDiv(bits, ticksASecond), Math.floorMod(bits, ticksASecond) * nanosATick());
                }
                case DECIMAL -> decimal(BigInteger.valueOf(bits));
                case UNSIGNED -> Row.TYPED + Long.toUnsignedString(column.width() == 4 ? bits & 0xffffffffL : bits);
                default -> plain(bits);
            };
        } catch (DateTimeException | ArithmeticException e) {
            // An error only if the column is used.
            return "out of range: " + bits;
        }
    }

    private long nanosATick() {
        return BILLION / (long) Math.pow(10, column.scale());
    }

    private String plain(long bits) {
        return switch (column.storage()) {
            case BOOLEAN -> String.valueOf(bits != 0);
            case FLOAT -> single(Float.intBitsToFloat((int) bits));
            case DOUBLE -> Row.typed(Double.longBitsToDouble(bits));
            default -> Row.TYPED + Long.toString(bits);
        };
    }

    /** By its shortest digits, so that 0.1 stays 0.1. */
    private static String single(float value) {
        return Row.typed(Double.parseDouble(NumberOutput.toString(value, true)));
    }

    private String decimal(BigInteger unscaled) {
        return Row.TYPED
                + new BigDecimal(unscaled, column.scale()).stripTrailingZeros().toPlainString();
    }

    private String stamp(long seconds, long nanos) {
        Instant instant = Instant.ofEpochSecond(seconds, nanos);
        return zone.isPresent()
                ? DateTimeFormatter.ISO_OFFSET_DATE_TIME.format(instant.atZone(zone.get()))
                : DateTimeFormatter.ISO_LOCAL_DATE_TIME.format(instant.atOffset(ZoneOffset.UTC));
    }

    @Override
    public String of(byte[] bytes) throws Malformed {
        ByteBuffer buffer = ByteBuffer.wrap(bytes);
        if (column.storage() == Storage.INT96) {
            // Nanoseconds of the day, then the Julian day.
            buffer.order(ByteOrder.LITTLE_ENDIAN);
            return stamp(86_400 * (buffer.getInt(8) - JULIAN_DAY_OF_1970), buffer.getLong(0));
        } else if (column.meaning() == Meaning.DECIMAL && (bytes.length == 0 || bytes.length > 500)) {
            throw new Malformed("a decimal has no possible length");
        }
        return switch (column.meaning()) {
            case DECIMAL -> decimal(new BigInteger(bytes));
            case UUID -> new UUID(buffer.getLong(), buffer.getLong()).toString();
            case INTERVAL -> interval(buffer.order(ByteOrder.LITTLE_ENDIAN));
            case FLOAT16 -> Row.typed(half(buffer.order(ByteOrder.LITTLE_ENDIAN).getShort()));
            default -> text(bytes);
        };
    }

    /** Months, days and milliseconds. Months have no one length, and so make no number. */
    private static String interval(ByteBuffer parts) {
        int months = parts.getInt();
        Duration rest = Duration.ofDays(parts.getInt()).plusMillis(Integer.toUnsignedLong(parts.getInt()));
        return months == 0 ? Row.typed(rest) : "an interval of " + Wording.count(months, "month");
    }

    /** IEEE 754 binary16: a sign, five bits of exponent and ten of fraction. */
    private static double half(short bits) {
        int exponent = bits >> 10 & 31;
        int fraction = bits & 1023;
        double size = Math.scalb((double) (exponent == 0 ? 2 * fraction : 1024 + fraction), exponent - 25);
        if (exponent == 31) {
            size = fraction == 0 ? Double.POSITIVE_INFINITY : Double.NaN;
        }
        return bits < 0 ? -size : size;
    }

    /** Bytes that are no text are written in hexadecimal, so that different keys stay different. */
    private static String text(byte[] bytes) {
        try {
            String text = UTF_8.newDecoder().decode(ByteBuffer.wrap(bytes)).toString();
            return text.indexOf(Row.TYPED) < 0 ? text : "0x" + HexFormat.of().formatHex(bytes);
        } catch (CharacterCodingException e) {
            return "0x" + HexFormat.of().formatHex(bytes);
        }
    }
}
