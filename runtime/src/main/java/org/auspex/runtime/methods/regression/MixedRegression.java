package org.auspex.runtime.methods.regression;

import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.optim.InitialGuess;
import org.apache.commons.math3.optim.MaxEval;
import org.apache.commons.math3.optim.nonlinear.scalar.GoalType;
import org.apache.commons.math3.optim.nonlinear.scalar.ObjectiveFunction;
import org.apache.commons.math3.optim.nonlinear.scalar.noderiv.PowellOptimizer;
import org.auspex.runtime.data.panel.Gather;
import org.auspex.runtime.data.panel.Pool;
import org.auspex.runtime.data.panel.Pooled;
import org.auspex.runtime.data.problem.Problem;
import org.auspex.runtime.data.problem.Wording;
import org.auspex.runtime.data.series.Term;
import org.auspex.runtime.data.table.Key;
import org.auspex.runtime.data.value.Fields;
import org.auspex.runtime.data.value.Note;
import org.auspex.runtime.data.value.Rounding;
import org.auspex.runtime.data.value.Table;
import org.auspex.runtime.methods.univariate.Fit;
import org.auspex.runtime.methods.univariate.Method;
import org.auspex.runtime.model.History;
import org.auspex.runtime.model.estimate.EquationFit;
import org.auspex.runtime.model.estimate.Estimates;
import org.auspex.runtime.model.estimate.LinearEquation;
import org.auspex.runtime.numerics.Cholesky;
import org.auspex.runtime.numerics.Matrices;
import org.auspex.runtime.numerics.Rows;
import org.auspex.runtime.numerics.Statistics;

/**
 * A regression for a whole panel in which the intercept and some slopes vary normally from key to key, with any correlation, by restricted
 * maximum likelihood. As in lme4 (Bates and others, 2015), the search is over the Cholesky factor L of their covariance relative to the
 * errors' variance. A key's coefficients are their best linear predictions, so a short series borrows from the others.
 *
 * @param random the labels of the terms whose slopes vary
 */
public record MixedRegression(List<Term> regressors, List<String> random, Pool.Cohort panel) implements Method {
    private static final int FEW_KEYS = 8;

    /** {@code varying} are positions among the names, which begin with the intercept's. */
    record Terms(List<String> names, int[] varying) {}

    /** The products of a key's columns, the last of which is the series. */
    record Products(int rows, double[][] values) {}

    /** {@code factor} is L, with a row for every coefficient. */
    record Population(
            double[] means,
            double[][] covariance,
            double[][] factor,
            double variance,
            double logLikelihood,
            int rows,
            int keys) {}

    @Override
    public String title() {
        return "regress";
    }

    @Override
    public Uneven uneven() {
        return Uneven.BY_ROWS;
    }

    private static Products productsOf(History history, List<Column> columns) {
        LinearEquation equation = Column.equation(history, new double[history.length()], columns);
        double[][] all = Stream.concat(Stream.of(equation.columns()), Stream.<double[]>of(equation.response()))
                .toArray(double[][]::new);
        return new Products(equation.rows().length, Matrices.timesTransposed(all, all));
    }

    /**
     * One key under a factor: with A its products and M = I + L'AL, its products weighted by the inverse covariance are A - A L M^-1 L'A.
     *
     * @param gain L M^-1 L', the covariance of its deviations given its data, over the errors' variance
     */
    private record Weighted(double[][] products, double[][] gain, double logDeterminant) {
        static Weighted of(double[][] products, double[][] factor) {
            double[][] columns = Matrices.transpose(Arrays.copyOf(factor, products.length));
            double[][] inner = Matrices.timesTransposed(Matrices.timesTransposed(columns, products), columns);
            IntStream.range(0, inner.length).forEach(k -> inner[k][k] += 1);
            Cholesky.factor(inner, inner.length, (left, whole) -> Math.max(left, 1e-300));
            double[][] solved = Rows.copy(factor);
            Arrays.stream(solved).forEach(row -> Cholesky.solve(inner, inner.length, row));
            double[][] gain = Matrices.timesTransposed(solved, factor);
            double[][] lost = Matrices.times(Matrices.times(products, gain), products);
            double[][] weighted = Rows.copy(products);
            IntStream.range(0, weighted.length).forEach(j -> Rows.add(weighted[j], -1, lost[j]));
            return new Weighted(
                    weighted, gain, 2 * Statistics.sum(Statistics.tabulate(inner.length, k -> Math.log(inner[k][k]))));
        }
    }

