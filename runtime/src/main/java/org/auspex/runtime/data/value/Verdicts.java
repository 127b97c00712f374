package org.auspex.runtime.data.value;

import java.util.List;

/** The common shape of a test's result. */
public final class Verdicts {
    private Verdicts() {}

    /** {@code hypothesis} is what a small field {@code p} rejects. */
    public static Finding of(String test, String hypothesis, Fields figures) {
        double p = ((NumberValue) figures.get("p")).number();
        return Finding.of(
                figures,
                List.of(
                        Facts.titled("")
                                .with("Test", test)
                                .with("Hypothesis", hypothesis)
                                .with("At 5%", p < 0.05 ? "rejected" : "not rejected")
                                .with("p", Rounding.p(p)),
                        Table.ofScalars(figures.scalars()).folded("The test in numbers")));
    }
}
