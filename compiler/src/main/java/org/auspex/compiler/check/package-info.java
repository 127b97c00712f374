/** Resolves names and checks types against the function table. Start with {@link SpecChecker}. */
package org.auspex.compiler.check;
