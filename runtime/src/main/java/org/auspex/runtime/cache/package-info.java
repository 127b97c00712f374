/** Bytes kept on disk under hashes; the graph decides what to keep. Start with {@link Store}. */
package org.auspex.runtime.cache;
