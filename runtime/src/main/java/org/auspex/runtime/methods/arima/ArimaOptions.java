package org.auspex.runtime.methods.arima;

import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.auspex.runtime.data.problem.Problem;
import org.auspex.runtime.methods.univariate.ExactPattern;

/**
 * What the user fixed of an ARIMA model; the rest is chosen from the data.
 *
 * @param order p, d and q, or empty
 * @param seasonal P, D and Q, or empty
 */
public record ArimaOptions(
        List<Integer> order,
        List<Integer> seasonal,
        Optional<Integer> differences,
        Optional<Integer> seasonalDifferences,
        Optional<Boolean> constant,
        Optional<Boolean> drift,
        boolean exhaustive) {
    public static final ArimaOptions AUTOMATIC = new ArimaOptions(
            List.of(), List.of(), Optional.empty(), Optional.empty(), Optional.empty(), Optional.empty(), false);

    public ArimaOptions {
        differences = reconcile(order, differences, "order", "differences", 3);
        seasonalDifferences = reconcile(seasonal, seasonalDifferences, "seasonal", "seasonal_differences", 2);
        boolean wanted = constant.orElse(false) || drift.orElse(false);
        int total = differences.orElse(0) + seasonalDifferences.orElse(0);
        if (wanted && total > 1) {
            throw Problem.inSpec("after " + total + " differences, a constant would be a polynomial trend")
                    .hint("leave it out, or difference once")
                    .about(constant.orElse(false) ? "constant" : "drift")
                    .failure();
        }
        if (total == 1 && constant.isPresent() && drift.isPresent() && !constant.equals(drift)) {
            throw Problem.inSpec("after one difference the constant is the drift, so `constant` and `drift` must agree")
                    .about("drift")
                    .failure();
        }
    }

    private static Optional<Integer> reconcile(
            List<Integer> orders, Optional<Integer> differences, String listName, String name, int most) {
        if (orders.isEmpty()) {
            return differences;
        }
        if (orders.size() != 3 || orders.get(1) > most) {
            throw Problem.inSpec("`" + listName + "` is three numbers: autoregressive terms, differences (at most "
                            + most + ") and moving-average terms")
                    .hint("such as [0, 1, 1]")
                    .about(listName)
                    .failure();
        }
        if (differences.isPresent() && !differences.get().equals(orders.get(1))) {
            throw Problem.inSpec("`" + name + "` disagrees with `" + listName + "`")
                    .about(name)
                    .failure();
        }
        return Optional.of(orders.get(1));
    }

    /** All that a fit without regressors may have; {@code ar*} stands for any lag. */
    public List<String> coefficientNames() {
        boolean mayHaveConstant = differences.orElse(0) + seasonalDifferences.orElse(0) <= 1;
        return Stream.of(
                        lags("ar", order, 0),
                        lags("ma", order, 2),
                        lags("sar", seasonal, 0),
                        lags("sma", seasonal, 2),
                        Stream.of("mean", "drift").filter(name -> mayHaveConstant))
                .flatMap(names -> names)
                .toList();
    }

    private static Stream<String> lags(String part, List<Integer> orders, int position) {
        return orders.isEmpty()
                ? Stream.of(part + "*")
                : IntStream.rangeClosed(1, orders.get(position)).mapToObj(lag -> part + lag);
    }

    boolean asksForSeason() {
        return seasonalDifferences.orElse(0) > 0 || seasonal.stream().anyMatch(number -> number > 0);
    }

    /** The most differences that the options leave room for. */
    int mostDifferences() {
        if (constant.isPresent() && drift.isPresent() && !constant.equals(drift)) {
            return 0;
        }
        return constant.orElse(false) || drift.orElse(false) ? 1 : Integer.MAX_VALUE;
    }

    /** Whether there must, or must not, be a constant after some differences; empty if that is open. */
    Optional<Boolean> constantAfter(int total) {
        if (total > 1) {
            return Optional.of(false);
        }
        return total == 1 ? constant.or(() -> drift) : constant;
    }

    /** Whether a model within these options can continue an exact pattern. */
    boolean canFollow(ExactPattern pattern) {
        boolean seasonOpen = seasonalDifferences.orElse(1) > 0;
        int total = differences.orElse(1) + seasonalDifferences.orElse(0);
        boolean slopeOpen = drift.orElse(false)
                || total > 1
                || (total == 1 && constantAfter(1).orElse(true));
        return (!pattern.isSeasonal() || seasonOpen) && (!pattern.isSloped() || slopeOpen);
    }
}
