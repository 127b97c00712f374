/** Writes an output folder all at once or not at all. Start with {@link OutputFolder}. */
package org.auspex.runtime.report.folder;
