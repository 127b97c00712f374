/**
 * What all formats share: sources of bytes, encodings, and rows of cells. Each format has a folder. Start with {@link RowSource}.
 */
package org.auspex.runtime.data.file;
