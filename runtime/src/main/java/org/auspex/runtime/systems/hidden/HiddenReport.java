package org.auspex.runtime.systems.hidden;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.auspex.runtime.data.series.Series;
import org.auspex.runtime.data.time.Period;
import org.auspex.runtime.data.time.Timeline;
import org.auspex.runtime.data.time.Unit;
import org.auspex.runtime.data.value.Block;
import org.auspex.runtime.data.value.Chart;
import org.auspex.runtime.data.value.Equations;
import org.auspex.runtime.data.value.Facts;
import org.auspex.runtime.data.value.Fold;
import org.auspex.runtime.data.value.Rounding;
import org.auspex.runtime.data.value.Table;
import org.auspex.runtime.numerics.Interpolation;
import org.auspex.runtime.numerics.Statistics;
import org.auspex.runtime.systems.equations.Constraint;
import org.auspex.runtime.systems.equations.SystemText;

/** What the report shows of a system with hidden states. */
record HiddenReport(HiddenFit fit) {
    private static final int MOST_DRAWN = 6;

    /** A chart's positions are evenly spaced, so uneven times are drawn on this many. */
    private static final int POSITIONS = 240;

    List<Block> blocks() {
        HiddenModel model = fit.model;
        List<Block> blocks = new ArrayList<>(List.of(facts(), equations()));
        if (!model.unknowns.names.isEmpty()) {
            blocks.add(estimates());
        }
        if (fit.inference.hasPriors()) {
            blocks.addAll(fit.inference.posterior().blocks());
        }
        List<Block> residuals = new ArrayList<>();
        for (int k = 0; k < Math.min(MOST_DRAWN, model.observations.size()); k++) {
            Series series = model.observations.get(k).series();
            blocks.add(chart("The fit to " + series.label())
                    .with(
                            Chart.Mark.LINE,
                            fit.filter.isPresent() ? "expected a step before" : "fitted",
                            line(fit.fittedValues(series).over(model.times())))
                    .with(Chart.Mark.POINTS, series.label(), points(series.over(model.times()))));
            residuals.add(chart("The residuals of " + series.label() + ", in standard deviations")
                    .with(
                            Chart.Mark.BARS,
                            "residual",
                            points(fit.standardised(k).values())));
        }
        for (int v = 0; v < Math.min(MOST_DRAWN, model.shownStates()); v++) {
            List<double[]> past = fit.past(v);
            blocks.add(chart("The hidden state " + model.nameOf(v) + (isUneven() ? ", at the data's times only" : ""))
                    .with(new Chart.Layer(Chart.Mark.BAND, "95%", 0, line(past.get(1)), line(past.get(2))))
                    .with(
                            Chart.Mark.LINE,
                            fit.filter.isPresent() ? "given all the data" : "estimate",
                            line(past.get(0))));
        }
        if (!residuals.isEmpty()) {
            blocks.add(new Fold("Residuals"));
            blocks.addAll(residuals);
        }
        return blocks;
    }

    private Facts facts() {
        HiddenModel model = fit.model;
        Timeline times = model.times();
        Facts facts = Facts.titled("")
                .with("Model", fit.form())
                .with(
                        "Fitted to",
                        times.between(times.first() + model.readings.get(0).step(), times.last())
                                .span())
                .with(
                        "Estimated by",
                        (model.unknowns.givens.priors().isEmpty() ? "maximum likelihood" : "the posterior mode")
                                + fit.filter
                                        .map(filter -> ", with " + filter.title())
                                        .orElse(""))
                .with("Log-likelihood", Rounding.toDecimals(2).cell(fit.logLikelihood()));
        facts = fit.inference.noisy.isPresent()
                ? facts.with(
                        "Its Monte Carlo error",
                        Rounding.toDecimals(2).cell(fit.inference.noisy.get().error()))
                : facts;
        facts = fit.shared.map(Sharing::summary).isPresent()
                ? facts.with("Shared", fit.shared.map(Sharing::summary).get())
                : facts;
        if (!model.dynamics.states().isEmpty() && times.calendar().unit() != Unit.NUMBER) {
            facts = facts.with("Rates", "per " + times.calendar().unit().noun());
        }
        return model.dynamics.states().isEmpty()
                ? facts
                : facts.with("Solver", model.exact.solver().summary(times.calendar()));
    }

    private Equations equations() {
        SystemText text = fit.model.text.written;
        return new Equations(Stream.concat(
                        text.equations().stream()
                                .map(one -> one.left().text()
                                        + (one.estimated() ? " ~ " : " = ")
                                        + one.right().text()),
                        text.constraints().stream().map(Constraint::text))
                .toList());
    }

    private Table estimates() {
        Inference inference = fit.inference;
        List<String> names = fit.model.unknowns.names;
        double[] errors = inference.standardErrors();
        Table.Builder table = Table.titled(
                inference.isProfiled() ? "Estimates, with profile-likelihood intervals" : "Estimates",
                "name",
                "estimate",
                "std. error",
                "95% from",
                "to");
        for (int j = 0; j < names.size(); j++) {
            Rounding rounding = Rounding.ofEstimate(errors[j]);
            table.add(names.get(j)).add(rounding, inference.point[j], errors[j]);
            for (double[] limits : inference.limits()) {
                if (j >= limits.length) {
                    table.add("");
                } else if (Double.isNaN(limits[j])) {
                    table.add("no limit");
                } else {
                    table.add(rounding, limits[j]);
                }
            }
        }
        return table.build();
    }

    private Timeline times() {
        Timeline all = fit.model.times();
        return all.between(all.first() + fit.model.firstShown(), all.last());
    }

    private boolean isUneven() {
        return times().calendar().isUneven() && times().length() > 1;
    }

    private long tick(int row) {
        return times().calendar().at(times().first() + row).tick();
    }

    private double positionOf(int row) {
        return (double) POSITIONS * (double) (tick(row) - tick(0)) / (double) (tick(times().length() - 1) - tick(0));
    }

    private Chart chart(String title) {
        if (!isUneven()) {
            return Chart.overTime(title, times());
        }
        Unit unit = times().calendar().unit();
        double span = (double) (tick(times().length() - 1) - tick(0));
        double grain = unit == Unit.NUMBER ? Math.pow(10, Math.max(0, Math.floor(Math.log10(span / POSITIONS)))) : 1;
        return Chart.over(
                title,
                "",
                IntStream.rangeClosed(0, POSITIONS)
                        .mapToObj(i -> new Period(
                                        unit, (long) (grain * Math.rint((tick(0) + span * i / POSITIONS) / grain)))
                                .toString())
                        .toList());
    }

    /** Values by step, each at its nearest position. */
    private double[] points(double[] byStep) {
        double[] values = Arrays.copyOfRange(byStep, fit.model.firstShown(), byStep.length);
        if (!isUneven()) {
            return values;
        }
        double[] placed = Statistics.filled(POSITIONS + 1, Double.NaN);
        IntStream.range(0, values.length)
                .filter(row -> !Double.isNaN(values[row]))
                .forEach(row -> placed[(int) Math.round(positionOf(row))] = values[row]);
        return placed;
    }

    private double[] line(double[] byStep) {
        return isUneven() ? Interpolation.linear(points(byStep)) : points(byStep);
    }
}
