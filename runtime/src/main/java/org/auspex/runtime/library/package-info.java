/**
 * The function table: all that a spec can call, in one file a topic. Start with {@link Library}; {@link SimpleModels}
 * has the shortest entries.
 */
package org.auspex.runtime.library;
