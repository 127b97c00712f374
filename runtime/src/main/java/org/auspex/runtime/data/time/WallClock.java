package org.auspex.runtime.data.time;

import java.time.ZoneId;

/**
 * A grid of local times, such as opening hours, whose ticks are given in UTC like all others. Every day then has the same
 * periods, whatever the clocks do.
 */
public record WallClock(Grid local, Unit unit, ZoneId zone) implements Grid {
    @Override
    public long tick(long index) {
        return unit.toUniversal(local.tick(index), zone);
    }

    @Override
    public double meanStep() {
        return local.meanStep();
    }

    @Override
    public long step() {
        return local.step();
    }

    @Override
    public long floorIndex(long tick) {
        return local.floorIndex(unit.toLocal(tick, zone));
    }

    @Override
    public Extent extent(long index) {
        return new Extent(tick(index), tick(index) + step());
    }

    @Override
    public boolean isPartOfEven() {
        return true;
    }

    @Override
    public int period(Unit same) {
        return local.period(unit);
    }

    @Override
    public String describe(Unit same) {
        return local.describe(unit);
    }
}
