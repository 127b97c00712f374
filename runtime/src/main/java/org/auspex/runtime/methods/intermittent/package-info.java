/** Methods for demand that is often zero. Start with {@link Intermittent}. */
package org.auspex.runtime.methods.intermittent;
