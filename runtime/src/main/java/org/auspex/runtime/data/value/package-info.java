/**
 * The values of the language, and the blocks by which they describe themselves. Start with {@link Value}, then
 * {@link Block}.
 */
package org.auspex.runtime.data.value;
