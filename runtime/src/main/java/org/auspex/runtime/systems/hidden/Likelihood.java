package org.auspex.runtime.systems.hidden;

import java.util.List;
import java.util.Optional;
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

    /** The same with no more of the solver's digits, and no more particles, than searches, intervals and draws need. */
    Likelihood roughly() {
        if (predictor instanceof ParticleFilter fine
                && model.filter.orElseThrow().members() == 0) {
            return new Likelihood(
                    model, fine.with(Math.max(ParticleFilter.FEWEST, fine.count / 4)), readings, givens, borrowed);
        }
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
        return predictor.logLikelihood(table, readings);
    }

    /** Minus infinity where a point is impossible. */
    double[] values(List<double[]> points) {
        double[] ofData = predictor.logLikelihoods(points, readings);
        return Statistics.tabulate(points.size(), i -> {
            double[] point = points.get(i);
            double value = ofData[i]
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
        for (HiddenModel.Reading reading : readings) {
            int first = model.firstOf(reading.observation());
            int step = reading.step();
            double[][] local = predictor
                    .familyOf(reading.observation())
                    .local(
                            reading.value(),
                            table[first][step],
                            table[first + 1][step],
                            table[first + model.text.arguments() - 1][step]);
            double[][] byArgument = new double[local[0].length][point.length];
            for (int a = 0; a < byArgument.length; a++) {
                for (int k = 0; k < free.length; k++) {
                    byArgument[a][free[k]] = slopes.get(k)[first + a][step];
                }
                Rows.add(sum.gradient(), local[0][a], byArgument[a]);
            }
            for (int a = 0; a < byArgument.length; a++) {
                for (int b = 0; b < byArgument.length; b++) {
                    for (int k = 0; k < free.length && (a == b || local[1 + a][b] != 0); k++) {
                        Rows.add(sum.information()[free[k]], byArgument[a][free[k]] * local[1 + a][b], byArgument[b]);
                    }
                }
            }
        }
        Quadratic all = sum.plus(1, givens.priorAround(point))
                .plus(1, borrowed.map(others -> others.at(point)).orElse(Quadratic.zero(point.length)));
        return new Quadratic(value, all.gradient(), all.information());
    }
}
