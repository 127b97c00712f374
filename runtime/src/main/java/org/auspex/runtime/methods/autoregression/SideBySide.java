package org.auspex.runtime.methods.autoregression;

import java.util.List;
import java.util.stream.Stream;
import org.auspex.runtime.data.problem.Problem;
import org.auspex.runtime.data.series.Series;
import org.auspex.runtime.data.value.Block;
import org.auspex.runtime.data.value.Fields;
import org.auspex.runtime.data.value.Note;
import org.auspex.runtime.model.Fitted;
import org.auspex.runtime.model.Recipe;
import org.auspex.runtime.model.Regressors;
import org.auspex.runtime.model.Request;
import org.auspex.runtime.model.forecast.Forecast;

/** Models of different series, presented as one model of them all. */
record SideBySide(List<Recipe> parts) implements Recipe {
    SideBySide {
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
        return Regressors.of(Stream.empty());
    }

    @Override
    public void check(Request request) {
        if (request.scheme().isPresent()) {
            throw Problem.inSpec("a vector autoregression cannot be perturbed")
                    .hint("write it as a `system`")
                    .about("under")
                    .failure();
        }
        parts.forEach(part -> part.check(request));
    }

    @Override
    public Fitted fit() {
        return new All(variables(), parts.stream().map(Recipe::fit).toList());
    }

    private record All(List<Series> variables, List<Fitted> fits) implements Fitted {
        private Fitted of(Series variable) {
            return fits.get(Series.positionIn(variables, variable));
        }

        @Override
        public Series fittedValues(Series variable) {
            return of(variable).fittedValues(variable);
        }

        @Override
        public Forecast forecast(Request request) {
            return Forecast.of(
                    fits.stream().map(fit -> fit.forecast(request).single()).toList(), List.of());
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
