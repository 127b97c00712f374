/** Sets runs against each other and against locks. Start with {@link Comparison} and {@link Lock}. */
package org.auspex.runtime.compare;
