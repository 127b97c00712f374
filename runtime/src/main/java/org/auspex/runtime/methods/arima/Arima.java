package org.auspex.runtime.methods.arima;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.auspex.runtime.data.problem.Problem;
import org.auspex.runtime.data.problem.Wording;
import org.auspex.runtime.data.series.Term;
import org.auspex.runtime.data.value.Note;
import org.auspex.runtime.methods.regression.Regression;
import org.auspex.runtime.methods.univariate.ExactPattern;
import org.auspex.runtime.methods.univariate.Fit;
import org.auspex.runtime.methods.univariate.Method;
import org.auspex.runtime.methods.walk.RandomWalk;
import org.auspex.runtime.model.History;

/** A regression with seasonal ARIMA errors, its orders chosen as in Hyndman and Khandakar (2008) where not given. */
public record Arima(List<Term> regressors, ArimaOptions options) implements Method {
    private static final double PRECISE = 1e-8;
    private static final int MOST_ORDER = 5;

    /** Above this period a second seasonal lag costs much and is seldom supported by the data. */
    private static final int LONG_PERIOD = 24;

    /** The cost n r² of one dense likelihood, above which the order is sought on an interpolated series. */
    private static final double AFFORDABLE = 3e5;

    @Override
    public String title() {
        return "arima";
    }

    @Override
    public Fit fit(History history) {
        if (options.asksForSeason()) {
            history.requireCycles("a seasonal ARIMA model");
        }
        Optional<Fit> plain =
                ExactPattern.find(history).filter(options::canFollow).map(pattern -> pattern);
        if (plain.isEmpty() && options.equals(ArimaOptions.AUTOMATIC) && regressors.isEmpty()) {
            plain = RandomWalk.ifTooShort(history);
        }
        return plain.orElseGet(() -> fitOf(history, history.search(options, Choice.class, () -> search(history))));
    }

    private record Choice(Candidate chosen, List<Candidate> tried, List<Note> notes) {}

    /** The chosen order has the differences and the period from which the search made its design. */
    private ArimaFit fitOf(History history, Choice choice) {
        return new ArimaFit(
                history,
                design(history, largest(history, choice.chosen.order())),
                choice.chosen,
                choice.tried,
                choice.notes);
    }

    private Choice search(History history) {
        List<Note> notes = new ArrayList<>();
        int period = periodOf(history, notes);
        Order plain = differenced(history, period);
        Order least = bound(plain, 0, 0, constantAfter(plain).orElse(false));
        Order most = largest(history, plain);
        Design design = design(history, most);
        requireRows(history, design, least);
        int state = most.newProcess().dimension() + most.differencing().length;
        boolean bridge = design.observed() < design.series().length
                && (double) state * state * design.series().length > AFFORDABLE;
        Design searched = bridge ? design.bridged(period) : design;
        OrderSearch search = new OrderSearch(searched, least, most);
        if (options.exhaustive()) {
            search.exhaustive();
        } else {
            search.stepwise();
        }
        if (bridge && search.tried().size() > 1) {
            notes.add(
                    Note.of(
                            "The candidates were compared with the gaps interpolated; the chosen one was then fitted exactly."));
        }
        Candidate chosen = polish(search, searched, design);
        if (!Double.isFinite(chosen.logLikelihood())) {
            throw Problem.inData("`" + history.label() + "` has too many gaps for " + chosen.order())
                    .hint("a seasonal difference needs a value in every season")
                    .failure();
        }
        return new Choice(chosen, search.tried(), notes);
    }

    private int periodOf(History history, List<Note> notes) {
        if (options.asksForSeason()) {
            return history.period();
        }
        return options.seasonal().isEmpty() ? history.usablePeriod(notes) : 1;
    }

    private Optional<Boolean> constantAfter(Order differenced) {
        return options.constantAfter(differenced.d() + differenced.seasonalD());
    }

    /** The largest model that may be tried with the differences and the period of an order. */
    private Order largest(History history, Order differenced) {
        int period = differenced.period();
        int mostSeasonal = period > LONG_PERIOD ? 1 : 2;
        return bound(
                differenced,
                Math.min(Math.min(MOST_ORDER, history.count() / 3), period > 1 ? period - 1 : MOST_ORDER),
                period == 1 ? 0 : Math.min(mostSeasonal, history.count() / (3 * period)),
                constantAfter(differenced).orElse(true));
    }

    private Design design(History history, Order most) {
        List<String> names = Regression.namesFor(
                regressors,
                Stream.concat(most.names().stream(), Stream.of("mean", "drift")).toList());
        return Design.of(history, names, most, options.drift().orElse(false));
    }

    /** Given orders get a search for the highest peak; a chosen one stays on the peak for which it was chosen. */
    private Candidate polish(OrderSearch search, Design searched, Design exact) {
        Candidate best = search.best();
        if (!options.order().isEmpty()) {
            best = Candidate.fit(best.order(), searched, Starts.around(best.order(), best.point()), 1e-5);
        }
        return Candidate.fit(best.order(), exact, List.of(best.point()), PRECISE);
    }

    private Order differenced(History history, int period) {
        double[] errors = Differencing.errors(history);
        int room = options.mostDifferences() - options.differences().orElse(0);
        int seasonal = options.seasonalDifferences()
                .orElseGet(() -> period > 1 && room > 0 ? Differencing.seasonal(errors, period) : 0);
        int ordinary = options.differences()
                .orElseGet(() -> Differencing.ordinary(
                        errors, seasonal, period, Math.min(2, options.mostDifferences() - seasonal)));
        return new Order(0, ordinary, 0, 0, seasonal, 0, period, false);
    }

    /** The given orders, and a limit in place of those that are open. */
    private Order bound(Order plain, int limit, int seasonalLimit, boolean constant) {
        List<Integer> order = options.order().isEmpty() ? List.of(limit, 0, limit) : options.order();
        List<Integer> seasonal =
                options.seasonal().isEmpty() ? List.of(seasonalLimit, 0, seasonalLimit) : options.seasonal();
        return plain.with(order.get(0), order.get(2), seasonal.get(0), seasonal.get(2), constant);
    }

    private static void requireRows(History history, Design design, Order least) {
        int needed = least.differencing().length
                + least.size()
                + design.terms(least.constant()).size();
        if (design.observed() < needed) {
            throw Problem.inData(least + " needs at least " + Wording.count(needed, "complete row") + ", and `"
                            + history.label() + "` has " + design.observed())
                    .failure();
        }
    }
}
