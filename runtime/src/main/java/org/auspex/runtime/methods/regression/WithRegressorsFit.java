package org.auspex.runtime.methods.regression;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.auspex.runtime.data.Memo;
import org.auspex.runtime.data.problem.Wording;
import org.auspex.runtime.data.series.FormulaText;
import org.auspex.runtime.data.value.Block;
import org.auspex.runtime.data.value.Equations;
import org.auspex.runtime.data.value.Fields;
import org.auspex.runtime.data.value.Note;
import org.auspex.runtime.distribution.Marginal;
import org.auspex.runtime.methods.univariate.Fit;
import org.auspex.runtime.methods.univariate.Trajectory;
import org.auspex.runtime.methods.univariate.Uncounted;
import org.auspex.runtime.model.History;
import org.auspex.runtime.model.estimate.Estimates;
import org.auspex.runtime.numerics.Matrices;
import org.auspex.runtime.numerics.Rows;
import org.auspex.runtime.numerics.Seed;
import org.auspex.runtime.numerics.Statistics;
import org.auspex.runtime.statespace.AdditiveFilter;

/**
 * The regressors' effects, plus a method's fit to the rest.
 *
 * <p>An error d in the slopes leaves -d'x in the rest, and the smoother forecasts that too. So the forecast errs by d'z,
 * where z is the regressors less the smoother's forecast of them, and its variance grows by z'Vz.
 */
final class WithRegressorsFit implements Fit {
    private final WithRegressors method;
    private final Effects effects;
    private final AdditiveFilter filter;
    private final List<Integer> kept;
    private final List<AdditiveFilter.Run> followed;
    private final History rest;
    private final Fit inner;
    private final List<String> names;
    private final double[] slopes;
    private final Memo<double[][]> covariance;
    private final Estimates estimates;

    WithRegressorsFit(
            WithRegressors method,
            Effects effects,
            FilteredDesign.Solution solution,
            List<AdditiveFilter.Run> followed,
            History rest,
            Fit fit) {
        this.method = method;
        this.effects = effects;
        this.filter = solution.filter();
        this.kept = solution.kept();
        this.followed = followed;
        this.rest = rest;
        this.inner = fit.besides(kept.size());
        Estimates own = inner.estimates();
        this.names = Regression.namesFor(method.regressors(), own.names());
        this.slopes = kept.stream().mapToDouble(j -> solution.slopes()[j]).toArray();
        this.covariance = new Memo<>(solution::covariance);
        this.estimates = Estimates.withLazyCovariance(
                Stream.concat(kept.stream().map(names::get), own.names().stream())
                        .toList(),
                Statistics.tabulate(
                        slopes.length + own.values().length,
                        j -> j < slopes.length ? slopes[j] : own.values()[j - slopes.length]),
                this::jointCovariance);
    }

    private WithRegressorsFit(WithRegressorsFit earlier, Effects effects, History rest, Fit inner) {
        this.method = earlier.method;
        this.effects = effects;
        this.filter = earlier.filter;
        this.kept = earlier.kept;
        this.followed = IntStream.range(0, kept.size())
                .mapToObj(i -> filter.continued(earlier.followed.get(i), effects.columns()[kept.get(i)]))
                .toList();
        this.rest = rest;
        this.inner = inner;
        this.names = earlier.names;
        this.slopes = earlier.slopes;
        this.covariance = earlier.covariance;
        this.estimates = earlier.estimates;
    }

    @Override
    public Optional<Fit> observe(History longer) {
        Effects all = effects.continued(longer);
        History left = all.remainder(slopes());
        return inner.observe(left).map(fit -> new WithRegressorsFit(this, all, left, fit));
    }

    /** A slope's score is the smoother's error times that in following the regressor. */
    @Override
    public SortedMap<Long, double[]> influences() {
        double[] errors = inner.innovations(rest.values());
        SortedMap<Long, double[]> all = new TreeMap<>();
        for (int t = 0; t < errors.length; t++) {
            double[] moved = new double[estimates.values().length];
            for (int i = 0; i < slopes.length; i++) {
                Rows.add(
                        moved,
                        followed.get(i).errors()[t] * errors[t],
                        covariance.get()[i]);
            }
            all.put(rest.times().first() + t, moved);
        }
        return all;
    }

    /** The method's own estimates are held, unless its bands count their error. */
    private double[][] jointCovariance() {
        double[][] own = inner.countsCoefficientError()
                ? inner.estimates().covariance().map(matrix -> matrix.get()).orElse(new double[0][])
                : new double[0][];
        int k = slopes.length;
        double[][] joint = new double[k + own.length][k + own.length];
        for (int i = 0; i < joint.length; i++) {
            double[] row = i < k ? covariance.get()[i] : own[i - k];
            System.arraycopy(row, 0, joint[i], i < k ? 0 : k, row.length);
        }
        return joint;
    }

    @Override
    public String form() {
        return inner.form() + (kept.isEmpty() ? "" : " with regressors");
    }

    @Override
    public Estimates estimates() {
        return estimates;
    }

    @Override
    public double[] fitted() {
        double[] fitted = effects.spread(inner.fitted());
        for (int i = 0; i < slopes.length; i++) {
            double[] regressor = effects.history().regressors()[kept.get(i)];
            for (int t = 0; t < fitted.length; t++) {
                fitted[t] += slopes[i] * (regressor[t] - effects.centres()[kept.get(i)]);
            }
        }
        return fitted;
    }

