package org.auspex.runtime.forecast;

import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import org.auspex.runtime.data.problem.Problem;
import org.auspex.runtime.data.problem.Wording;
import org.auspex.runtime.data.time.Period;
import org.auspex.runtime.data.time.Timeline;

/**
 * What is known of a forecast, or of one of its series, before any fit.
 *
 * @param times no others can have a value
 * @param variables none for a series
 */
public record Outline(Timeline times, List<String> variables, Provenance provenance) {
    private static final Pattern COLUMN = Pattern.compile("mean|median|sd|control|(lo|hi)[0-9.]+");

    public static Outline of(Forecast forecast) {
        return new Outline(
                forecast.times(),
                forecast.seriesForecasts().stream()
                        .map(SeriesForecast::variable)
                        .toList(),
                forecast.provenance());
    }

    public Outline asSeries() {
        return new Outline(times, List.of(), Provenance.NONE);
    }

    /** That of a field, if it is a variable or a column of the table. */
    public Optional<Outline> field(String name) {
        if (variables.size() == 1 && COLUMN.matcher(name).matches()) {
            return Optional.of(asSeries());
        }
        return variables.size() > 1 && variables.contains(name)
                ? Optional.of(new Outline(times, List.of(name), provenance))
                : Optional.empty();
    }

    public void requireOneVariable(String argument) {
        if (variables.size() > 1) {
            throw Problem.inSpec("this forecast has several variables, so pick one first")
                    .hint("add "
                            + Wording.quoted(
                                    variables.stream().map(name -> "." + name).toList(), "or"))
                    .about(argument)
                    .failure();
        }
    }

    public void requireCovering(Period time) {
        if (!times.contains(times.calendar().indexOf(time))) {
            throw Problem.inSpec("the forecast has no value at " + time)
                    .hint("it covers " + times.span() + "; a series is indexed by time, not by position")
                    .about("key")
                    .failure();
        }
    }

    /** A stretch that may begin before the forecast, and is all of it by default. */
    public Timeline stretch(Optional<Period> from, Optional<Period> to) {
        Timeline stretch = times.between(
                from.map(times.calendar()::firstIndexFrom).orElse(times.first()),
                to.map(times.calendar()::lastIndexUpTo).orElse(times.last()));
        if (stretch.length() == 0 || !times.contains(stretch.last())) {
            throw Problem.inSpec("this stretch must begin before it ends, and end within the forecast")
                    .hint("the forecast covers " + times.span())
                    .about(to.isPresent() ? "to" : "from")
                    .failure();
        }
        return stretch;
    }
}
