package org.auspex.runtime.systems.hidden;

import java.util.List;
import java.util.Optional;
import org.auspex.runtime.distribution.Family;
import org.auspex.runtime.inference.likelihood.Quadratic;
import org.auspex.runtime.inference.likelihood.Scoring;
import org.auspex.runtime.numerics.Rows;
import org.auspex.runtime.numerics.Statistics;
import org.auspex.runtime.systems.equations.Givens;

/**
 * The log-likelihood of some readings, with the priors.
 *
 * @param borrowed what the other keys of a panel say
 */
record Likelihood(
        HiddenModel model,
        Predictor predictor,
        List<HiddenModel.Reading> readings,
        Givens givens,
        Optional<Borrowed> borrowed)
        implements Scoring.Objective {

    /** A log-likelihood to second order about a point. */
    record Borrowed(double[] about, Quadratic local) {
        Quadratic at(double[] point) {
            return local.after(Statistics.tabulate(point.length, j -> point[j] - about[j]));
        }
    }

    Likelihood(HiddenModel model, Predictor predictor, Givens givens) {
        this(model, predictor, predictor.readings(), givens, Optional.empty());
    }

    /** Of the earliest share of the readings. */
    Likelihood ofFirst(double share) {
        return new Likelihood(
                model, predictor, readings.subList(0, (int) Math.ceil(share * readings.size())), givens, borrowed);
    }

    /** The same with no more of the solver's digits than searches, intervals and draws need. */
    Likelihood roughly() {
        return predictor instanceof Solution
                ? new Likelihood(
                        model,
                        new Solution(
                                model,
                                model.roughSolver()
                                        .judging(model.dynamics.states().size())),
                        readings,
                        givens,
                        borrowed)
                : this;
    }

    Likelihood borrowing(Borrowed others) {
        return new Likelihood(model, predictor, readings, givens, Optional.of(others));
    }

    /** Of the data alone. */
    double of(double[][] table) {
        double sum = 0;
        for (HiddenModel.Reading reading : readings) {
            int first = model.firstOf(reading.observation());
            sum += predictor
                    .familyOf(reading.observation())
                    .logDensity(reading.value(), table[first][reading.step()], table[first + 1][reading.step()]);
        }
        return sum;
    }

    /** Minus infinity where a point is impossible. */
    double[] values(List<double[]> points) {
        List<double[][]> tables = predictor.tables(points);
        return Statistics.tabulate(points.size(), i -> {
            double[] point = points.get(i);
            double value = of(tables.get(i))
                    + givens.logPrior(point)
                    + borrowed.map(others -> others.at(point).value()).orElse(0.0);
            return Double.isFinite(value) ? value : Double.NEGATIVE_INFINITY;
        });
    }

    @Override
    public double value(double[] point) {
        return values(List.<double[]>of(point))[0];
    }

    @Override
    public Quadratic around(double[] point, double value) {
        int[] free = model.unknowns.free();
        double[][] table = predictor.table(point);
        List<double[][]> slopes = predictor.slopes(point, free);
        Quadratic sum = Quadratic.zero(point.length);
        double[] slope = new double[point.length];
        for (HiddenModel.Reading reading : readings) {
            int first = model.firstOf(reading.observation());
            Family.Score score = predictor
                    .familyOf(reading.observation())
                    .score(reading.value(), table[first][reading.step()], table[first + 1][reading.step()]);
            for (int argument = 0; argument < 2; argument++) {
                for (int k = 0; k < free.length; k++) {
                    slope[free[k]] = slopes.get(k)[first + argument][reading.step()];
                }
                Rows.add(sum.gradient(), argument == 0 ? score.first() : score.second(), slope);
                for (int j : free) {
                    Rows.add(
                            sum.information()[j],
                            slope[j] * (argument == 0 ? score.firstInformation() : score.secondInformation()),
                            slope);
                }
            }
        }
        Quadratic all = sum.plus(1, givens.priorAround(point))
                .plus(1, borrowed.map(others -> others.at(point)).orElse(Quadratic.zero(point.length)));
        return new Quadratic(value, all.gradient(), all.information());
    }
}