    @Override
    public Fit fit(History history) {
        List<Column> terms = Column.ofRegressors(history, regressors);
        List<Column> columns = Column.withIntercept(history, terms);
        List<String> names = columns.stream().map(Column::name).toList();
        int[] varying = IntStream.range(0, names.size())
                .filter(j -> j == 0 || random.contains(regressors.get(j - 1).label()))
                .toArray();
        Population all = panel.result(new Keys(), new Terms(names, varying));
        int size = names.size();
        double[][] products = productsOf(history, columns).values;
        double[][] gain = Weighted.of(products, all.factor).gain;
        double[] weights = DoubleStream.concat(Arrays.stream(all.means).map(mean -> -mean), DoubleStream.of(1))
                .toArray();
        double[] deviations = Matrices.times(gain, Matrices.times(products, weights));
        // An error in the common means passes to a key's coefficients as far as its own data do not take it back.
        double[][] pulled = Matrices.times(gain, products);
        double[][] passed = IntStream.range(0, size)
                .mapToObj(j -> Statistics.tabulate(size, k -> Matrices.kronecker(j, k) - pulled[j][k]))
                .toArray(double[][]::new);
        double[][] covariance = Matrices.timesTransposed(Matrices.times(passed, all.covariance), passed);
        IntStream.range(0, size).forEach(j -> Rows.add(covariance[j], all.variance, Arrays.copyOf(gain[j], size)));
        double[] values = Statistics.tabulate(size, j -> all.means[j] + deviations[j]);
        LinearEquation equation = Column.equation(history, new double[history.length()], columns);
        EquationFit fit = new EquationFit(equation, equation.cleanResiduals(values), 1, new double[size][0], 0, true);
        double df = all.rows - size - (all.keys - 1.0) * varying.length;
        Map<Integer, Double> freedom =
                IntStream.range(0, size).boxed().collect(Collectors.toMap(j -> j, j -> Math.max(df, all.keys - 1.0)));
        double[][] root = Matrices.scaled(all.factor, Math.sqrt(all.variance));
        double[] spreads = Arrays.stream(varying)
                .mapToDouble(j -> Math.sqrt(Statistics.dot(root[j], root[j])))
                .toArray();
        double[] errors = Statistics.tabulate(size, j -> Math.sqrt(all.covariance[j][j]));
        return RegressionFit.given(
                        "mixed regression",
                        history,
                        columns,
                        new Estimates(names, values, Optional.of(() -> covariance), List.of(fit), freedom),
                        Math.sqrt(all.variance))
                .withTerms(terms, regressors)
                .influencedBy(() -> influences(
                        history,
                        Matrices.scaled(
                                Matrices.select(gain, IntStream.range(0, size).toArray()), all.variance),
                        Matrices.times(passed, Matrices.root(all.covariance))))
                .with("common", Fields.of(names, all.means))
                .with("common_se", Fields.of(names, errors))
                .with(
                        "spread",
                        Fields.of(Arrays.stream(varying).mapToObj(names::get).toList(), spreads))
                .with("panel_loglik", all.logLikelihood)
                .noting(
                        all.keys < FEW_KEYS
                                ? List.of(Note.warn(
                                        "A spread between only " + all.keys
                                                + " keys is rough, and the bands take it as known.",
                                        "Compare with each key fitted alone."))
                                : List.of())
                .showing(() -> table(names, varying, all, errors, root));
    }

    /** The common means' errors are one for all keys, and a key's deviations its own; neither takes a name that a time has. */
    private static SortedMap<Long, double[]> influences(History history, double[][] own, double[][] common) {
        SortedMap<Long, double[]> all = new TreeMap<>();
        double[][] shared = Matrices.transpose(common);
        double[][] apart = Matrices.transpose(Matrices.root(own));
        long first = Long.MIN_VALUE / 2 + 64L * Arrays.hashCode(history.values());
        IntStream.range(0, shared.length).forEach(k -> all.put(Long.MAX_VALUE - k, shared[k]));
        IntStream.range(0, apart.length).forEach(k -> all.put(first + k, apart[k]));
        return all;
    }

    private static Table table(List<String> names, int[] varying, Population all, double[] errors, double[][] root) {
        Table.Builder table = Table.titled(
                "Over " + Wording.count(all.rows, "row") + " of " + Wording.count(all.keys, "key") + ", by REML",
                "term",
                "common mean",
                "std. error",
                "sd between keys",
                "correlation with the intercept");
        for (int j = 0; j < names.size(); j++) {
            double sd = Arrays.binarySearch(varying, j) < 0 ? Double.NaN : Math.sqrt(Statistics.dot(root[j], root[j]));
            table.add(names.get(j))
                    .add(Rounding.ofEstimate(errors[j]), all.means[j], errors[j], sd)
                    .add(
                            Rounding.toDecimals(2),
                            Statistics.dot(root[j], root[0]) / sd / Math.sqrt(Statistics.dot(root[0], root[0])));
        }
        return table.build();
    }

