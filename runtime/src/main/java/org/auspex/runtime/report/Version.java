package org.auspex.runtime.report;

/** The version of this build. */
public final class Version {
    private Version() {}

    public static String number() {
        return Resources.text("version.properties").strip().replace("version=", "");
    }
}
