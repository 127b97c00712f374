/**
 * Decodes the Parquet format: its footer, pages and encodings. Start with {@link Footer}, then {@link ColumnReader}.
 *
 * <p>parquet-floor 2.3 is not used. With its dependencies it takes 19.7 MB, twice the rest of Auspex, and 10.8 MB without its two
 * libraries of native code. It also brings stand-ins for 34 of Hadoop's classes under their own names, which clash with Spark's.
 * This package needs only the 0.25 MB of Aircompressor.
 */
package org.auspex.runtime.data.parquet;
