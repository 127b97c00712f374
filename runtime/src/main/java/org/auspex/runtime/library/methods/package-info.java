/**
 * The entries of the methods for one series. {@link SimpleModels} has the shortest.
 */
package org.auspex.runtime.library.methods;
