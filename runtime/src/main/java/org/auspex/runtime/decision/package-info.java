/** Choosing the params that serve an aim best under conditions. Read {@link org.auspex.runtime.decision.Decision} first. */
package org.auspex.runtime.decision;
