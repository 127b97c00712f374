/**
 * Finds how a column writes its dates and numbers, and reads them. Start with {@link TimeColumn} and
 * {@link NumberColumn}.
 */
package org.auspex.runtime.data.cell;
