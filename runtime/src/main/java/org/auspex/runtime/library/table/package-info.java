/** What an entry of the function table is made of. Start with {@link Builtin}. */
package org.auspex.runtime.library.table;
