/**
 * Auspex from Java. This package is the whole public API; every other one may change in any release.
 *
 * <p>Compile a {@link org.auspex.api.Spec}, give it any {@link org.auspex.api.DataTable}s that stand in for its files, run
 * it, and read the {@link org.auspex.api.Results}. All these objects are immutable, and may be shared between threads.
 */
package org.auspex.api;
