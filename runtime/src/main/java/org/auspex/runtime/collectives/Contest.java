package org.auspex.runtime.collectives;

import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.auspex.runtime.data.problem.Problem;
import org.auspex.runtime.data.series.Series;
import org.auspex.runtime.data.value.Table;
import org.auspex.runtime.evaluation.backtest.Score;
import org.auspex.runtime.evaluation.backtest.Trial;

/**
 * How the members of a collective did when the best alone is to forecast.
 *
 * @param standings from the best; members that tie share a place in the order of their names
 */
public record Contest(Score score, List<Standing> standings) {
    /** A member's score on the training rows. */
    record Standing(String member, double value, double badness) {}

    private static final int FEWEST_ROWS = 3;

    public static Combiner by(Score score) {
        return new Combiner(
                "best by " + score.heading(),
                FEWEST_ROWS,
                training -> {
                    String winner = of(score, training).winner();
                    return Blend.weighted(
                            training.names().stream()
                                    .mapToDouble(name -> name.equals(winner) ? 1 : 0)
                                    .toArray(),
                            0);
                },
                Optional.of(score),
                true);
    }

    static Contest of(Score score, Training training) {
        List<Standing> standings = IntStream.range(0, training.size())
                .mapToObj(m -> {
                    List<Trial> trials = training.trialsOf(values -> values[m]);
                    return new Standing(training.names().get(m), score.of(trials), score.badness(trials));
                })
                .sorted(Comparator.comparingDouble(Standing::badness).thenComparing(Standing::member))
                .toList();
        if (Double.isNaN(standings.get(0).badness)) {
            throw Problem.inData("`" + score.field() + "` is not defined on these forecasts")
                    .hint("choose by another score, such as `mae`")
                    .about("combine")
                    .failure();
        }
        return new Contest(score, standings);
    }

    String winner() {
        return standings.get(0).member;
    }

    /** A row for each variable; one without a contest has only its name. */
    static Table winners(List<Series> variables, List<Optional<Contest>> contests, Score score) {
        Table.Builder table =
                Table.titled("Who won", "variable", "winner", score.field(), "runner_up", "runner_up_" + score.field());
        for (int v = 0; v < variables.size(); v++) {
            table.add(variables.get(v).label());
            List<Standing> own = contests.get(v).map(Contest::standings).orElse(List.of());
            for (int place = 0; place < 2; place++) {
                table.add(place < own.size() ? own.get(place).member : "")
                        .add(place < own.size() ? own.get(place).value : Double.NaN);
            }
        }
        return table.build();
    }
}
