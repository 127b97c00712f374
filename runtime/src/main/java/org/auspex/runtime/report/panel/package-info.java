/** Summaries of a panel's keys in bounded space. Start with {@link PanelTally}. */
package org.auspex.runtime.report.panel;
