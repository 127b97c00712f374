package org.auspex.examples;

import java.util.Arrays;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;

/** Every model of one series, for the suites that all of them must pass. A new method adds a line here. */
final class Models {
    /** What a model can represent or do; the suites ask no more of it. */
    enum Skill {
        /** Continues an exact line. */
        LINE,
        /** Continues an exactly repeating year. */
        SEASON,
        /** Simplifies itself, with a note, rather than refuse a short series. */
        SIMPLIFIES,
        /** Is seasonal on demand, so it refuses a single year. */
        NEEDS_CYCLES,
        /** Takes values below zero. */
        NEGATIVES,
        /** Takes regressors, in place of {@code TERMS}. */
        REGRESSORS,
        /** Is a system, so it speaks as one, and its bands come from members. */
        SYSTEM,
        /** Refuses a regressor that is made from the series itself. */
        NO_OWN_LAGS
    }

    /** A model as a spec writes it, with {@code Y} for the series. */
    record Written(String call, Set<Skill> skills) {
        String of(String series) {
            return of(series, "");
        }

        String of(String series, String terms) {
            return call.replace("TERMS", "[" + terms + "]").replace("Y", series);
        }

        boolean can(Skill skill) {
            return skills.contains(skill);
        }

        @Override
        public String toString() {
            return call;
        }
    }

    private Models() {}

    private static Written entry(String call, String skills) {
        Set<Skill> set = EnumSet.noneOf(Skill.class);
        Arrays.stream(skills.split(" ", -1))
                .filter(word -> !word.isEmpty())
                .forEach(word -> set.add(Skill.valueOf(word)));
        return new Written(call, set);
    }

    static List<Written> all() {
        String automatic = "LINE SEASON SIMPLIFIES NEGATIVES";
        return List.of(
                entry("naive(Y)", "NEGATIVES"),
                entry("seasonal_naive(Y)", "SEASON NEGATIVES"),
                entry("drift(Y)", "LINE NEGATIVES"),
                entry("trend(Y, shape: linear)", "LINE NEGATIVES"),
                entry("regress(Y, [t, TERMS])", "LINE NEGATIVES REGRESSORS"),
                entry("arima(Y, TERMS)", automatic + " REGRESSORS"),
                entry(
                        "arima(Y, TERMS, order: [0, 1, 1], seasonal: [0, 1, 1])",
                        "LINE SEASON NEEDS_CYCLES NEGATIVES REGRESSORS"),
                entry("ets(Y, TERMS)", automatic + " REGRESSORS NO_OWN_LAGS"),
                entry("ets(adjusted(Y))", automatic),
                entry("ets(box_cox(Y), error: additive)", "LINE SEASON NEGATIVES"),
                entry("holt_winters(Y)", "LINE SEASON NEEDS_CYCLES NEGATIVES"),
                entry("brown(Y)", "LINE NEGATIVES"),
                entry("theta(Y, TERMS)", automatic + " REGRESSORS NO_OWN_LAGS"),
                entry("theta(Y, variant: dynamic)", automatic),
                entry("ces(Y)", automatic),
                entry("trend(Y)", "LINE NEGATIVES"),
                entry("trend(Y, shape: linear, season: additive)", "LINE SEASON NEEDS_CYCLES NEGATIVES"),
                entry("polynomial(Y)", "LINE NEGATIVES"),
                entry("spline(Y)", "LINE NEGATIVES"),
                entry("harmonic(Y)", "SEASON NEGATIVES"),
                entry("stepwise(Y, [t, TERMS])", "LINE NEGATIVES REGRESSORS"),
                entry("gmdh(Y, [t, TERMS])", "LINE NEGATIVES REGRESSORS"),
                entry("gmdh(Y, [t, TERMS], search: multilayer)", "LINE NEGATIVES REGRESSORS"),
                entry("gmdh(Y, [t, TERMS], search: iterative)", "LINE NEGATIVES REGRESSORS"),
                entry("by_state(Y, automaton(binarize(Y), mutations: 300))", "NEGATIVES"),
                entry("sde(Y, terms: TERMS)", "LINE NEGATIVES REGRESSORS"),
                entry("sde(Y, noise: laplace, estimate: recursive)", "LINE NEGATIVES"),
                entry("structural(Y, TERMS, trend: drift, season: none)", "NEGATIVES REGRESSORS SYSTEM"),
                entry("garch(Y)", "NEGATIVES SYSTEM"),
                entry("sde(Y, drift: cubic)", "LINE NEGATIVES"),
                entry("switching(Y)", "NEGATIVES"),
                entry("optimal_ar(Y)", "LINE NEGATIVES"),
                entry("auto(Y, TERMS)", automatic + " REGRESSORS NO_OWN_LAGS"),
                entry("boosted(Y, TERMS)", "NEGATIVES REGRESSORS NO_OWN_LAGS"),
                entry("calibrated(theta(Y))", automatic),
                entry("croston(Y)", ""),
                entry("tsb(Y)", ""));
    }

    static List<Written> with(Skill skill) {
        return all().stream().filter(entry -> entry.can(skill)).toList();
    }
}
