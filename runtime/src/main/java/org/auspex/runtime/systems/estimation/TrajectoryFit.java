package org.auspex.runtime.systems.estimation;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.auspex.runtime.data.problem.Wording;
import org.auspex.runtime.data.series.Series;
import org.auspex.runtime.data.value.Fields;
import org.auspex.runtime.data.value.Note;
import org.auspex.runtime.data.value.Rounding;
import org.auspex.runtime.data.value.Table;
import org.auspex.runtime.model.estimate.EquationFit;
import org.auspex.runtime.model.estimate.Estimates;
import org.auspex.runtime.model.estimate.LinearEquation;
import org.auspex.runtime.numerics.LeastSquares;
import org.auspex.runtime.numerics.Matrices;
import org.auspex.runtime.numerics.Seed;
import org.auspex.runtime.numerics.Statistics;

/**
 * A solution that was matched to the data. In this model the equations are exact and the observations are not: the errors
 * are the misses, and all else that is uncertain is the params and the first state, with covariance s² (J'J)^-1.
 */
public final class TrajectoryFit {
    /** Beyond this ratio between variables' errors, one s² for all misleads, and the covariance is (J'J)^-1 J'S²J (J'J)^-1. */
    private static final double UNLIKE_ERRORS = 2;

    /** With fewer degrees of freedom, a handful of members would decide the mean and sd. */
    private static final int FEWEST_DF = 6;

    /** The derivatives hold about six digits, so a variance that collinearity inflates by more than this is their error. */
    private static final double MOST_INFLATION = 1e12;

    private final Specification recipe;
    private final Shooting shooting;
    private final Shooting.Bundle solution;
    private final boolean confirmed;
    private final boolean unlikeErrors;

    /** For each unknown of the search, its place among all the params and first states. */
    private final int[] places;

    private final Estimates joint;

    /** {@code confirmed} tells whether more than one search ended at this point. */
    TrajectoryFit(
            Specification recipe, Shooting shooting, Shooting.Bundle solution, double[] point, boolean confirmed) {
        this.recipe = recipe;
        this.shooting = shooting;
        this.solution = solution;
        this.confirmed = confirmed;
        int free = shooting.free();
        int params = recipe.params().size();
        this.places = IntStream.range(0, point.length)
                .map(k -> k < free ? recipe.allowed().freeCoordinate(k) : params + k - free)
                .toArray();
        List<String> names = Stream.concat(
                        recipe.params().stream(), stateNames().stream().map(name -> "first " + name))
                .toList();
        double[] values = DoubleStream.concat(
                        Arrays.stream(shooting.coefficients(point)), Arrays.stream(point, free, point.length))
                .toArray();
        double[][] inverse = inverseFactor(names);
        double[][] factor = new double[values.length][point.length];
        double[][] directions = recipe.allowed().directions();
        for (int j = 0; j < values.length; j++) {
            int row = j;
            factor[j] = j >= params
                    ? inverse[free + j - params]
                    : Statistics.tabulate(
                            point.length,
                            column -> IntStream.range(0, free)
                                    .mapToDouble(k -> directions[k][row] * inverse[k][column])
                                    .sum());
        }
        List<EquationFit> fits = recipe.estimated().stream()
                .map(role -> fitOf(recipe.roles().indexOf(role), values, factor, inverse))
                .toList();
        double[] sigmas = Statistics.tabulate(
                fits.size(),
                i -> fits.get(i).sigma()
                        / shooting.scales()
                                .get(recipe.roles().indexOf(recipe.estimated().get(i)))
                                .unit());
        this.unlikeErrors = Statistics.magnitude(sigmas) > UNLIKE_ERRORS * sigmas[Statistics.leastIndex(sigmas)];
        double[][] root = unlikeErrors
                ? Matrices.timesTransposed(factor, weightedBasis(inverse, sigmas))
                : Matrices.scaled(factor, pooledSigma());
        double[][] covariance = Matrices.timesTransposed(root, root);
        this.joint = new Estimates(names, values, Optional.of(() -> covariance), fits);
    }

    private int df() {
        return shooting.targets().size() - shooting.unknowns();
    }

