package org.auspex.runtime.systems.solve;

import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import org.auspex.runtime.data.series.Formula;
import org.auspex.runtime.data.series.Operator;
import org.auspex.runtime.numerics.Statistics;

/** One lane's way from switch to switch. */
final class Regime implements Course {
    /**
     * A step that goes well past a switch is taken again, to be this many times as long as the way there. Its stages then lie
     * before the switch, where they tell what happened; and its last ones lie on a landmark, where they see the pulse.
     */
    private static final double PAST_SWITCH = 1.3;

    private static final double PAST_LANDMARK = 1.000001;
    private static final double ROUNDING_ERROR = 1e-12;
    private static final double AT_ONCE = 1e-9;

    private record Crossing(Switch at, double time) {}

    private final Regimes block;
    private final Trial trial;
    private final int lane;
    private final Sliding sliding;
    private OptionalDouble switchOfTime = OptionalDouble.empty();

    /** The end of a step that is being taken again. */
    private double retryUntil = 1;

    Regime(Regimes block, Trial trial, int lane) {
        this.block = block;
        this.trial = trial;
        this.lane = lane;
        this.sliding = new Sliding(block, this::rateOfInput);
    }

    @Override
    public double at(int register, double time) {
        int state = block.stateIn(register);
        if (state >= 0) {
            return time == trial.reached(lane)
                    ? trial.start(state, lane)
                    : trial.arc(state, lane).at(time);
        }
        int input = block.inputIn(register);
        return input >= 0 ? trial.drive().at(input, lane, time) : block.registers()[register][lane];
    }

    @Override
    public Interval over(int register, double from, double to) {
        int state = block.stateIn(register);
        return state >= 0
                ? trial.arc(state, lane).over(from, to)
                : Interval.between(at(register, from), at(register, to));
    }

    private double rateOfInput(int register) {
        return (at(register, 1) - at(register, 0)) / trial.period();
    }

    boolean isSliding() {
        return !sliding.isEmpty();
    }

    double[] slidingRates(double[] point) {
        return sliding.rates(point);
    }

    /** Whether it slides along more lines at once than can be followed. */
    boolean isLost() {
        return sliding.isTooMany();
    }

    /** Starts a step, and gives the time that it must not pass. */
    double beginStep() {
        sliding.beginStep();
        return Math.min(retryUntil, switchOfTime.orElse(1));
    }

    /** Follows an accurate step that ends at a given time: to there, or to the first switch on the way, or not at all. */
    void follow(double end) {
        double from = trial.reached(lane);
        if (sliding.mayHaveLeft() && end - from > AT_ONCE) {
            retryUntil = from + (end - from) / 2;
            return;
        }
        retryUntil = 1;
        Optional<Crossing> crossing = firstCrossing(from, end);
        if (crossing.isEmpty()) {
            trial.accept(lane, end);
            sliding.noteGuards(this, end);
            Map<Integer, Double> left = sliding.release();
            if (end < 1 && switchOfTime.equals(OptionalDouble.of(end))) {
                settle(Map.of());
            } else if (!left.isEmpty()) {
                settle(left);
            }
            return;
        }
        double time = crossing.get().time;
        double share = (time - from) / (end - from);
        double overshoot = crossing.get().at.kind() == Switch.Kind.LANDMARK ? PAST_LANDMARK : PAST_SWITCH;
        if (AT_ONCE < share && share * overshoot * overshoot < 1 && time - from > ROUNDING_ERROR) {
            retryUntil = from + overshoot * (time - from);
        } else {
            trial.acceptUpTo(lane, time);
            cross(crossing.get().at, time);
        }
    }

    private Optional<Crossing> firstCrossing(double from, double end) {
        Optional<Crossing> first = Optional.empty();
        for (Switch one : block.switches()) {
            if (one.ofState() && !sliding.decides(one)) {
                OptionalDouble time =
                        one.firstChange(this, from, first.map(Crossing::time).orElse(end));
                first = time.isPresent() ? Optional.of(new Crossing(one, time.getAsDouble())) : first;
            }
        }
        return first;
    }

    private void cross(Switch crossed, double time) {
        // The modes of the boundaries that were left on the way are found afresh, since this switch may move their
        // guards.
        release(time);
        double before = at(crossed.mode(), time);
        double after = crossed.modeAt(this, time);
        if (crossed.kind() == Switch.Kind.JUMP) {
            if (crossed.rounding() == Operator.SIGN && before != 0) {
                placeOnBoundary(crossed, time);
            }
            sliding.add(crossed, register -> at(register, time), after > before);
        }
        // Another switch may be crossed in the same instant, and its boundary may hold the solution as well.
        for (Switch one : block.switches()) {
            if (one.ofState()
                    && one.kind() == Switch.Kind.JUMP
                    && one.mode() != crossed.mode()
                    && !sliding.decides(one)) {
                double change = one.modeAt(this, time) - at(one.mode(), time);
                if (change != 0 && one.guardAt(this, time) != 0) {
                    sliding.add(one, register -> at(register, time), change > 0);
                    release(time);
                }
            }
        }
        sliding.noteGuards(this, time);
        settle(Map.of(crossed.mode(), after));
    }

    /** A stock that drains while {@code x > 0} should end at 0, not a rounding error below it. */
    private void placeOnBoundary(Switch crossed, double time) {
        if (crossed.guard() instanceof Formula.Binary gap
                && gap.left() instanceof Formula.Slot slot
                && block.stateIn(slot.number()) >= 0) {
            trial.setState(
                    block.stateIn(slot.number()), lane, Switch.value(gap.right(), register -> at(register, time)));
        }
    }

    /** Leaves the boundaries that the rates at a time lead away from. */
    private Map<Integer, Double> release(double time) {
        if (isSliding()) {
            sliding.balance(Statistics.tabulate(block.registers().length, register -> at(register, time)));
        }
        return sliding.release();
    }

    /** Starts a period. */
    void settle() {
        retryUntil = 1;
        settle(Map.of());
    }

    /** Sets the modes for the point that was reached. Those of guards that are on their boundaries are given, by register. */
    private void settle(Map<Integer, Double> given) {
        double time = trial.reached(lane);
        Map<Integer, Double> known = new HashMap<>(given);
        Map<Integer, Double> left;
        do {
            for (Switch one : block.switches()) {
                sliding.dropIfMoved(one, this, time);
                block.registers()[one.mode()][lane] = known.getOrDefault(one.mode(), one.modeAt(this, time));
            }
            left = release(time);
            known.putAll(left);
        } while (!left.isEmpty());
        switchOfTime = block.nextSwitchOfTime(this, time);
        trial.restart(lane);
    }
}
