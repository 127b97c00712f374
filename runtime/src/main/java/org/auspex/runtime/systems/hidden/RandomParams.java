package org.auspex.runtime.systems.hidden;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.auspex.runtime.data.panel.Gather;
import org.auspex.runtime.data.panel.Pool;
import org.auspex.runtime.data.panel.Pooled;
import org.auspex.runtime.data.problem.Problem;
import org.auspex.runtime.data.problem.Wording;
import org.auspex.runtime.data.table.Key;
import org.auspex.runtime.data.value.Fields;
import org.auspex.runtime.distribution.Family;
import org.auspex.runtime.inference.likelihood.Curvature;
import org.auspex.runtime.inference.likelihood.Mixing;
import org.auspex.runtime.inference.likelihood.Polyhedron;
import org.auspex.runtime.inference.likelihood.Quadratic;
import org.auspex.runtime.inference.likelihood.QuadraticProgramme;
import org.auspex.runtime.inference.likelihood.Scoring;
import org.auspex.runtime.model.Model;
import org.auspex.runtime.numerics.Matrices;
import org.auspex.runtime.numerics.Statistics;
import org.auspex.runtime.systems.equations.Givens;

/**
 * Params that vary normally and independently from key to key, while all others are common: a non-linear mixed model, by maximum
 * likelihood in the approximation of Lindstrom and Bates (1990). For some means and sds, each key finds its likeliest params and gives its
 * likelihood about them as a parabola; a gather fits the means and sds to those. Every key takes the same rounds, so each is gathered once.
 */
public record RandomParams(List<String> params, Pool.Cohort panel) implements Sharing {
    private static final int MOST_ROUNDS = 80;

    /** Rounds end when nothing moves by more than this share of its standard error. */
    private static final double SETTLED = 2e-3;

    /** Values of all coordinates, with the sds of those that vary; none of either asks for a start. */
    record Round(List<String> params, double[] means, double[] sds) {}

    /** One key's likelihood about the round's means, with what the panel needs to know of the system. */
    record Part(
            Quadratic own,
            double[] guess,
            int[] varying,
            int[] positive,
            double[][] directions,
            double[] lower,
            double[] upper,
            Quadratic prior) {}

    /** The next round, and the panel's likelihood about this one's means. */
    record Outcome(double[] means, double[] sds, Quadratic total, double[] errors, double moved) {}

    @Override
    public String summary() {
        return "all params but " + Wording.joined(params, "and") + ", which vary among "
                + Wording.count(panel.size(), "key");
    }

    @Override
    public void check(HiddenModel model) {
        Sharing.requireParams(model, params, "random");
        for (String name : params) {
            int j = model.unknowns.names.indexOf(name);
            if (model.unknowns.positive.get(j)
                    || model.unknowns.constraints.stream()
                            .anyMatch(line -> SharedParams.isAbout(line, List.of(name)))) {
                throw Problem.inSpec(
                                "`" + name
                                        + "` varies normally from key to key, so it can be no spread, and takes no `given` line")
                        .hint("to keep it positive, let its logarithm vary, and write `exp(...)` of that")
                        .about("random")
                        .failure();
            }
        }
    }

    private Map.Entry<Round, Outcome> settle() {
        Round round = new Round(params, new double[0], new double[0]);
        for (int count = 0; ; count++) {
            Outcome outcome = panel.result(new Keys(), round);
            if (outcome.moved < SETTLED || count == MOST_ROUNDS) {
                return Map.entry(round, outcome);
            }
            // Where the parabolas keep changing, half steps end the swing.
            double[] before = round.means;
            round = new Round(
                    params,
                    count < 12
                            ? outcome.means
                            : Statistics.tabulate(before.length, j -> (before[j] + outcome.means[j]) / 2),
                    outcome.sds);
        }
    }

    private static int[] placesOf(HiddenModel model, List<String> params) {
        return params.stream().mapToInt(model.unknowns.names::indexOf).toArray();
    }

