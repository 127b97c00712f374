/**
 * JSON in the shapes that pandas, R and web services write. Start with {@link JsonFile}.
 */
package org.auspex.runtime.data.file.json;
