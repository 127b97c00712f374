package org.auspex.runtime.evaluation.backtest;

import java.util.Arrays;
import java.util.EnumSet;
import java.util.List;
import java.util.Locale;
import java.util.function.ToDoubleFunction;
import org.auspex.runtime.data.value.Fields;
import org.auspex.runtime.numerics.Statistics;

/** The measures of forecasts. One that is undefined at any trial is NaN: an average over the rest would flatter. */
public enum Score {
    MAE("MAE", "mean absolute error"),
    RMSE("RMSE", "root mean square error"),
    BIAS("bias", "mean of actual minus forecast"),
    MAPE("MAPE", "mean absolute percentage error; empty if an actual value is zero"),
    SMAPE("sMAPE", "mean of 200 |error| / (|actual| + |forecast|)"),
    MASE("MASE", "mean absolute error over that of the seasonal naive method before the origin; empty if that is zero"),
    MAX_ERROR("largest error", "largest absolute error"),
    REGULARITY("regularity", "RMSE over the standard deviation of the actual values"),
    CORRELATION("correlation", "of the forecasts with the actual values"),
    DURBIN_WATSON("Durbin-Watson", "of the errors in order; near 2 when they are not autocorrelated"),
    S1("S1", "mean of |error / forecast|"),
    S2("S2", "largest |error / forecast|"),
    S3("S3", "root mean square of error / forecast"),
    S4("S4", "Theil's coefficient, from 0 for a perfect forecast to 1"),
    CRPS("CRPS", "continuous ranked probability score: the whole distribution's mean absolute error"),
    PINBALL("pinball", "mean quantile loss at the median and the edges of the bands"),
    MSIS("MSIS", "interval score of the widest band, scaled as MASE is"),
    WAPE("WAPE", "the sum of the absolute errors, in percent of that of the actual values' sizes"),
    RELATIVE_BIAS("relative bias", "the sum of actual minus forecast, in percent of that of the actual values' sizes"),
    RMSSE("RMSSE", "root mean square error over that of the seasonal naive method before the origin");

    /** Those that are given for sums over the horizon. */
    public static final List<Score> OF_TOTALS = List.of(MAE, RMSE, BIAS, MAPE, WAPE, RELATIVE_BIAS);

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

    public String heading() {
        return heading;
    }

    /** Those that need no distribution. */
    public static List<Score> ofPoints() {
        return List.copyOf(EnumSet.range(MAE, S4));
    }

    public static Fields all(List<Trial> trials) {
        return of(List.of(values()), trials);
    }

    static Fields of(List<Score> scores, List<Trial> trials) {
        Fields.Builder fields = Fields.builder().put("n", trials.size());
        scores.forEach(score -> fields.put(score.field(), score.of(trials)));
        return fields.build();
    }

    /** The score turned so that less is always better. */
    public double badness(List<Trial> trials) {
        double score = of(trials);
        return switch (this) {
            case CORRELATION -> 1 - score;
            case DURBIN_WATSON -> Math.abs(score - 2);
            default -> Math.abs(score);
        };
    }

    public double of(List<Trial> trials) {
        double[] losses = each(trials, this::loss);
        double score = switch (this) {
            case WAPE, RELATIVE_BIAS ->
                100 * Statistics.sum(losses) / Statistics.sum(each(trials, trial -> Math.abs(trial.actual())));
            case RMSE, S3, RMSSE -> rootMeanSquare(losses);
            case MAX_ERROR, S2 -> Arrays.stream(losses).max().orElse(Double.NaN);
            case REGULARITY -> rootMeanSquare(losses) / Statistics.sd(each(trials, Trial::actual));
            case CORRELATION -> Statistics.correlation(each(trials, Trial::actual), each(trials, Trial::point));
            case DURBIN_WATSON -> Statistics.durbinWatson(losses);
            case S4 ->
                rootMeanSquare(losses)
                        / (rootMeanSquare(each(trials, Trial::actual)) + rootMeanSquare(each(trials, Trial::point)));
            default -> Statistics.mean(losses);
        };
        return Double.isFinite(score) ? score : Double.NaN;
    }

    long undefined(List<Trial> trials) {
        return trials.stream().filter(trial -> !Double.isFinite(loss(trial))).count();
    }

    private double loss(Trial trial) {
        double size = Math.abs(trial.error());
        return switch (this) {
            case BIAS, RELATIVE_BIAS, DURBIN_WATSON -> trial.error();
            case MAPE -> 100 * size / Math.abs(trial.actual());
            case SMAPE -> size == 0 ? 0 : 200 * size / (Math.abs(trial.actual()) + Math.abs(trial.point()));
            case MASE -> size / trial.scale().absolute();
            case RMSSE -> size / trial.scale().root();
            case S1, S2, S3 -> size / Math.abs(trial.point());
            case CRPS -> trial.spread().map(Trial.Spread::crps).orElse(Double.NaN);
            case PINBALL -> trial.spread().map(Trial.Spread::pinball).orElse(Double.NaN);
            case MSIS ->
                trial.spread().map(Trial.Spread::interval).orElse(Double.NaN)
                        / trial.scale().absolute();
            default -> size;
        };
    }

    private static double[] each(List<Trial> trials, ToDoubleFunction<Trial> part) {
        return trials.stream().mapToDouble(part).toArray();
    }

    private static double rootMeanSquare(double[] values) {
        return Math.sqrt(Statistics.dot(values, values) / values.length);
    }
}
