package org.auspex.runtime.models.perturb;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import org.auspex.runtime.data.Numbers;
import org.auspex.runtime.data.problem.Problem;
import org.auspex.runtime.data.problem.Wording;
import org.auspex.runtime.data.series.Series;
import org.auspex.runtime.data.time.Timeline;
import org.auspex.runtime.data.value.Note;
import org.auspex.runtime.models.forecast.Ensemble;
import org.auspex.runtime.models.forecast.Forecast;
import org.auspex.runtime.models.forecast.Marginal;
import org.auspex.runtime.models.forecast.Outlook;
import org.auspex.runtime.models.forecast.Sample;
import org.auspex.runtime.numerics.Statistics;
import org.auspex.runtime.numerics.Workers;

/** Holds an ensemble's paths while they are simulated, and turns them into a forecast. */
public final class Members {
    private static final long MOST_VALUES = 100_000_000;

    /** A member this many times larger than the history and the control has blown up, though it is still finite. */
    private static final double RUNAWAY = 1e9;

    private final List<Series> variables;
    private final Timeline times;
    private final Scheme scheme;
    private final double[][] control;
    private final double[][][] paths;

    /** {@code control} is indexed by variable, then lead. */
    public Members(List<Series> variables, Timeline times, double[][] control, Scheme scheme) {
        if ((long) variables.size() * times.length() * scheme.members() > MOST_VALUES) {
            throw Problem.inSpec("this ensemble would hold more than " + Wording.count(MOST_VALUES, "value"))
                    .hint("use fewer members or a shorter horizon")
                    .failure();
        }
        this.variables = variables;
        this.times = times;
        this.scheme = scheme;
        this.control = control;
        this.paths = new double[variables.size()][times.length()][scheme.members()];
    }

    /** Refuses a control path that is not finite: there is then nothing to perturb. */
    public static void requireFinite(Series variable, Timeline times, double[] control) {
        for (int lead = 0; lead < control.length; lead++) {
            if (!Double.isFinite(control[lead])) {
                throw Problem.inData("the forecast of `" + variable.label() + "` blows up at " + times.label(lead)
                                + ", even without perturbation")
                        .hint("shorten the horizon, or change the model")
                        .failure();
            }
        }
    }

    /** All members' values of a variable at a lead, for the simulation to fill. */
    public double[] row(int variable, int lead) {
        return paths[variable][lead];
    }

    public Forecast summarise(Workers workers) {
        int diverged = markDiverged();
        int size = scheme.members();
        List<Note> notes = new ArrayList<>();
        if (diverged > 0) {
            String count = String.format(
                    Locale.ROOT, "%,d of %,d members (%s)", diverged, size, Numbers.percent((double) diverged / size));
            if (diverged > scheme.mostDiverged() * size || diverged == size) {
                throw Problem.inData(count + " diverged by " + times.label(times.length() - 1) + "; at most "
                                + Numbers.percent(scheme.mostDiverged()) + " may")
                        .hint("shorten the horizon, or raise `max_diverged:` in a perturbation")
                        .failure();
            }
            notes.add(Note.warn(count + " diverged. Each counts until it blows up, and is left out after that."));
        }
        List<Outlook> outlooks = new ArrayList<>();
        for (int v = 0; v < variables.size(); v++) {
            double[][] own = paths[v];
            List<Marginal> marginals = workers.map(own.length, lead -> new Sample(own[lead]));
            outlooks.add(new Outlook(variables.get(v), times, control[v], marginals, () -> own));
            dominance(variables.get(v), own[own.length - 1]).ifPresent(notes::add);
        }
        return Forecast.of(outlooks, notes).withEnsemble(new Ensemble(size, diverged, scheme.summary()));
    }

    /** From the first time at which any variable of a member runs away, all its values become NaN. */
    private int markDiverged() {
        double[] bounds = Statistics.tabulate(
                variables.size(),
                v -> RUNAWAY
                        * Math.max(Statistics.magnitude(variables.get(v).values()), Statistics.magnitude(control[v])));
        BitSet lost = new BitSet();
        for (int lead = 0; lead < times.length(); lead++) {
            for (int v = 0; v < bounds.length; v++) {
                double[] row = paths[v][lead];
                for (int member = 0; member < row.length; member++) {
                    if (!(Math.abs(row[member]) <= (bounds[v] > 0 ? bounds[v] : Double.MAX_VALUE))) {
                        lost.set(member);
                    }
                }
            }
            for (double[][] variable : paths) {
                double[] row = variable[lead];
                lost.stream().forEach(member -> row[member] = Double.NaN);
            }
        }
        return lost.cardinality();
    }

    /** Warns when one member in a thousand makes most of the variance; in a normal sample they make about 1%. */
    private Optional<Note> dominance(Series variable, double[] atHorizon) {
        double[] values = Statistics.present(atHorizon);
        double mean = Statistics.mean(values);
        double[] squares =
                Statistics.sorted(Statistics.tabulate(values.length, i -> (values[i] - mean) * (values[i] - mean)));
        int few = Math.max(1, values.length / 1000);
        double share = Statistics.sum(Arrays.copyOfRange(squares, squares.length - few, squares.length))
                / Statistics.sum(squares);
        if (values.length < 100 || !(share > 0.5)) {
            return Optional.empty();
        }
        return Optional.of(Note.warn(
                "At " + times.label(times.length() - 1) + ", " + Numbers.percent(share) + " of the variance of "
                        + variable.label() + " comes from " + Wording.count(few, "member")
                        + ". Its mean and sd are unreliable; use the median and the bands."));
    }
}
