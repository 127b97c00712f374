package org.auspex.runtime.methods.pretrained;

import java.util.List;
import java.util.Optional;
import org.auspex.runtime.analysis.RunningTotals;
import org.auspex.runtime.data.panel.Pool;
import org.auspex.runtime.data.problem.Problem;
import org.auspex.runtime.data.problem.Wording;
import org.auspex.runtime.data.series.Term;
import org.auspex.runtime.data.value.Note;
import org.auspex.runtime.methods.univariate.Fit;
import org.auspex.runtime.methods.univariate.Method;
import org.auspex.runtime.model.History;

/**
 * The method {@code pretrained}. Nothing is estimated, so a fit only holds the history.
 *
 * @param context how many of the latest values the network sees
 * @param differences empty to tell a running total from the data
 * @param panel present if the series is one of a panel's; its neighbours then share a pass, whether or not they are {@code pooled}
 */
public record Pretrained(
        List<Term> regressors,
        Published published,
        int context,
        Optional<Boolean> differences,
        boolean pooled,
        Optional<Pool.Cohort> panel)
        implements Method {
    public static final int USUAL_CONTEXT = 2048;

    /** The series of one group, regressors counted. */
    static final int LARGEST_GROUP = 100;

    public static final Note MAY_HAVE_SEEN = Note.of(
            "A pretrained network may have been trained on a series that has long been published, so a backtest on one may flatter it.");

    public Pretrained {
        if (regressors.size() >= LARGEST_GROUP) {
            throw Problem.inSpec("`pretrained` takes at most " + (LARGEST_GROUP - 1) + " regressors, and these are "
                            + regressors.size())
                    .about("regressors")
                    .failure();
        }
    }

    @Override
    public String title() {
        return "pretrained";
    }

    @Override
    public boolean takesOwnLags() {
        return false;
    }

    @Override
    public boolean isPretrained() {
        return true;
    }

    @Override
    public Fit fit(History history) {
        history.require(1, "`pretrained`");
        int longest = published.architecture().longestContext();
        if (context > Math.max(longest, USUAL_CONTEXT)) {
            throw Problem.inSpec("`" + published.name() + "` sees at most " + Wording.count(longest, "value"))
                    .about("context")
                    .failure();
        }
        return new PretrainedFit(this, history, differences.orElseGet(() -> RunningTotals.isOne(history.values())));
    }
}
