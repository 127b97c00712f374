/**
 * Delimited and aligned text. Start with {@link TextFile}.
 */
package org.auspex.runtime.data.file.text;
