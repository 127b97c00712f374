/**
 * The function table: all that a spec can call, in folders named as the packages that they expose. Start with {@link Library}.
 */
package org.auspex.runtime.library;
