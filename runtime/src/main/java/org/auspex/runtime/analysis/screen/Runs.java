package org.auspex.runtime.analysis.screen;

import java.util.ArrayList;
import java.util.List;
import org.auspex.runtime.data.time.Timeline;
import org.auspex.runtime.numerics.Statistics;

/** Finds runs of one value in a series that otherwise moves: the zeros of a stock-out or of the time before a launch, or a stuck sensor. */
final class Runs {
    /** A run is no chance if a series like this would have one less often than this. */
    private static final double CHANCE = 0.001;

    /** A series whose other values repeat more often than this may stand still as it likes. */
    private static final double OFTEN = 0.15;

    /** More runs than this are how the series behaves. */
    private static final int MOST = 3;

    private static final int FEWEST_OTHERS = 10;

    private record Run(int first, int length) {
        int last() {
            return first + length - 1;
        }
    }

    private Runs() {}

    static List<Flaw> in(Timeline times, double[] values) {
        double[] seen = Statistics.present(values);
        List<Run> runs = new ArrayList<>();
        for (int i = 1, first = 0; i <= seen.length; i++) {
            if (i == seen.length || seen[i] != seen[first]) {
                runs.add(new Run(first, i - first));
                first = i;
            }
        }
        List<Run> lasting =
                runs.stream().filter(run -> run.length > Ends.LONGEST).toList();
        List<Run> brief =
                runs.stream().filter(run -> run.length <= Ends.LONGEST).toList();
        int others = brief.stream().mapToInt(Run::length).sum();
        if (lasting.isEmpty() || lasting.size() > MOST || others < FEWEST_OTHERS) {
            return List.of();
        }
        Adjusted y = Adjusted.ofAmounts(times, values);
        List<Flaw> found = new ArrayList<>();
        for (Run run : lasting) {
            double value = seen[run.first];
            int equal = brief.stream()
                    .filter(other -> seen[other.first] == value)
                    .mapToInt(Run::length)
                    .sum();
            double again = (Math.max(equal, others - brief.size()) + 0.5) / others;
            double[] elsewhere = Statistics.tabulate(seen.length, i -> seen[i] == value ? 1 : 0);
            boolean seasonal = run.length < y.seasons.stepsAYear() && y.recurs(elsewhere, run.first + run.length / 2);
            if (again < OFTEN && others * Math.pow(again, run.length - 1) < CHANCE && !seasonal) {
                found.add(new Flaw(kindOf(run, seen), y.span(run.first, run.last()), value));
            }
        }
        return found;
    }

    private static Flaw.Kind kindOf(Run run, double[] seen) {
        if (run.last() == seen.length - 1) {
            return Flaw.Kind.STILL_END;
        }
        return run.first == 0 && seen[0] == 0 ? Flaw.Kind.BEFORE_LAUNCH : Flaw.Kind.STILL;
    }
}
