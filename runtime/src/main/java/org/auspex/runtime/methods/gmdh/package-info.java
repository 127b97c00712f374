/** The group method of data handling, as a model. Start with {@link Gmdh}. */
package org.auspex.runtime.methods.gmdh;
