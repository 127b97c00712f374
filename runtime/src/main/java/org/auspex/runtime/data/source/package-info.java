/** Where a table comes from: files, standard input or a query; and the databases that results go back to. */
package org.auspex.runtime.data.source;
