/**
 * Workbooks. Start with {@link Workbook}.
 */
package org.auspex.runtime.data.file.xlsx;
