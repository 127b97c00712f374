package org.auspex.runtime.systems.solve;

import java.util.ArrayList;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.Stream;

/**
 * The past of a block of solutions, for rates that read a state some time back. It is kept as the steps' own arcs, so a
 * delayed value is as exact as the solution. Times count from the start, in the calendar's unit.
 */
public final class Delays {
    /** A longer past is cut down to twice what is read. */
    private static final int MOST_ARCS = 4096;

    /** A state before the start, where times are negative. */
    @FunctionalInterface
    public interface Before {
        double at(double time, int lane);
    }

    /**
     * One delayed value.
     *
     * @param state its number among the motion's states
     * @param register receives the value
     * @param lengths of the delay, by lane
     */
    public record Term(int state, double[] register, double[] lengths, Before before) {}

    private final List<Term> terms;
    private final double[][] states;

    /** By term, then lane. */
    private final List<List<List<Arc>>> arcs;

    private double clock;

    public Delays(List<Term> terms, double[][] states) {
        this.terms = terms;
        this.states = states;
        this.arcs = terms.stream()
                .map(term -> Stream.<List<Arc>>generate(ArrayList::new)
                        .limit(term.register.length)
                        .toList())
                .toList();
    }

    /** Fills the registers for the time that has been reached. */
    public void fill() {
        for (int lane = 0; lane < states[0].length; lane++) {
            fill(lane, 0);
        }
    }

    /** Fills a lane's registers for a time after the opening of the period. */
    void fill(int lane, double since) {
        for (int k = 0; k < terms.size(); k++) {
            Term term = terms.get(k);
            double length = term.lengths[lane];
            term.register[lane] = length == 0
                    ? states[term.state][lane]
                    : past(term, arcs.get(k).get(lane), lane, clock + since - length);
            if (length < 0) {
                term.register[lane] = Double.NaN;
            }
        }
    }

    private static double past(Term term, List<Arc> own, int lane, double time) {
        if (time < 0 || own.isEmpty()) {
            return term.before.at(Math.min(0, time), lane);
        }
        int low = -1;
        int high = own.size() - 1;
        while (low < high) {
            int middle = (low + high + 1) >>> 1;
            if (own.get(middle).from() <= time) {
                low = middle;
            } else {
                high = middle - 1;
            }
        }
        return low < 0 ? Double.NaN : own.get(low).at(time);
    }

    /** A step may not be longer, or it would read what it has yet to compute. */
    double shortest(int lane) {
        double shortest = Double.POSITIVE_INFINITY;
        for (Term term : terms) {
            shortest = term.lengths[lane] > 0 ? Math.min(shortest, term.lengths[lane]) : shortest;
        }
        return shortest;
    }

    /** Keeps a step that was accepted, whose arcs count in fractions of a period. */
    void keep(int lane, double period, IntFunction<Arc> ofState) {
        for (int k = 0; k < terms.size(); k++) {
            Arc arc = ofState.apply(terms.get(k).state);
            List<Arc> own = arcs.get(k).get(lane);
            own.add(new Arc(
                    clock + arc.from() * period,
                    arc.length() * period,
                    arc.start(),
                    arc.change(),
                    arc.quadratic(),
                    arc.cubic(),
                    arc.quartic()));
            if (own.size() > MOST_ARCS && own.get(own.size() / 2).from() < clock - 2 * terms.get(k).lengths[lane]) {
                own.subList(0, own.size() / 2).clear();
            }
        }
    }

    void close(double period) {
        clock += period;
    }
}