    private double pooledSigma() {
        double[] misses =
                shooting.targets().stream().mapToDouble(solution::miss).toArray();
        return Math.sqrt(Statistics.dot(misses, misses) / df());
    }

    /** S J F, where S holds the sd of each observation's variable. */
    private double[][] weightedBasis(double[][] inverse, double[] sigmas) {
        double[][] basis = Matrices.times(jacobian(shooting.targets()), inverse);
        for (int row = 0; row < basis.length; row++) {
            double sigma = sigmas[
                    recipe.estimated()
                            .indexOf(recipe.roles()
                                    .get(shooting.targets().get(row).variable()))];
            double[] own = basis[row];
            Arrays.setAll(own, k -> sigma * own[k]);
        }
        return basis;
    }

    private List<String> stateNames() {
        return shooting.states().stream()
                .map(v -> recipe.variables().get(v).label())
                .toList();
    }

    private double[][] jacobian(List<Shooting.Target> targets) {
        return targets.stream()
                .map(target -> solution.slopes(target.variable(), target.step()))
                .toArray(double[][]::new);
    }

    /** F with F F' = (J'J)^-1. */
    private double[][] inverseFactor(List<String> names) {
        double[][] columns = Matrices.transpose(jacobian(shooting.targets()));
        LeastSquares qr = new LeastSquares(columns);
        double[][] inverse = qr.inverseFactor();
        List<String> unidentified = IntStream.range(0, places.length)
                .filter(k -> !qr.isKept(k)
                        || Statistics.dot(columns[k], columns[k]) * Statistics.dot(inverse[k], inverse[k])
                                > MOST_INFLATION)
                .mapToObj(k -> names.get(places[k]))
                .toList();
        if (!unidentified.isEmpty()) {
            boolean idle = unidentified.size() == 1
                    && Arrays.stream(columns).anyMatch(column -> Statistics.magnitude(column) == 0);
            throw TrajectorySearch.failure("the trajectory does not identify " + Wording.quoted(unidentified, "and")
                    + (idle ? ", which has no effect anywhere in this history" : ""));
        }
        return inverse;
    }

    /** A variable's observations against the solution, linearised; in its own units, or in logarithms. */
    private EquationFit fitOf(int variable, double[] values, double[][] factor, double[][] inverse) {
        List<Shooting.Target> own = shooting.targets().stream()
                .filter(target -> target.variable() == variable)
                .toList();
        double unit = shooting.scales().get(variable).unit();
        double[][] slopes = jacobian(own);
        double[] observed =
                own.stream().mapToDouble(target -> unit * target.value()).toArray();
        double[] misses =
                own.stream().mapToDouble(target -> unit * solution.miss(target)).toArray();
        double[] offset = Statistics.tabulate(own.size(), i -> observed[i] - misses[i]);
        double[][] columns = new double[values.length][own.size()];
        for (int k = 0; k < places.length; k++) {
            for (int i = 0; i < own.size(); i++) {
                columns[places[k]][i] = unit * slopes[i][k];
                offset[i] -= columns[places[k]][i] * values[places[k]];
            }
        }
        // The variables share the unknowns by their leverages, the diagonal of J (J'J)^-1 J'.
        double paidFor = Arrays.stream(Matrices.times(slopes, inverse))
                .mapToDouble(row -> Statistics.dot(row, row))
                .sum();
        LinearEquation equation = new LinearEquation(
                recipe.roles().get(variable).variable().name(),
                recipe.times(),
                own.stream().mapToInt(target -> rowOf(target.step())).toArray(),
                observed,
                offset,
                IntStream.range(0, values.length).toArray(),
                columns);
        return new EquationFit(
                equation, misses, Math.rint(100 * paidFor) / 100, Matrices.scaled(factor, 1 / unit), 0, true);
    }

    private int rowOf(int step) {
        return (int) (shooting.start() - recipe.times().first()) + step;
    }

    /** The params, then the first state on the errors' scale. */
    public Estimates joint() {
        return joint;
    }

