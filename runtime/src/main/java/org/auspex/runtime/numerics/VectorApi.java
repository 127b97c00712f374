package org.auspex.runtime.numerics;

import java.lang.module.ModuleFinder;

/** The JDK's Vector API. Asking for its module on the command line would print a warning and slow every start, so it is loaded on demand. */
public final class VectorApi {
    private static final String MODULE = "jdk.incubator.vector";
    private static final int DOUBLES = load();

    private VectorApi() {}

    /** How many doubles the processor's vectors hold; 0 if this Java does not offer them. */
    public static int doubles() {
        return DOUBLES;
    }

    private static int load() {
        try {
            if (ModuleLayer.boot().findModule(MODULE).isEmpty()) {
                if (ModuleFinder.ofSystem().find(MODULE).isEmpty()) {
                    return 0;
                }
                Class.forName("jdk.internal.module.Modules")
                        .getMethod("loadModule", String.class)
                        .invoke(null, MODULE);
            }
            return (Integer) Class.forName(MODULE + ".VectorSpecies")
                    .getMethod("length")
                    .invoke(Class.forName(MODULE + ".DoubleVector")
                            .getField("SPECIES_PREFERRED")
                            .get(null));
        } catch (ReflectiveOperationException refused) {
            return 0;
        }
    }
}
