/**
 * The entries that look at series and clean them. Start with {@link AnalysisFunctions}.
 */
package org.auspex.runtime.library.analysis;
