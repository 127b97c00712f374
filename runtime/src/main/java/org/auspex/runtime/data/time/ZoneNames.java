package org.auspex.runtime.data.time;

import java.time.DateTimeException;
import java.time.ZoneId;
import java.util.Map;
import java.util.Optional;

/** Time zones by their names in the IANA database, or their offsets. */
public final class ZoneNames {
    /** The database has these, and Java leaves them out. */
    private static final Map<String, String> FIXED = Map.of("EST", "-05:00", "MST", "-07:00", "HST", "-10:00");

    private ZoneNames() {}

    /** Throws a {@link DateTimeException} for a name that is unknown. pandas may write the path of a zone's file. */
    public static ZoneId of(String name) {
        return ZoneId.of(name.replaceFirst("^dateutil/(.*/zoneinfo/)?", ""), FIXED);
    }

    public static Optional<ZoneId> find(String name) {
        try {
            return Optional.of(of(name));
        } catch (DateTimeException unknown) {
            return Optional.empty();
        }
    }
}
