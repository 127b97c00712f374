/** The last step of building the jar, which no run uses. Start at {@link org.auspex.compiler.packaging.Prelinker}. */
package org.auspex.compiler.packaging;
