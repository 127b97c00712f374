/**
 * Finds the header and the role of each column, and turns rows into entries of key, time and cells. Start with
 * {@link TableLayout}.
 */
package org.auspex.runtime.data.layout;