    /** A key's likeliest params, with the common ones held and the panel as the prior of the others. */
    private static Search.Result likeliest(HiddenModel model, Round round) {
        int[] varying = placesOf(model, round.params);
        int[] common = IntStream.range(0, round.means.length)
                .filter(j -> !round.params.contains(model.unknowns.names.get(j)))
                .toArray();
        return SharedParams.fixed(
                model,
                Arrays.stream(common).mapToObj(model.unknowns.names::get).toList(),
                Matrices.select(round.means, common),
                IntStream.range(0, varying.length)
                        .mapToObj(
                                a -> new Givens.Prior(varying[a], Family.NORMAL, round.means[varying[a]], round.sds[a]))
                        .toList());
    }

    /** Of the data alone, about the round's means. A spread also decides how much the data narrow the varying params, which a parabola cannot show. */
    private static Quadratic parabola(HiddenModel model, Search.Result own, Round round) {
        double[] point = own.best().point();
        Likelihood data =
                new Likelihood(model, own.likelihood().predictor(), Givens.of(model.unknowns.names, List.of()));
        Quadratic local = data.around(point, data.value(point));
        ToDoubleFunction<Quadratic> narrowing = some -> Mixing.integrated(
                        new Quadratic(0, new double[point.length], some.information()),
                        placesOf(model, round.params),
                        round.sds)
                .value();
        model.unknowns.positive.stream().forEach(j -> {
            double[] moved = point.clone();
            moved[j] *= 1.001;
            local.gradient()[j] += (narrowing.applyAsDouble(data.around(moved, 0)) - narrowing.applyAsDouble(local))
                    / (moved[j] - point[j]);
        });
        return local.after(Statistics.tabulate(point.length, j -> round.means[j] - point[j]));
    }

    @Override
    public Search.Result fit(HiddenModel model) {
        Map.Entry<Round, Outcome> last = settle();
        Round round = last.getKey();
        Search.Result own = likeliest(model, round);
        if (!Double.isFinite(own.best().value())) {
            return own;
        }
        int[] varying = placesOf(model, params);
        // What the other keys say of the means, widened by the variation, is what they say of this key's params.
        Quadratic others = Mixing.integrated(
                last.getValue().total.plus(-1, Mixing.integrated(parabola(model, own, round), varying, round.sds)),
                varying,
                round.sds);
        Likelihood joint = new Likelihood(model, own.likelihood().predictor(), model.unknowns.givens)
                .borrowing(new Likelihood.Borrowed(round.means, others));
        double[] point = own.best().point();
        return new Search.Result(
                joint,
                new Scoring.Maximum(point, joint.value(point), 0, last.getValue().moved < 10 * SETTLED),
                List.of(point, point));
    }

    @Override
    public Fields fields(HiddenModel model) {
        Map.Entry<Round, Outcome> last = settle();
        List<String> written = model.unknowns.names.subList(0, model.unknowns.written);
        return Fields.builder()
                .put("common", Fields.of(written, Arrays.copyOf(last.getKey().means, written.size())))
                .put("common_se", Fields.of(written, Arrays.copyOf(last.getValue().errors, written.size())))
                .put("spread", Fields.of(params, last.getKey().sds))
                .put("panel_loglik", last.getValue().total.value())
                .build();
    }

    /** The gather's side. */
    public record Keys() implements Pooled<Round, Part, Outcome> {
        @Override
        public Kinds<Round, Part, Outcome> kinds() {
            return new Kinds<>(Round.class, Part.class, Outcome.class);
        }

