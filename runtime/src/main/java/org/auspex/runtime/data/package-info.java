/**
 * Time, series, tables and files, in the packages below, and the few helpers that they share. Start with
 * {@link org.auspex.runtime.data.series.Series}.
 */
package org.auspex.runtime.data;
