/**
 * Finding what in a history is an accident of the record, and no guide to the future. Start at {@link Screen}, which runs the
 * finders in turn. Setting aside true history does more harm than missing a mild flaw, so each finder asks both that a flaw is far
 * beyond the noise and that nothing else in the series comes near it.
 */
package org.auspex.runtime.analysis.screen;
