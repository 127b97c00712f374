/** The entries for what a planner does round a forecast. */
package org.auspex.runtime.library.planning;
