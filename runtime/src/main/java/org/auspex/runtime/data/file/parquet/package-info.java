/**
 * Decodes the Parquet format: its footer, pages and encodings. Start with {@link Footer}, then {@link ColumnReader}.
 *
 * <p>Hardwood 1.0.1 is small, but needs Java 21. parquet-floor 2.3 takes 19.7 MB with its dependencies, and 10.8 MB without its two
 * libraries of native code. It also brings stand-ins for 34 of Hadoop's classes under their own names, which clash with Spark's.
 * This package needs only the 0.25 MB of Aircompressor.
 */
package org.auspex.runtime.data.file.parquet;