    @Override
    public double[] innovations(double[] values) {
        return effects.spread(inner.innovations(rest.values()));
    }

    private double[] departures(Trajectory path, int step) {
        return Statistics.tabulate(
                slopes.length, i -> path.regressor(kept.get(i), step) - effects.centres()[kept.get(i)]);
    }

    /** The smoother's forecasts of the regressors, by step from the last complete row. */
    private double[][] expectedDepartures(int steps) {
        return followed.stream().map(run -> run.forecasts(steps)).toArray(double[][]::new);
    }

    /** Distributions that are not normal are left to simulation. */
    @Override
    public List<Marginal> marginals(Trajectory control, int steps) {
        int skipped = effects.unusedEnd();
        Trajectory own = control.apart(skipped + control.length());
        inner.control(own);
        List<Marginal> plain = inner.marginals(own, skipped + steps);
        double[][] expected = expectedDepartures(plain.size());
        List<Marginal> marginals = new ArrayList<>();
        for (int at = skipped; at < plain.size() && isNormal(plain.get(at)); at++) {
            double[] surprise = departures(control, at - skipped);
            for (int i = 0; i < surprise.length; i++) {
                surprise[i] -= expected[i][at];
            }
            double added = Statistics.dot(surprise, Matrices.times(covariance.get(), surprise));
            marginals.add(Marginal.normal(
                    control.get(at - skipped), Math.hypot(plain.get(at).sd(), Math.sqrt(Math.max(0, added)))));
        }
        return marginals;
    }

    private static boolean isNormal(Marginal marginal) {
        return marginal.equals(Marginal.normal(marginal.mean(), marginal.sd()));
    }

    @Override
    public void simulate(Trajectory path, double[] coefficients, double[] shocks) {
        int skipped = effects.unusedEnd();
        Trajectory own = path.apart(skipped + path.length());
        inner.simulate(own, Arrays.copyOfRange(coefficients, slopes.length, coefficients.length), fromLastRow(shocks));
        double[][] expected = expectedDepartures(own.length());
        for (int step = 0; step < path.length(); step++) {
            double value = own.get(skipped + step) + Statistics.dot(departures(path, step), coefficients);
            for (int i = 0; i < slopes.length; i++) {
                value -= (coefficients[i] - slopes[i]) * expected[i][skipped + step];
            }
            path.set(step, value);
        }
    }

    /** The periods that lack a regressor need shocks too; a path's first one seeds them. */
    private double[] fromLastRow(double[] shocks) {
        int skipped = effects.unusedEnd();
        double[] all = skipped == 0 || shocks[0] == 0
                ? new double[skipped + shocks.length]
                : new Seed(Double.doubleToLongBits(shocks[0])).normals(skipped + shocks.length);
        System.arraycopy(shocks, 0, all, skipped, shocks.length);
        return all;
    }

    @Override
    public Optional<Fit> updated(History other) {
        return method.update(other, filter, inner);
    }

    @Override
    public boolean countsCoefficientError() {
        return true;
    }

    @Override
    public boolean addsShocks() {
        return inner.addsShocks();
    }

    @Override
    public int dynamicTerms() {
        return inner.dynamicTerms();
    }

    @Override
    public Fields fields() {
        return inner.fields();
    }

    @Override
    public List<Block> describe() {
        List<String> lines = new ArrayList<>(List.of("effects = "
                + Equations.linear(slopes, kept.stream().map(this::label).toList())));
        List<Block> blocks = new ArrayList<>();
        for (Block block : inner.describe()) {
            if (block instanceof Equations equations) {
                lines.addAll(equations.lines());
            } else {
                blocks.add(block);
            }
        }
        blocks.add(0, new Equations(lines));
        return blocks;
    }

    private String label(int regressor) {
        String term = FormulaText.factor(method.regressors().get(regressor).formula());
        double centre = effects.centres()[regressor];
        return centre == 0 ? term : "(" + term + Equations.signed(-centre) + ")";
    }

    @Override
    public List<Note> notes() {
        List<Note> notes = new ArrayList<>(inner.notes());
        IntStream.range(0, names.size())
                .filter(j -> !kept.contains(j))
                .forEach(j -> notes.add(Regression.dropped(names.get(j))));
        if (effects.unusedEnd() > 0) {
            notes.add(Note.warn("A regressor is missing in the last " + Wording.count(effects.unusedEnd(), "period")
                    + " of " + effects.history().label() + ", so the forecast starts from "
                    + rest.times().label(rest.length() - 1) + ". Supply those values, or bridge them with `fill`."));
        }
        return notes;
    }

    @Override
    public List<Block> components() {
        return inner.components();
    }

    @Override
    public double[] slopes() {
        return Statistics.tabulate(names.size(), j -> kept.contains(j) ? slopes[kept.indexOf(j)] : 0);
    }

    @Override
    public List<Uncounted> uncounted(Trajectory control) {
        return inner.uncounted(control.apart(control.length()));
    }

    @Override
    public Map<String, double[]> effects(Trajectory control) {
        int skipped = effects.unusedEnd();
        Trajectory own = control.apart(skipped + control.length());
        inner.control(own);
        Map<String, double[]> all = new LinkedHashMap<>(inner.effects(own));
        all.replaceAll((name, effect) -> Arrays.copyOfRange(effect, skipped, effect.length));
        return all;
    }
}