    /** The gather's side. */
    public record Keys() implements Pooled<Terms, Products, Population> {
        @Override
        public Kinds<Terms, Products, Population> kinds() {
            return new Kinds<>(Terms.class, Products.class, Population.class);
        }

        @Override
        public Products partOf(Gather.Member member, Terms terms) {
            PooledRegression.Sample sample = (PooledRegression.Sample) member.value("model");
            List<Column> columns =
                    Column.withIntercept(sample.history(), Column.ofRegressors(sample.history(), sample.regressors()));
            Products products = productsOf(sample.history(), columns);
            if (products.rows == 0
                    || !terms.names.equals(columns.stream().map(Column::name).toList())) {
                throw Problem.inData("this key has no rows with these terms").failure();
            }
            return products;
        }

        @Override
        public Population merged(Map<Key, Products> parts, Terms terms) {
            int size = terms.names.size();
            int count = terms.varying.length;
            int rows = parts.values().stream().mapToInt(Products::rows).sum();
            if (parts.size() < 3 || rows <= size + parts.size()) {
                throw Problem.inData(
                                "`random:` needs three keys or more, with more rows in all than keys and coefficients")
                        .about("random")
                        .failure();
            }
            // The search sees the varying terms as uncorrelated and of size 1, or years beside an intercept would make
            // a narrow ridge.
            double[][] sum = new double[size + 1][size + 1];
            parts.values()
                    .forEach(part ->
                            IntStream.rangeClosed(0, size).forEach(j -> Rows.add(sum[j], 1.0 / rows, part.values[j])));
            double[][] check = Rows.copy(sum);
            Cholesky.factor(check, size, (left, whole) -> left > 1e-12 * whole ? left : 0);
            IntStream.range(0, size).filter(j -> check[j][j] == 0).findFirst().ifPresent(j -> {
                throw Problem.inData("`" + terms.names.get(j) + "` is constant, or made of the other terms")
                        .hint("leave it out")
                        .about("regressors")
                        .failure();
            });
            double[][] whitening = Matrices.cholesky(Matrices.inverseOfPositive(Matrices.select(sum, terms.varying)));
            Function<double[], Population> at = entries -> {
                double[][] triangle = new double[count][count];
                for (int a = 0, next = 0; a < count; next += ++a) {
                    System.arraycopy(entries, next, triangle[a], 0, a + 1);
                }
                double[][] own = Matrices.times(whitening, triangle);
                double[][] factor = new double[size + 1][count];
                IntStream.range(0, count).forEach(a -> factor[terms.varying[a]] = own[a]);
                return population(parts.values(), factor, rows);
            };
            double[] start = IntStream.range(0, count)
                    .boxed()
                    .flatMapToDouble(a -> IntStream.rangeClosed(0, a).mapToDouble(b -> Matrices.kronecker(a, b)))
                    .toArray();
            return at.apply(new PowellOptimizer(1e-13, 1e-11)
                    .optimize(
                            new ObjectiveFunction(entries -> -at.apply(entries).logLikelihood),
                            GoalType.MINIMIZE,
                            new InitialGuess(start),
                            MaxEval.unlimited())
                    .getPoint());
        }

        private static Population population(Collection<Products> keys, double[][] factor, int rows) {
            int size = factor.length - 1;
            double[][] sum = new double[size + 1][size + 1];
            double logDeterminant = 0;
            for (Products key : keys) {
                Weighted own = Weighted.of(key.values, factor);
                IntStream.rangeClosed(0, size).forEach(j -> Rows.add(sum[j], 1, own.products[j]));
                logDeterminant += own.logDeterminant;
            }
            double[] means = Arrays.copyOf(sum[size], size);
            Cholesky.factor(sum, size + 1, (left, whole) -> Math.max(left, 1e-15 * whole + 1e-300));
            Cholesky.solve(sum, size, means);
            double variance = sum[size][size] * sum[size][size] / (rows - size);
            double[][] covariance = Matrices.scaled(Matrices.identity(size), variance);
            Arrays.stream(covariance).forEach(row -> Cholesky.solve(sum, size, row));
            logDeterminant += 2 * Statistics.sum(Statistics.tabulate(size, j -> Math.log(sum[j][j])));
            return new Population(
                    means,
                    covariance,
                    factor,
                    variance,
                    -(logDeterminant + (rows - size) * (1 + Math.log(2 * Math.PI * variance))) / 2,
                    rows,
                    keys.size());
        }
    }
}
