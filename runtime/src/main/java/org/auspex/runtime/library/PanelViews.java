package org.auspex.runtime.library;

import java.util.List;
import java.util.function.ToDoubleFunction;
import org.auspex.runtime.data.value.Block;
import org.auspex.runtime.data.value.PanelView;
import org.auspex.runtime.evaluation.backtest.Scorecard;

/** Draws the results that have a view of their own for a whole panel. */
public final class PanelViews {
    private PanelViews() {}

    /** The means are those over the keys of each path of {@link Value#headline}; NaN if no key has it. */
    public static List<Block> describe(PanelView view, ToDoubleFunction<String> means) {
        return switch (view.kind()) {
            case Scorecard.VIEW -> Scorecard.describeOverKeys(view.plan(), means);
            default -> throw new IllegalArgumentException(view.kind());
        };
    }
}
