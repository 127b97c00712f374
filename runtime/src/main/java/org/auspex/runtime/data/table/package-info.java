/** A whole file as series, by key. Start with {@link Tables}, which reads a {@link Dataset}. */
package org.auspex.runtime.data.table;
