/** Plain data as bytes, for the cache and for Spark. Start with {@link Encoder}. */
package org.auspex.runtime.data.binary;
