package org.auspex.runtime.model;

import java.util.List;
import java.util.Optional;
import org.auspex.runtime.data.problem.Wording;
import org.auspex.runtime.data.series.Series;
import org.auspex.runtime.data.time.Calendar;
import org.auspex.runtime.data.time.Origin;
import org.auspex.runtime.data.value.Facts;
import org.auspex.runtime.data.value.Fields;
import org.auspex.runtime.forecast.Forecast;

/** A model that sees only the latest periods of its data. To all others it is a model of the whole series. */
public final class Recent extends Wrapper {
    private final Recipe whole;
    private final int periods;

    public Recent(Model model, int periods) {
        super(windowOf(model, periods));
        this.whole = model.recipe();
        this.periods = periods;
    }

    private static Model windowOf(Model model, int periods) {
        Calendar calendar = model.times().calendar();
        long last = model.lastObserved();
        return last - periods < model.times().first()
                ? model
                : model.asOf(new Origin(Optional.of(calendar.at(last - periods + 1)), calendar.at(last)));
    }

    @Override
    public String method() {
        return "recent";
    }

    @Override
    public List<Series> variables() {
        return whole.variables();
    }

    @Override
    public Regressors regressors() {
        return whole.regressors();
    }

    /** The window has cut off the regressors' later rows too. */
    @Override
    protected Request inward(Request request) {
        return request.assuming(request.assumptions().forEarlier(inner.regressors(), whole.regressors()));
    }

    @Override
    protected Fitted wrap(Fitted own) {
        return new Wrapped(own, Facts.titled("").with("Sees only", "the last " + Wording.count(periods, "period"))) {
            @Override
            public Series fittedValues(Series variable) {
                Series inside = super.fittedValues(variable);
                return Series.of(inside.label(), variable.times(), inside.over(variable.times()));
            }

            @Override
            public Forecast forecast(Request request) {
                return super.forecast(request)
                        .changed(
                                one -> one.after(variables().get(Series.positionIn(inner.variables(), one.history()))));
            }

            @Override
            public Fields fields() {
                return withOwnFit().build();
            }
        };
    }
}
