package org.auspex.runtime.report;

import org.auspex.runtime.data.Resources;

/** The version of this build. */
public final class Version {
    private Version() {}

    public static String number() {
        return Resources.text(Version.class, "version.properties").strip().replace("version=", "");
    }
}
