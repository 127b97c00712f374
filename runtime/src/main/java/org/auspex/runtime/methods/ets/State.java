package org.auspex.runtime.methods.ets;

/** The level, trend and seasons of a model, with the recursion that carries them through one period. */
final class State {
    private final Form form;
    private final double[] seasons;
    private double alpha;
    private double beta;
    private double gamma;
    private double phi;
    private double level;
    private double slope;
    private int season;

    State(Form form, int period) {
        this.form = form;
        this.seasons = new double[period];
    }

    State copy() {
        State copy = new State(form, seasons.length);
        copy.setRates(alpha, beta, gamma, phi);
        copy.start(level, slope);
        copy.season = season;
        System.arraycopy(seasons, 0, copy.seasons, 0, seasons.length);
        return copy;
    }

    void setRates(double newAlpha, double newBeta, double newGamma, double newPhi) {
        alpha = newAlpha;
        beta = newBeta;
        gamma = newGamma;
        phi = newPhi;
    }

    void start(double newLevel, double newSlope) {
        level = newLevel;
        slope = newSlope;
        season = 0;
    }

    Rates rates() {
        return new Rates(alpha, beta, gamma, phi, false);
    }

    /** By position modulo the period; a model without a season has one, which stays 0. */
    double[] seasons() {
        return seasons;
    }

    double level() {
        return level;
    }

    double slope() {
        return slope;
    }

    /** The index of the season some steps ahead. */
    double seasonAhead(int steps) {
        return seasons[season + steps < seasons.length ? season + steps : (season + steps) % seasons.length];
    }

    private double carriedSlope() {
        if (form.trend() != Form.Component.MULTIPLICATIVE) {
            return phi * slope;
        }
        return phi == 1 ? slope : Math.pow(slope, phi);
    }

    /** The next value without its season. */
    double base() {
        return form.trend() == Form.Component.MULTIPLICATIVE ? level * carriedSlope() : level + carriedSlope();
    }

    double expected() {
        return form.season() == Form.Component.MULTIPLICATIVE ? base() * seasons[season] : base() + seasons[season];
    }

    /** Moves on, given the value less the expected one. This is the same for additive and multiplicative errors. */
    void advance(double error) {
        double base = base();
        boolean ratios = form.season() == Form.Component.MULTIPLICATIVE;
        double adjusted = ratios ? error / seasons[season] : error;
        slope = carriedSlope() + beta * (form.trend() == Form.Component.MULTIPLICATIVE ? adjusted / level : adjusted);
        level = base + alpha * adjusted;
        seasons[season] += gamma * (ratios ? error / base : error);
        season = season + 1 == seasons.length ? 0 : season + 1;
    }
}
