package org.auspex.spark;

import org.auspex.runtime.report.Engine;

/** Makes the Spark engine known to the command line. */
public final class SparkProvider implements Engine.Provider {
    /** Called by {@link java.util.ServiceLoader}. */
    public SparkProvider() {}

    @Override
    public Engine open(Engine.Options options) {
        return new SparkEngine(options);
    }
}
