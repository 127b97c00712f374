package org.auspex.runtime.methods.regression;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.auspex.runtime.data.value.Block;
import org.auspex.runtime.data.value.Equations;
import org.auspex.runtime.data.value.Fields;
import org.auspex.runtime.data.value.ListValue;
import org.auspex.runtime.data.value.Note;
import org.auspex.runtime.distribution.Classes;
import org.auspex.runtime.distribution.Discrete;
import org.auspex.runtime.distribution.Marginal;
import org.auspex.runtime.methods.univariate.Fit;
import org.auspex.runtime.methods.univariate.Trajectory;
import org.auspex.runtime.model.History;
import org.auspex.runtime.model.estimate.Estimates;
import org.auspex.runtime.numerics.Statistics;

/** A fitted {@link ClassRegression}. Its forecasts are the chances of the classes at the estimates. */
final class ClassFit implements Fit {
    private final ClassRegression method;
    private final History history;
    private final double[] classes;
    private final ClassSearch.Result found;
    private final List<Column> columns;

    ClassFit(ClassRegression method, History history, double[] classes, ClassSearch.Result found) {
        this.method = method;
        this.history = history;
        this.classes = classes;
        this.found = found;
        this.columns = Column.withIntercept(history, Column.ofRegressors(history, method.regressors()));
    }

    /** The estimates say nothing of a class that is new. */
    @Override
    public Optional<Fit> observe(History longer) {
        return Arrays.equals(Classes.among(longer.values()), Classes.among(history.values()))
                ? Optional.of(new ClassFit(method, longer, classes, found))
                : Optional.empty();
    }

    @Override
    public String form() {
        return method.likelihood().form();
    }

    @Override
    public Estimates estimates() {
        return found.estimates();
    }

    @Override
    public double[] classes() {
        return classes;
    }

    private double[] chances(double[] coefficients, ToDoubleFunction<Column> term) {
        return method.likelihood()
                .chances(coefficients, columns.stream().mapToDouble(term).toArray(), classes.length);
    }

    /** Empty where a term is missing. */
    private Optional<double[]> pastChances(int t) {
        return columns.stream().allMatch(column -> Double.isFinite(column.values()[t]))
                ? Optional.of(chances(estimates().values(), column -> column.values()[t]))
                : Optional.empty();
    }

    /** The mean class, or the likeliest where the classes have no order. */
    @Override
    public double[] fitted() {
        return Statistics.tabulate(
                history.length(),
                t -> pastChances(t)
                        .map(chances -> method.isNominal()
                                ? classes[Classes.likeliest(chances)]
                                : Statistics.dot(chances, classes))
                        .orElse(Double.NaN));
    }

    @Override
    public double[] innovations(double[] values) {
        return method.isNominal()
                ? Statistics.tabulate(
                        values.length,
                        t -> pastChances(t)
                                .map(chances -> Classes.surprise(classes, chances, values[t]))
                                .orElse(Double.NaN))
                : Fit.super.innovations(values);
    }

    @Override
    public List<Marginal> marginals(Trajectory control, int steps) {
        return IntStream.range(0, steps)
                .<Marginal>mapToObj(step -> Discrete.on(
                        classes,
                        chances(estimates().values(), column -> column.future().at(control, step))))
                .toList();
    }

    /** Without a shock, a step is at the median class, or at the likeliest where the classes have no order. */
    @Override
    public void simulate(Trajectory path, double[] coefficients, double[] shocks) {
        IntStream.range(0, path.length()).forEach(step -> {
            double[] chances = chances(coefficients, column -> column.future().at(path, step));
            int drawn = shocks[step] == 0 && method.isNominal()
                    ? Classes.likeliest(chances)
                    : Classes.drawn(chances, shocks[step]);
            path.set(step, Double.isNaN(Statistics.sum(chances)) ? Double.NaN : classes[drawn]);
        });
    }

    @Override
    public List<Note> cautions(Trajectory control) {
        return method.isNominal() ? List.of(Classes.NO_ORDER) : List.of();
    }

    @Override
    public boolean addsShocks() {
        return false;
    }

    @Override
    public boolean mayBeExact() {
        return false;
    }

    @Override
    public Fields fields() {
        return Fields.builder()
                .putAll(found.figures())
                .put("classes", ListValue.of(classes))
                .putAll(Regression.termsAndFactors(columns.subList(1, columns.size()), method.regressors()))
                .build();
    }

    @Override
    public List<Block> describe() {
        List<Block> blocks = new ArrayList<>();
        blocks.add(new Equations(method.likelihood()
                .equations(
                        history.label(),
                        Classes.labels(classes),
                        columns,
                        estimates().values())));
        blocks.addAll(found.figures().describe());
        return blocks;
    }

    @Override
    public List<Note> notes() {
        return found.notes();
    }
}
