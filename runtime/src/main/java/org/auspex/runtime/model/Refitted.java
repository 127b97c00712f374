package org.auspex.runtime.model;

import org.auspex.runtime.data.problem.Problem;
import org.auspex.runtime.data.time.Calendar;
import org.auspex.runtime.data.time.Origin;
import org.auspex.runtime.data.time.Period;
import org.auspex.runtime.data.value.Facts;

/** A model with the estimates and the choices of an earlier time. Later values move only its states. */
public final class Refitted extends Wrapper {
    private final Model model;
    private final Period time;

    /** A time after the data, as at an early origin of a backtest, counts as their end. */
    public Refitted(Model model, Period time) {
        super(model);
        this.model = model;
        Calendar calendar = model.times().calendar();
        long index = Math.min(calendar.lastIndexUpTo(time), model.lastObserved());
        if (index < model.times().first()) {
            throw Problem.inData("there are no data up to " + time + " to estimate from")
                    .hint("they cover " + model.times().span())
                    .failure();
        }
        this.time = calendar.at(index);
    }

    @Override
    public String method() {
        return "refitted";
    }

    @Override
    public Fitted fit() {
        return model.times().calendar().indexOf(time) == model.lastObserved()
                ? super.fit()
                : wrap(inner.refit(model.asOf(Origin.at(time)).fitted(), Kept.ESTIMATES));
    }

    /** Its own time says when it chooses. */
    @Override
    public Fitted refit(Fitted earlier, Kept kept) {
        return kept == Kept.CHOICES ? fit() : super.refit(earlier, kept);
    }

    @Override
    protected Fitted wrap(Fitted own) {
        return new Wrapped(own, Facts.titled("").with("Estimated from the data up to", time.toString()));
    }
}
