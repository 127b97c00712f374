/**
 * {@code boosted}: a ridge regression and quantile trees, learned from a table of past forecasting situations. Start with {@link
 * org.auspex.runtime.methods.boosting.Learner}; {@code Features} says what a situation is made of.
 */
package org.auspex.runtime.methods.boosting;