        @Override
        public Part partOf(Gather.Member member, Round round) {
            HiddenModel model = ((HiddenRecipe) ((Model) member.value("model")).recipe()).model;
            Unknowns unknowns = model.unknowns;
            int size = unknowns.guess.length;
            Quadratic own = Quadratic.zero(size);
            if (round.means.length > 0) {
                Search.Result found = likeliest(model, round);
                own = Double.isFinite(found.best().value())
                        ? parabola(model, found, round)
                        : new Quadratic(Double.NaN, own.gradient(), own.information());
            }
            if (!own.isFinite()) {
                throw Problem.inData("this key cannot be fitted at the panel's values")
                        .failure();
            }
            Polyhedron region = unknowns.scoring.region();
            return new Part(
                    own,
                    unknowns.guess,
                    placesOf(model, round.params),
                    unknowns.positive.stream().toArray(),
                    region.space().directions(),
                    Statistics.tabulate(size, j -> region.end(j, -1)),
                    Statistics.tabulate(size, j -> region.end(j, 1)),
                    round.means.length == 0 ? own : unknowns.givens.priorAround(round.means));
        }

        @Override
        public Outcome merged(Map<Key, Part> parts, Round round) {
            if (parts.size() < 3) {
                throw Problem.inData("`random:` needs three keys or more that can be fitted")
                        .hint("leave it out to see how each fares, or give other starting values")
                        .about("random")
                        .failure();
            }
            Part any = parts.values().iterator().next();
            int size = any.guess.length;
            if (round.means.length == 0) {
                double[] means = Statistics.tabulate(
                        size,
                        j -> Statistics.median(parts.values().stream()
                                .mapToDouble(part -> part.guess[j])
                                .toArray()));
                return new Outcome(
                        means,
                        Arrays.stream(any.varying)
                                .mapToDouble(j -> means[j] == 0 ? 0.5 : 0.3 * Math.abs(means[j]))
                                .toArray(),
                        any.own,
                        means,
                        Double.POSITIVE_INFINITY);
            }
            Mixing mixing = new Mixing(parts.values().stream().map(Part::own).toList(), any.varying);
            double[] sds = mixing.bestSds(
                    round.sds, total -> total.value() + total.gain(step(total.plus(1, any.prior), any, round.means)));
            Quadratic next = mixing.total(sds).plus(1, any.prior);
            double[] move = step(next, any, round.means);
            double[][] covariance = Curvature.of(next, any.directions).covariance();
            double[] errors = Statistics.tabulate(size, j -> Math.sqrt(covariance[j][j]));
            double moved = DoubleStream.concat(
                            IntStream.range(0, size)
                                    .mapToDouble(j -> errors[j] > 0 ? Math.abs(move[j]) / errors[j] : 0),
                            IntStream.range(0, sds.length)
                                    .mapToDouble(a -> Math.abs(sds[a] - round.sds[a]) / errors[any.varying[a]]))
                    .max()
                    .orElseThrow();
            return new Outcome(
                    Statistics.tabulate(size, j -> round.means[j] + move[j]),
                    sds,
                    mixing.total(round.sds),
                    errors,
                    moved);
        }

        /** The best move of the means within their limits. A parabola holds only nearby, so no mean moves by more than its own size, or a spread by half. */
        private static double[] step(Quadratic total, Part any, double[] means) {
            double[][] byCoordinate = Matrices.transpose(any.directions);
            List<double[]> rows = new ArrayList<>();
            DoubleStream.Builder slacks = DoubleStream.builder();
            for (int j = 0; j < means.length; j++) {
                double guessed = any.guess[j] == 0 ? 1 : Math.abs(any.guess[j]);
                double reach = Arrays.binarySearch(any.positive, j) >= 0
                        ? means[j] / 2
                        : 0.7 * Math.max(Math.abs(means[j]), guessed);
                rows.add(byCoordinate[j]);
                slacks.add(Math.min(reach, 0.99 * (any.upper[j] - means[j])));
                rows.add(Arrays.stream(byCoordinate[j]).map(slope -> -slope).toArray());
                slacks.add(Math.min(reach, 0.99 * (means[j] - any.lower[j])));
            }
            return Matrices.times(
                    byCoordinate,
                    QuadraticProgramme.solve(
                            total.along(any.directions), rows, slacks.build().toArray()));
        }
    }
}
