/** The engine that runs panels and large ensembles on Spark. Start with {@link SparkEngine}. */
package org.auspex.spark;
