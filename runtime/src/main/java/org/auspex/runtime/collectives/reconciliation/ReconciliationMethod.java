package org.auspex.runtime.collectives.reconciliation;

/** The ways to make forecasts add up (Hyndman and Athanasopoulos, Forecasting: Principles and Practice, chapter 11). */
public enum ReconciliationMethod {
    MINT(
            "MinT",
            "least squares under the covariance of the one-step errors, with their correlations shrunk toward zero"),
    WLS("WLS", "least squares, in which a key gives way in proportion to the variance of its one-step errors"),
    OLS("OLS", "least squares, in which all keys give way alike"),
    BOTTOM_UP("bottom-up", "totals are the sums of the bottom keys' forecasts"),
    TOP_DOWN("top-down", "the grand total's forecast is split by the bottom keys' shares of its history");

    private final String title;
    private final String help;

    ReconciliationMethod(String title, String help) {
        this.title = title;
        this.help = help;
    }

    String title() {
        return title;
    }

    public String help() {
        return help;
    }
}
