package org.auspex.runtime.models.backtest;

import java.util.List;
import java.util.Locale;
import org.auspex.runtime.numerics.Statistics;

/** The measures of a backtest. Each averages a loss over the trials at which that loss is defined. */
public enum Score {
    MAE("MAE", "mean absolute error"),
    RMSE("RMSE", "root mean square error"),
    BIAS("bias", "mean of actual minus forecast"),
    MAPE("MAPE", "mean absolute percentage error; empty if an actual value is zero"),
    SMAPE("sMAPE", "mean of 200 |error| / (|actual| + |forecast|)"),
    MASE("MASE", "mean absolute error over that of the seasonal naive method before the origin; empty if that is zero");

    private final String heading;
    private final String help;

    Score(String heading, String help) {
        this.heading = heading;
        this.help = help;
    }

    public String field() {
        return name().toLowerCase(Locale.ROOT);
    }

    public String help() {
        return help;
    }

    String heading() {
        return heading;
    }

    /** NaN when the loss is undefined at any trial: an average over the others would flatter the model. */
    double of(List<Trial> trials) {
        double mean = Statistics.mean(trials.stream().mapToDouble(this::loss).toArray());
        return !Double.isFinite(mean) ? Double.NaN : this == RMSE ? Math.sqrt(mean) : mean;
    }

    long undefined(List<Trial> trials) {
        return trials.stream().filter(trial -> !Double.isFinite(loss(trial))).count();
    }

    private double loss(Trial trial) {
        double size = Math.abs(trial.error());
        return switch (this) {
            case MAE -> size;
            case RMSE -> size * size;
            case BIAS -> trial.error();
            case MAPE -> 100 * size / Math.abs(trial.actual());
            case SMAPE -> size == 0 ? 0 : 200 * size / (Math.abs(trial.actual()) + Math.abs(trial.point()));
            case MASE -> size / trial.scale();
        };
    }
}
