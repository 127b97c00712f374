/** Turns the bytes of a text, gzip, JSON or Parquet file or a workbook into rows of cells. Start with {@link DataFile}. */
package org.auspex.runtime.data.file;
