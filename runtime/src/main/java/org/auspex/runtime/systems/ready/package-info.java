/** Models whose equations are written for the user, and are fitted as any system with hidden states is. */
package org.auspex.runtime.systems.ready;
