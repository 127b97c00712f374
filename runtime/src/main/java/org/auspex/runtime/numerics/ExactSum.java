package org.auspex.runtime.numerics;

import java.math.BigDecimal;
import java.util.Arrays;

/** A sum without rounding (Shewchuk, 1997), so that neither the order of its terms nor their grouping shows in it. */
public final class ExactSum {
    /** Terms are kept this many binary places smaller, so that no partial sum overflows. */
    private static final int HEADROOM = 64;

    private double[] partials = new double[2];
    private int count;

    public void add(double finite) {
        addScaled(Math.scalb(finite, -HEADROOM));
    }

    private void addScaled(double term) {
        double x = term;
        int kept = 0;
        for (int i = 0; i < count; i++) {
            double y = partials[i];
            double sum = x + y;
            double lost = Math.abs(x) < Math.abs(y) ? x - (sum - y) : y - (sum - x);
            if (lost != 0) {
                partials[kept++] = lost;
            }
            x = sum;
        }
        if (kept == partials.length) {
            partials = Arrays.copyOf(partials, 2 * kept);
        }
        partials[kept] = x;
        count = kept + 1;
    }

    /** The sum in a form for {@link #addAll}. */
    public double[] contents() {
        return Arrays.copyOf(partials, count);
    }

    public void addAll(double[] contents) {
        for (double partial : contents) {
            addScaled(partial);
        }
    }

    public double dividedBy(long divisor) {
        BigDecimal sum = Arrays.stream(contents()).mapToObj(BigDecimal::new).reduce(BigDecimal.ZERO, BigDecimal::add);
        return Math.scalb(
                sum.divide(BigDecimal.valueOf(divisor), java.math.MathContext.DECIMAL128)
                        .doubleValue(),
                HEADROOM);
    }
}
