package org.auspex.runtime.data.file.parquet;

import java.io.Serializable;

/**
 * A leaf of a file's schema.
 *
 * @param name with those of the groups around it, as {@code a.b}
 * @param width the bytes of a value, where they are fixed
 * @param scale the decimal places of a decimal, or of the seconds in a time
 * @param definition how many of the steps down to it may be null
 */
public record Column(String name, Storage storage, int width, Meaning meaning, int scale, int definition)
        implements Serializable {

    /** The physical types, in the format's order. */
    public enum Storage {
        BOOLEAN,
        INT32,
        INT64,
        INT96,
        FLOAT,
        DOUBLE,
        BYTE_ARRAY,
        FIXED_LEN_BYTE_ARRAY
    }

    /** The logical types, as far as they differ for a reader of tables. */
    public enum Meaning {
        PLAIN,
        TEXT,
        UNSIGNED,
        DECIMAL,
        DATE,
        TIME,
        INSTANT,
        LOCAL_TIMESTAMP,
        UUID,
        FLOAT16,
        INTERVAL,
        /** Part of a list or a map, or of a type that no cell can hold. */
        COMPOUND
    }

    private record Logical(Meaning meaning, int scale) {
        Logical(Meaning meaning) {
            this(meaning, 0);
        }
    }

    static Column of(Struct element, String name, int definition, boolean repeated) throws Malformed {
        Storage storage = element.choice(1, Storage.values());
        int width = switch (storage) {
            case BOOLEAN, BYTE_ARRAY -> 0;
            case INT32, FLOAT -> 4;
            case INT64, DOUBLE -> 8;
            case INT96 -> 12;
            case FIXED_LEN_BYTE_ARRAY -> element.count(2);
        };
        Logical type = element.has(10) ? logical(element.struct(10)) : converted(element);
        boolean whole = storage == Storage.INT32 || storage == Storage.INT64;
        boolean fixed = storage == Storage.FIXED_LEN_BYTE_ARRAY;
        boolean fits = switch (type.meaning) {
            case PLAIN, COMPOUND -> true;
            case TEXT -> storage == Storage.BYTE_ARRAY || fixed;
            case UNSIGNED, TIME -> whole;
            case DECIMAL -> (whole || fixed || storage == Storage.BYTE_ARRAY) && type.scale <= 1000;
            case DATE -> storage == Storage.INT32;
            case INSTANT, LOCAL_TIMESTAMP -> storage == Storage.INT64;
            case UUID -> fixed && width == 16;
            case INTERVAL -> fixed && width == 12;
            case FLOAT16 -> fixed && width == 2;
        };
        Malformed.unless(fits && !(fixed && width == 0), "the types of column `" + name + "` do not agree");
        return new Column(name, storage, width, repeated ? Meaning.COMPOUND : type.meaning, type.scale, definition);
    }

    private static Logical logical(Struct union) throws Malformed {
        if (union.has(1) || union.has(4) || union.has(12)) {
            return new Logical(Meaning.TEXT);
        } else if (union.has(5)) {
            return new Logical(Meaning.DECIMAL, union.struct(5).count(1));
        } else if (union.has(6)) {
            return new Logical(Meaning.DATE);
        } else if (union.has(7)) {
            return new Logical(Meaning.TIME, places(union.struct(7).struct(2)));
        } else if (union.has(8)) {
            Struct stamp = union.struct(8);
            return new Logical(
                    stamp.whole(1) == 1 ? Meaning.INSTANT : Meaning.LOCAL_TIMESTAMP, places(stamp.struct(2)));
        } else if (union.has(10)) {
            return new Logical(union.struct(10).whole(2) == 1 ? Meaning.PLAIN : Meaning.UNSIGNED);
        } else if (union.has(11)) {
            // The type of a column that holds only nulls.
            return new Logical(Meaning.PLAIN);
        } else if (union.has(14)) {
            return new Logical(Meaning.UUID);
        }
        return new Logical(union.has(15) ? Meaning.FLOAT16 : Meaning.COMPOUND);
    }

    private static int places(Struct unit) throws Malformed {
        for (int id = 1; id <= 3; id++) {
            if (unit.has(id)) {
                return 3 * id;
            }
        }
        throw new Malformed("a unit of time is unknown");
    }

    /** The older annotation, which some writers give alone. */
    private static Logical converted(Struct element) throws Malformed {
        if (!element.has(6)) {
            return new Logical(Meaning.PLAIN);
        }
        return switch (element.count(6)) {
            case 0, 4, 19 -> new Logical(Meaning.TEXT);
            case 5 -> new Logical(Meaning.DECIMAL, element.has(7) ? element.count(7) : 0);
            case 6 -> new Logical(Meaning.DATE);
            case 7 -> new Logical(Meaning.TIME, 3);
            case 8 -> new Logical(Meaning.TIME, 6);
            case 9 -> new Logical(Meaning.INSTANT, 3);
            case 10 -> new Logical(Meaning.INSTANT, 6);
            case 11, 12, 13, 14 -> new Logical(Meaning.UNSIGNED);
            case 21 -> new Logical(Meaning.INTERVAL);
            case 15, 16, 17, 18, 24 -> new Logical(Meaning.PLAIN);
            default -> new Logical(Meaning.COMPOUND);
        };
    }
}
