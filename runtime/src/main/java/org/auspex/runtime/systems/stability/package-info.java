/** Where a system rests, and how its perturbations grow. Start with {@link Flow}. */
package org.auspex.runtime.systems.stability;
