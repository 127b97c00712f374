/** The language server. Start with {@link SpecServer}. */
package org.auspex.compiler.lsp;
