/** Runs a program and renders its results' blocks as a page, JSON and CSV. Start with {@link Publication}. */
package org.auspex.runtime.report;