    /** The params alone. */
    public Estimates params() {
        int count = recipe.params().size();
        return new Estimates(
                recipe.params(),
                Arrays.copyOf(joint.values(), count),
                joint.covariance()
                        .map(all -> () -> Matrices.select(
                                all.get(), IntStream.range(0, count).toArray())),
                joint.equations());
    }

    private boolean covers(int variable, long index) {
        return shooting.start() + shooting.firstStepOf(variable) <= index
                && index <= shooting.start() + shooting.steps();
    }

    /** The solution at a time; NaN outside the stretch that was matched. */
    public double at(int variable, long index) {
        return covers(variable, index) ? solution.value(variable, (int) (index - shooting.start())) : Double.NaN;
    }

    /**
     * The solution for other values of the {@link #joint} estimates, to first order. Solving anew from a drawn first state
     * would be no truer: normal draws follow the likelihood only to first order, and stray from the data beyond it.
     */
    public double at(int variable, long index, double[] drawn) {
        if (!covers(variable, index)) {
            return Double.NaN;
        }
        double[] change = Statistics.tabulate(places.length, k -> drawn[places[k]] - joint.values()[places[k]]);
        double[] slopes = solution.slopes(variable, (int) (index - shooting.start()));
        return observed(variable, at(variable, index), Statistics.dot(slopes, change));
    }

    /** A value of the solution with an error on the errors' scale. */
    public double observed(int variable, double value, double error) {
        return shooting.scales().get(variable).moved(value, error);
    }

    /** A member's factor for its errors of observation, whose size is itself an estimate. */
    public double errorFactor(Seed member) {
        return member.studentScale(Math.max(FEWEST_DF, df()));
    }

    /** The errors of observation. A variable of an exact equation has them too, as large as its misses were. */
    public SystemNoise noise() {
        int size = recipe.roles().size();
        double[][] errors = new double[size][];
        double[] df = new double[size];
        int fit = 0;
        for (int v = 0; v < size; v++) {
            int variable = v;
            Series series = recipe.variables().get(v);
            ErrorScale scale = shooting.scales().get(v);
            errors[v] = Statistics.tabulate(recipe.times().length(), row -> {
                long index = recipe.times().first() + row;
                return scale.to(series.atIndex(index)) - scale.to(at(variable, index));
            });
            df[v] = recipe.roles().get(v).equation().estimated()
                    ? joint.equations().get(fit++).df()
                    : Math.max(1, Statistics.present(errors[v]).length);
        }
        return new SystemNoise(recipe, errors, df);
    }

    private double[] firstState() {
        return shooting.states().stream().mapToDouble(v -> solution.value(v, 0)).toArray();
    }

    private double[] firstStateErrors() {
        double[] scaled = joint.standardErrors();
        double[] first = firstState();
        return Statistics.tabulate(first.length, s -> {
            ErrorScale scale = shooting.scales().get(shooting.states().get(s));
            return scaled[recipe.params().size() + s] * (scale.log() ? first[s] : scale.unit());
        });
    }

    public Fields fields() {
        return Fields.builder()
                .put("initial", Fields.of(stateNames(), firstState()))
                .put("initial_se", Fields.of(stateNames(), firstStateErrors()))
                .build();
    }

    public Optional<Table> table() {
        Table.Builder table = Table.titled(
                "State at " + recipe.times().calendar().at(shooting.start()), "variable", "estimate", "std. error");
        for (int s = 0; s < shooting.states().size(); s++) {
            table.add(stateNames().get(s))
                    .add(Rounding.ofEstimate(firstStateErrors()[s]), firstState()[s], firstStateErrors()[s]);
        }
        if (shooting.states().isEmpty()) {
            return Optional.empty();
        }
        return Optional.of(table.build());
    }

    public List<Note> notes() {
        List<Note> notes = new ArrayList<>(shooting.scenario().notes());
        if (!confirmed && shooting.free() > 0) {
            notes.add(Note.warn("Only one of the searches found this fit, so there may be a better one."
                    + " Try other starting values, like `param a = 0.5`."));
        }
        if (unlikeErrors) {
            notes.add(Note.of("The variables' errors differ in size, and the standard errors allow for that."));
        }
        return notes;
    }
}
