/** The calendar as regressors: seasons, holidays and interventions. Start with {@link DayCount}. */
package org.auspex.runtime.data.terms;
