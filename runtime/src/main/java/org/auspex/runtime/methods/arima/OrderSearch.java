package org.auspex.runtime.methods.arima;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Looks for the order with the least AICc between a smallest and a largest one. */
final class OrderSearch {
    /** A gain in log-likelihood too small to change a choice. */
    private static final double ROUGH = 2e-3;

    private static final int MOST_CANDIDATES = 94;
    private static final int MOST_TERMS_EXHAUSTIVE = 5;

    /** Changes of a pair of orders, in the sequence of Hyndman and Khandakar (2008). */
    private static final int[][] MOVES = {{-1, 0}, {0, -1}, {1, 0}, {0, 1}, {-1, -1}, {-1, 1}, {1, -1}, {1, 1}};

    private final Design design;
    private final Order least;
    private final Order most;
    private final Map<Order, Candidate> tried = new LinkedHashMap<>();
    private Candidate best;

    OrderSearch(Design design, Order least, Order most) {
        this.design = design;
        this.least = least;
        this.most = most;
        this.best = Candidate.fit(least, design, List.of(new double[least.size()]), ROUGH);
        tried.put(least, best);
    }

    /** Moves to the first better neighbour, from the best of a few usual models, until there is none. */
    void stepwise() {
        for (int[] usual : new int[][] {{0, 0, 0, 0}, {1, 0, 1, 0}, {0, 1, 0, 1}, {2, 2, 1, 1}}) {
            attempt(
                    least.with(
                            clamp(usual[0], least.p(), most.p()),
                            clamp(usual[1], least.q(), most.q()),
                            clamp(usual[2], least.seasonalP(), most.seasonalP()),
                            clamp(usual[3], least.seasonalQ(), most.seasonalQ()),
                            most.constant()),
                    false);
        }
        boolean improved = true;
        while (improved && tried.size() < MOST_CANDIDATES) {
            improved = neighbours(best.order()).stream().anyMatch(order -> attempt(order, true));
        }
    }

    private static List<Order> neighbours(Order at) {
        List<Order> neighbours = new ArrayList<>();
        for (int[] move : MOVES) {
            neighbours.add(at.with(at.p(), at.q(), at.seasonalP() + move[0], at.seasonalQ() + move[1], at.constant()));
        }
        for (int[] move : MOVES) {
            neighbours.add(at.with(at.p() + move[0], at.q() + move[1], at.seasonalP(), at.seasonalQ(), at.constant()));
        }
        neighbours.add(at.with(at.p(), at.q(), at.seasonalP(), at.seasonalQ(), !at.constant()));
        return neighbours;
    }

    /** Every order with up to five terms beyond those that are given. */
    void exhaustive() {
        for (int p = least.p(); p <= most.p(); p++) {
            for (int q = least.q(); q <= most.q(); q++) {
                for (int seasonalP = least.seasonalP(); seasonalP <= most.seasonalP(); seasonalP++) {
                    for (int seasonalQ = least.seasonalQ(); seasonalQ <= most.seasonalQ(); seasonalQ++) {
                        if (p + q + seasonalP + seasonalQ - least.size() <= MOST_TERMS_EXHAUSTIVE) {
                            attempt(least.with(p, q, seasonalP, seasonalQ, false), false);
                            attempt(least.with(p, q, seasonalP, seasonalQ, true), false);
                        }
                    }
                }
            }
        }
    }

    /** Fits an order, from the best model's coefficients if {@code warm}; true if it becomes the best. */
    private boolean attempt(Order order, boolean warm) {
        if (!isAllowed(order) || tried.containsKey(order)) {
            return false;
        }
        Candidate candidate = Candidate.fit(
                order,
                design,
                List.of(warm ? order.carriedFrom(best.order(), best.point()) : new double[order.size()]),
                ROUGH);
        tried.put(order, candidate);
        // Where given orders force every model to the boundary, the best of those must do.
        boolean better = candidate.score() < best.score() || (!best.isSafe() && candidate.aicc() < best.aicc());
        best = better ? candidate : best;
        return better;
    }

    private boolean isAllowed(Order order) {
        return order.p() == clamp(order.p(), least.p(), most.p())
                && order.q() == clamp(order.q(), least.q(), most.q())
                && order.seasonalP() == clamp(order.seasonalP(), least.seasonalP(), most.seasonalP())
                && order.seasonalQ() == clamp(order.seasonalQ(), least.seasonalQ(), most.seasonalQ())
                && (order.constant() == least.constant() || order.constant() == most.constant());
    }

    private static int clamp(int value, int low, int high) {
        return Math.max(low, Math.min(high, value));
    }

    Candidate best() {
        return best;
    }

    List<Candidate> tried() {
        return List.copyOf(tried.values());
    }
}
