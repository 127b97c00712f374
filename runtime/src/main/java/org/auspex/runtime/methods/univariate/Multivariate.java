package org.auspex.runtime.methods.univariate;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.auspex.runtime.data.problem.Problem;
import org.auspex.runtime.data.series.Series;
import org.auspex.runtime.data.value.Block;
import org.auspex.runtime.data.value.Fields;
import org.auspex.runtime.data.value.Note;
import org.auspex.runtime.forecast.Forecast;
import org.auspex.runtime.model.Fitted;
import org.auspex.runtime.model.Kept;
import org.auspex.runtime.model.Recipe;
import org.auspex.runtime.model.Regressors;
import org.auspex.runtime.model.Request;
import org.auspex.runtime.model.estimate.Estimates;
import org.auspex.runtime.model.scheme.Scheme;
import org.auspex.runtime.numerics.Seed;
import org.auspex.runtime.numerics.Statistics;
import org.auspex.runtime.perturbation.Members;
import org.auspex.runtime.perturbation.NoiseDraws;
import org.auspex.runtime.perturbation.ParameterDraws;

/**
 * Gives a method for several series the model contract. Each series has a recipe of its own, which undoes its transformation
 * and gives its control; their paths are simulated together, so that joint events and perturbations work.
 *
 * @param joint what the series' fits have in common; it is asked for only once they are made
 * @param keeping the same model with the estimates of an earlier one
 */
public record Multivariate(List<UnivariateRecipe> parts, Supplier<Joint> joint, Function<Joint, Recipe> keeping)
        implements Recipe {

    /** The method's side. */
    public interface Joint {
        /** Of all the series, in their order. */
        Estimates estimates();

        /** The past errors one step ahead, by series and time. */
        double[][] errors();

        /**
         * Sets every step of each series' path.
         *
         * @param shocks for a number of steps, at {@code step * series + own}, with a variance of 1
         * @param noise the member's stream for any other noise; empty if it is to have none
         * @param usual whether the forecast names no perturbation
         */
        void simulate(
                List<Trajectory> paths,
                double[] coefficients,
                IntFunction<double[]> shocks,
                Optional<Seed> noise,
                boolean usual);
    }

    public Multivariate {
        if (parts.stream()
                        .map(part -> part.variables().get(0).label())
                        .distinct()
                        .count()
                < parts.size()) {
            throw Problem.inSpec("a series is listed twice").about("y").failure();
        }
    }

    @Override
    public String method() {
        return parts.get(0).method();
    }

    @Override
    public List<Series> variables() {
        return parts.stream().map(part -> part.variables().get(0)).toList();
    }

    @Override
    public Regressors regressors() {
        return parts.get(0).regressors();
    }

    @Override
    public void check(Request request) {
        if (request.scheme()
                .flatMap(Scheme::parameters)
                .filter(form -> !form.of().isEmpty())
                .isPresent()) {
            throw Problem.inSpec("the coefficients of `" + method() + "` are perturbed all together")
                    .hint("leave `of:` out")
                    .about("under")
                    .failure();
        }
        parts.forEach(part -> part.check(request));
    }

    @Override
    public Fitted fit() {
        return new All(
                variables(),
                parts.stream().map(part -> (UnivariateFitted) part.fit()).toList(),
                joint.get());
    }

    @Override
    public Fitted refit(Fitted earlier, Kept kept) {
        return kept == Kept.ESTIMATES && earlier instanceof All before
                ? keeping.apply(before.joint).fit()
                : fit();
    }

    private record All(List<Series> variables, List<UnivariateFitted> fits, Joint joint) implements Fitted {
        private Fitted of(Series variable) {
            return fits.get(Series.positionIn(variables, variable));
        }

        @Override
        public Series fittedValues(Series variable) {
            return of(variable).fittedValues(variable);
        }

        @Override
        public Forecast forecast(Request request) {
            Request plain = request.under(Optional.empty());
            double[][] controls = fits.stream()
                    .map(fit -> fit.forecast(plain).single().control())
                    .toArray(double[][]::new);
            return new Members(variables, controls, request)
                    .forecast(
                            request.scheme().orElse(Scheme.usual(true)),
                            false,
                            (scheme, unused) -> simulator(scheme, request));
        }

        private Members.Simulator simulator(Scheme scheme, Request request) {
            ParameterDraws draws = new ParameterDraws(
                    joint.estimates(), List.of(), Optional.empty(), scheme, request.seed(), request.workers());
            double[][] errors = joint.errors();
            double[][] correlation = new double[errors.length][];
            Arrays.setAll(
                    correlation,
                    a -> Arrays.stream(errors)
                            .mapToDouble(other -> Statistics.correlation(errors[a], other))
                            .map(r -> Double.isNaN(r) ? 0 : r)
                            .toArray());
            NoiseDraws noise = new NoiseDraws(scheme.noise(), request.draws(), correlation, () -> errors);
            List<Supplier<Trajectory>> blanks =
                    fits.stream().map(fit -> fit.pathsOf(request)).toList();
            int leads = request.times().length();
            return (first, count, spent) -> {
                double[][] cells = new double[fits.size() * leads][count];
                for (int member = 0; member < count; member++) {
                    List<Trajectory> paths = blanks.stream().map(Supplier::get).toList();
                    int number = first + member;
                    joint.simulate(
                            paths,
                            draws.coefficients(number),
                            steps -> noise.errors(number, steps),
                            scheme.hasNoise()
                                    ? Optional.of(request.seed().child("start").child(number))
                                    : Optional.empty(),
                            request.scheme().isEmpty());
                    for (int v = 0; v < paths.size(); v++) {
                        double[] values = paths.get(v).last(leads);
                        for (int lead = 0; lead < leads; lead++) {
                            cells[v * leads + lead][member] = values[lead];
                        }
                    }
                }
                return cells;
            };
        }

        @Override
        public Fields fields() {
            Fields.Builder fields = Fields.builder();
            Stream.of("form", "order", "largest_root")
                    .forEach(name -> fields.put(name, fits.get(0).fields().get(name)));
            Stream.of("coef", "se", "fitted", "residuals")
                    .forEach(name -> fields.lazy(
                            name,
                            () -> Fitted.byVariable(
                                    variables, variable -> of(variable).fields().get(name))));
            return fields.build();
        }

        @Override
        public List<Block> describe() {
            return fits.stream().flatMap(fit -> fit.describe().stream()).toList();
        }

        @Override
        public List<Note> notes() {
            return fits.stream().flatMap(fit -> fit.notes().stream()).distinct().toList();
        }
    }
}
