/**
 * The entries that read data, and those of operators and summaries. Start with {@link Reading}.
 */
package org.auspex.runtime.library.data;
