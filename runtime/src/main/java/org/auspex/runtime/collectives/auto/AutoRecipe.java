package org.auspex.runtime.collectives.auto;

import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.auspex.runtime.analysis.screen.Screen;
import org.auspex.runtime.data.panel.Pool;
import org.auspex.runtime.data.series.Series;
import org.auspex.runtime.distribution.Bounds;
import org.auspex.runtime.evaluation.backtest.Replay;
import org.auspex.runtime.methods.boosting.Boosted;
import org.auspex.runtime.model.Fitted;
import org.auspex.runtime.model.Kept;
import org.auspex.runtime.model.Model;
import org.auspex.runtime.model.Recipe;
import org.auspex.runtime.model.Regressors;
import org.auspex.runtime.model.Request;

/**
 * {@code auto} from its second edition: the median of the statistical members, and {@code boosted}, joined by a {@link Mix}.
 *
 * @param statistical its variable may be only the latest stretch of that of {@code boosted}
 * @param panel present if the keys pool their evidence
 */
public record AutoRecipe(
        Model statistical,
        Model boosted,
        Optional<Model> pretrained,
        Kind kind,
        Bounds bounds,
        Replay replay,
        Optional<Pool.Cohort> panel,
        Screen screen,
        Informants informants,
        int edition)
        implements Recipe {
    @Override
    public String method() {
        return "auto";
    }

    @Override
    public List<Series> variables() {
        return boosted.recipe().variables();
    }

    @Override
    public boolean isPretrained() {
        return pretrained.isPresent();
    }

    Series variable() {
        return variables().get(0);
    }

    @Override
    public Regressors regressors() {
        return Regressors.of(Stream.of(boosted, statistical));
    }

    @Override
    public Bounds domain(Series variable) {
        return bounds.narrowing(boosted.recipe().domain(variable));
    }

    Optional<Pool.Cohort> others() {
        return panel.filter(cohort -> cohort.size() > 1);
    }

    /** A lead counts from the last observation, however many empty rows follow it. */
    int stepsOf(Request request) {
        return (int) (request.times().last() - variable().observedTimes().last());
    }

    @Override
    public void check(Request request) {
        boosted.recipe().check(request);
        statistical.recipe().check(request);
        panel.ifPresent(cohort -> cohort.foresee(
                () -> others().ifPresent(unused -> PooledEvidence.of(cohort, Boosted.horizonFor(stepsOf(request))))));
    }

    @Override
    public Fitted fit() {
        return new FittedAuto(this, Optional.empty());
    }

    @Override
    public Fitted refit(Fitted earlier, Kept kept) {
        if (!(earlier.unwrapped() instanceof FittedAuto before)) {
            return fit();
        }
        boolean observes = kept == Kept.ESTIMATES;
        AutoRecipe continued = new AutoRecipe(
                statistical.keeping(before.recipe.statistical, kept),
                observes ? boosted.keeping(before.recipe.boosted, kept) : boosted,
                pretrained,
                kind,
                bounds,
                replay,
                panel,
                screen,
                informants,
                edition);
        return new FittedAuto(continued, observes ? Optional.of(before.judge) : Optional.empty());
    }
}
